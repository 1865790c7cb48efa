/* The second release stated three problems otherwise, and its labelings and checkpoints have their
 * fingerprints:
 *
 * - With leaders, a single layer had listed candidates and a conflict graph.
 * - Among those were the labels of earlier placements.
 * - --stroke made a scene of one layer from any input.
 *
 * Its files must open, so a run that finds one goes on with the problem as that release stated it. */
#pragma once

#include "readers/placed_rows.h"
#include "run/result.h"

/* Whether the stored file at hand is for the result's problem. */
typedef bool stored_fits_fn(void *stored, result_t *result, const instance_t *instance, int threads);

/* Tries each of those ways that applies, and sets `found` if the file fits one. Returns false only if a
 * problem cannot be stated. */
bool release2_restate(result_t *result, instance_t *instance, const options_t *options, stored_fits_fn *fits,
                      void *stored, bool *found, const context_t *context);

/* That release measured a web map's texts like any others, and left no room for how MapLibre sets them. If
 * the placements have those widths, the instance gets them too. */
void release2_take_widths(instance_t *instance, const options_t *options, placed_rows_t *stored,
                          const context_t *context);
