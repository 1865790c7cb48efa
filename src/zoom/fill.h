/* Shows every label that has a right to a place: afterwards, a label is hidden at a level only if each of its
 * positions clashes with a label that has the right of way (survey.h). From a planet with all labels hidden,
 * this is the greedy placement, level by level. */
#pragma once

#include "zoom/planet.h"

bool planet_fill(planet_t *planet, const context_t *context);
