/* Merges the labels that slots show with an earlier choice. On a crowded map a point has hundreds of links
 * and a label a few overlaps, so the cut is taken in a small problem that holds just the difference. */
#pragma once

#include "search/merge.h"
#include "search/slots.h"

/* All labels of `best` have been shown since slots_open. It becomes the child; ties go to the slots. */
bool slots_merge(const slots_t *slots, merger_t *merger, position_t *best);
