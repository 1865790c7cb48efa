/* From the user's problem to the one that is searched. Rank 0 only. */
#pragma once

#include "run/run.h"

/* Fills `derived` up to `forced`, and gives the job its start. */
bool derive_for_search(run_t *run);

/* The value that --target asks for, in a problem whose required labels have this bonus; INT64_MAX if there is
 * no target. To reach it, a labeling must also show each required label that has a usable position. */
int64_t derive_target(const run_t *run, bonus_t bonus);

/* Required labels that have a usable position. */
uint32_t derive_showable(const problem_t *problem);

void derivation_free(derivation_t *derived);
