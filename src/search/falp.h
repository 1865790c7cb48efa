/* FALP, the fast algorithm for label placement of Yamamoto, Camara and Lorena (2005). */
#pragma once

#include "model/problem.h"

enum { FALP_PASSES = 5 }; /* the paper's T */

/* All three steps; under `select`, the first is all that applies. */
bool falp_run(const problem_t *problem, position_t *choice, uint32_t passes);

/* Step 1: labels without conflict, least degree first. The other points are left hidden. */
bool falp_choose_free_labels(const problem_t *problem, position_t *choice);

/* Steps 2 and 3: the hidden labels go where they are overlapped least, and then the overlapped ones. */
bool falp_complete(const problem_t *problem, position_t *choice, uint32_t passes);
