/* Checkpoints. docs/formats.md gives the layout. */
#pragma once

#include "exact/prover.h"
#include "formats/stored_shapes.h"
#include "io/sink.h"
#include "io/source.h"
#include "model/problem.h"
#include "run/checkpoint_state.h"
#include "run/trace.h"

/* Gives labeling number `index`. A checkpoint with `shapes`, which may be NULL, has no records. */
typedef const position_t *checkpoint_labeling_fn(void *owner, uint32_t index);

void checkpoint_write(sink_t *sink, const checkpoint_t *checkpoint, const trace_t *trace, uint32_t points,
                      checkpoint_labeling_fn *labeling, void *owner, const stored_shapes_t *shapes);

/* The caller checks the two fingerprints. The records are put in the pool, and the shapes added to `shapes`.
 */
bool checkpoint_read(checkpoint_t *checkpoint, trace_t *trace, stored_shapes_t *shapes,
                     const source_t *source, uint32_t points, pool_t *pool, fault_t *fault);

/* Fails with the message for a checkpoint that cannot be used. */
bool checkpoint_refuse(const source_t *source, const char *cause, fault_t *fault);
