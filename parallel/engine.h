/* The engine, `--algorithm auto`: POPMUSIC in rounds of disjoint subproblems, on the reduced problem. */
#pragma once

#include "search/method.h"

extern const method_t method_auto;
