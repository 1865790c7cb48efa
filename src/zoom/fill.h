/* Shows every label that has a right to a place: afterwards, a label is hidden at a level only if each of its
 * positions clashes with a label that has the right of way (survey.h). From a zoom index with all labels
 * hidden, this is the greedy placement, level by level. */
#pragma once

#include "zoom/zoom_index.h"

bool zoom_index_fill(zoom_index_t *zoom_index, const context_t *context);
