/* The labels that left no room for one spot, kept to be tried on the next. In the tree's order that is a
 * neighbour, and at the first levels the same few labels block thousands in a row. While a memo is in use no
 * label may change, and its spots are all required or all not. */
#pragma once

#include "zoom/survey.h"

enum { MEMO_OCTETS = 4, MEMO_BOXES = 8 * MEMO_OCTETS };

/* Starts with its first three members. */
typedef struct {
    const planet_t *planet;
    const kernels_t *kernels;
    level_t level;
    vertex_t origin;                /* the place of the spot that was noted */
    box_octet_t boxes[MEMO_OCTETS]; /* labels and symbols at this level, from there */
    uint32_t owner[MEMO_BOXES];
    uint32_t count;
    mask_t certain; /* the boxes that have the right of way over any spot */
} memo_t;

/* From a survey of the spot at the memo's level. */
void memo_note(memo_t *memo, const survey_t *survey, uint32_t spot);

/* True only if survey_due_positions would give none. */
bool memo_blocks(const memo_t *memo, uint32_t spot);
