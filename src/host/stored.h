/* Telling whether a stored labeling or checkpoint belongs to the problem at hand. */
#pragma once

#include "formats/checkpoint.h"
#include "run/result.h"

/* Of the result's problem, for a file that is to be stored. */
uint64_t stored_fingerprint(result_t *result, const instance_t *instance, int threads);

/* Adds the result's placed labels that its choice does not give. */
bool stored_list_shapes(stored_shapes_t *shapes, const result_t *result, const scene_t *scene);

/* Opens `placed` with the labels of a choice for the result's problem, and the shapes that go with it. */
bool stored_place(placed_t *placed, const result_t *result, const scene_t *scene, const position_t *choice,
                  const stored_shapes_t *shapes, int threads);

/* The next two may state the result's problem anew: see release2.h. */

/* Reads a .sol file as a choice for the result's problem, and its shapes. It may break the objective's rule.
 * source_free follows, even after a failure. */
bool stored_read_labeling(result_t *result, instance_t *instance, const options_t *options, const char *path,
                          source_t *source, position_t *choice, stored_shapes_t *shapes,
                          const context_t *context);

/* Fails unless a checkpoint that was just read is for the result's problem. One of the first release is
 * brought up to date, with its trace. `start` is what a labeling for --start gives, or NULL. */
bool stored_accept_checkpoint(result_t *result, instance_t *instance, const options_t *options,
                              const source_t *source, checkpoint_t *checkpoint, const position_t *start,
                              const context_t *context);
