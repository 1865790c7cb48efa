/* `--algorithm tabu`: tabu searches from several starts at once, merged. */
#pragma once

#include "search/method.h"

extern const method_t method_tabu;
