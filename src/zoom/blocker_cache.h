/* The labels that left no room for one spot, kept to be tried on the next. In the tree's order that is a
 * neighbour, and at the first levels the same few labels block thousands in a row. While a cache is in use no
 * label may change, and its spots are all required or all not. */
#pragma once

#include "zoom/survey.h"

enum { BLOCKER_CACHE_OCTETS = 4, BLOCKER_CACHE_BOXES = 8 * BLOCKER_CACHE_OCTETS };

/* Starts with its first three members. */
typedef struct {
    const zoom_index_t *zoom_index;
    const kernels_t *kernels;
    level_t level;
    vertex_t origin;                         /* the place of the spot that was noted */
    box_octet_t boxes[BLOCKER_CACHE_OCTETS]; /* labels and symbols at this level, from there */
    uint32_t owner[BLOCKER_CACHE_BOXES];
    uint32_t count;
    mask_t certain; /* the boxes that have the right of way over any spot */
} blocker_cache_t;

/* From a survey of the spot at the cache's level. */
void blocker_cache_note(blocker_cache_t *cache, const survey_t *survey, uint32_t spot);

/* True only if survey_due_positions would give none. */
bool blocker_cache_blocks(const blocker_cache_t *cache, uint32_t spot);
