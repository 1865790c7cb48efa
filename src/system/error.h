/* A failed system call as a fault. */
#pragma once

#include "base/fault.h"

/* "PATH: cannot VERB: the text of `code`", which is an errno value. */
void fault_set_system(fault_t *fault, const char *path, const char *verb, int code);
#define FAIL_SYSTEM(...) (fault_set_system(__VA_ARGS__), false)
