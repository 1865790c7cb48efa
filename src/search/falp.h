/* FALP, the fast algorithm for label placement of Yamamoto, Camara and Lorena (2005). */
#pragma once

#include "search/method.h"

enum { FALP_PASSES = 5 }; /* the paper's T */

/* All three steps; under `select`, the first is all that applies. */
bool falp_run(const problem_t *problem, position_t *choice, uint32_t passes);

/* Step 1: labels without conflict, least degree first. The other points are left hidden. */
bool falp_choose_free_labels(const problem_t *problem, position_t *choice);

extern const method_t method_falp;
