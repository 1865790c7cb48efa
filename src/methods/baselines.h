/* The simple methods that the papers compare with, as van Dijk, Thierens and de Berg (1998) describe them. */
#pragma once

#include "search/method.h"

extern const method_t method_anneal, method_hillclimb, method_greedy, method_descent, method_falp;
