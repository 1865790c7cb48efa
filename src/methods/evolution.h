/* `--algorithm loga` and `copyga`: populations that evolve on all threads, a batch of generations at a time.
 */
#pragma once

#include "search/method.h"

extern const method_t method_loga, method_copyga;
