/* Telling whether a stored labeling or checkpoint belongs to the problem at hand. */
#pragma once

#include "run/result.h"

/* Of the result's problem, for a file that is to be stored. */
uint64_t stored_fingerprint(result_t *result, const instance_t *instance, int threads);

/* Reads a .sol file as a choice for the result's problem. It may break the objective's rule. source_free
 * follows, even after a failure. */
bool stored_read_labeling(result_t *result, const instance_t *instance, const char *path, source_t *source,
                          position_t *choice, const context_t *context);

/* Fails unless a checkpoint that was just read is for the result's problem. One of the first release is
 * brought up to date, with its trace. `start` is what --start gives, or NULL. */
bool stored_accept_checkpoint(result_t *result, const instance_t *instance, const source_t *source,
                              checkpoint_t *checkpoint, const position_t *start, const context_t *context);
