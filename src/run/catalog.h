/* The methods by name. */
#pragma once

#include "search/method.h"

extern const method_t method_mixed; /* a name alone: each rank runs loga or tabu */

/* By row; NULL past the last. */
const method_t *method_at(size_t row);
const method_t *method_find(const char *name);
