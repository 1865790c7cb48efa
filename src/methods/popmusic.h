/* `--algorithm popmusic`: the POPMUSIC of Alvim and Taillard (2005) and of Taillard and Burri (2004), on tabu
 * search. */
#pragma once

#include "search/method.h"

extern const method_t method_popmusic;
