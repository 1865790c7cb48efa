/* Hilbert's curve, which fills a square and keeps neighbours near each other. */
#pragma once

#include <stdint.h>

/* The place on it of a cell of a grid with 2^bits on a side. */
static inline uint64_t hilbert_index(uint32_t x, uint32_t y, int bits) {
    uint64_t index = 0;
    for (int bit = bits - 1; bit >= 0; bit--) {
        uint32_t right = x >> bit & 1, up = y >> bit & 1;
        uint32_t quadrant = 3 * right ^ up; /* clockwise from the lower left */
        index = index << 2 | quadrant;
        /* The lower quadrants hold the curve mirrored on a diagonal: the right one on the other diagonal. */
        uint32_t flip = right && !up ? UINT32_MAX : 0, swap = up ? 0 : x ^ y;
        x ^= flip ^ swap;
        y ^= flip ^ swap;
    }
    return index;
}
