/* Seeded input for the public API, with the same bits on every system. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { POINTS = 400, CANDIDATES_EACH = 4, CANDIDATES = POINTS * CANDIDATES_EACH, CONFLICTS = 7000 };

typedef struct {
    double x[POINTS], y[POINTS]; /* on a page that is too small for all labels */
    double longitude[POINTS], latitude[POINTS];
    double near_longitude[POINTS], near_latitude[POINTS]; /* within one country */
    double width[POINTS], height[POINTS];
    double weight[POINTS], priority[POINTS], require[POINTS], pin[POINTS], symbol_size[POINTS];
    uint32_t counts[POINTS];
    double boxes[4 * CANDIDATES];
    uint32_t pairs[2 * CONFLICTS];
} arrays_t;

void arrays_fill(arrays_t *arrays, uint64_t seed);
