/* Shows every label that has a right to a place: afterwards, a label is hidden at a level only if each of its
 * positions clashes with a label that has the right of way (survey.h). From a zoom index with all labels
 * hidden, this is the greedy placement, level by level.
 *
 * The tiles of a map do this at the same time, each by what it last heard of the others. Of two labels that
 * clash across a border, the weaker gives way once its tile hears of the stronger. So the strongest stands
 * after one round, the next after that, and all tiles come to rest. */
#pragma once

#include "zoom/ghosts.h"

/* Starts with its first five members. */
typedef struct {
    zoom_index_t *zoom_index;
    ghosts_t *ghosts;
    const uint64_t *number; /* per point of a tile: its place in the input */
    const kernels_t *kernels;
    int threads;
    bool required; /* the labels that are placed now are those that are required, or the others */
    level_t level;
    uint8_t *batch;   /* per spot */
    uint8_t *waiting; /* per spot: its batch, until it has been examined at this level */
    uint32_t *due;
    pool_t pool;
} filler_t;

/* How many batches suit so many spots. */
uint8_t filler_batches(uint32_t spots);

/* The filler's pool must be released, even after a failure. */
bool filler_open(filler_t *filler, bool required, uint8_t batches);
void filler_begin_level(filler_t *filler, level_t level);

/* Answers the changes of the ghosts, and empties their list. Then gives their rights at this level to the
 * spots of the batches up to this one. */
bool filler_step(filler_t *filler, uint8_t batch);
