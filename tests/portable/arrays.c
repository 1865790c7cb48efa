#include "arrays.h"

/* From 0 up to `end`, by Knuth's linear congruential generator. */
static uint32_t draw_below(uint64_t *state, uint32_t end) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33) % end;
}

/* Most of these are no binary fractions, so that arithmetic on them must round. */
static double draw_between(uint64_t *state, double low, double high) {
    return low + (high - low) * draw_below(state, 100000) / 100000;
}

static void fill_point(arrays_t *arrays, size_t p, uint64_t *state) {
    arrays->x[p] = draw_between(state, 0, 420);
    arrays->y[p] = draw_between(state, 0, 300);
    arrays->longitude[p] = draw_between(state, -180, 180);
    arrays->latitude[p] = draw_between(state, -80, 80);
    arrays->near_longitude[p] = draw_between(state, 6, 11);
    arrays->near_latitude[p] = draw_between(state, 45, 48);
    arrays->width[p] = draw_between(state, 15, 45);
    arrays->height[p] = draw_between(state, 6, 10);
}

/* Weights and priorities have few values, so that sorting them meets many ties. */
static void fill_columns(arrays_t *arrays, size_t p, uint64_t *state) {
    arrays->weight[p] = 1 + 0.7 * draw_below(state, 12);
    arrays->priority[p] = draw_below(state, 5);
    arrays->require[p] = p % 60 == 1;
    arrays->pin[p] = p % 70 == 2 ? 1 + draw_below(state, CANDIDATES_EACH) : 0;
    arrays->symbol_size[p] = draw_between(state, 1, 5);
}

/* A box at each corner of the point. */
static void fill_boxes(arrays_t *arrays, size_t p) {
    arrays->counts[p] = CANDIDATES_EACH;
    for (size_t corner = 0; corner < CANDIDATES_EACH; corner++) {
        double *box = arrays->boxes + 4 * (CANDIDATES_EACH * p + corner);
        box[0] = arrays->x[p] - (corner & 1 ? arrays->width[p] : 0);
        box[1] = arrays->y[p] - (corner & 2 ? arrays->height[p] : 0);
        box[2] = box[0] + arrays->width[p];
        box[3] = box[1] + arrays->height[p];
    }
}

/* Between a candidate and one of a point that soon follows its own. */
static void fill_conflict(uint32_t *pair, uint64_t *state) {
    pair[0] = draw_below(state, CANDIDATES);
    pair[1] = (pair[0] + CANDIDATES_EACH + draw_below(state, 40)) % CANDIDATES;
}

void arrays_fill(arrays_t *arrays, uint64_t seed) {
    for (size_t p = 0; p < POINTS; p++) {
        fill_point(arrays, p, &seed);
        fill_columns(arrays, p, &seed);
        fill_boxes(arrays, p);
    }
    for (size_t c = 0; c < CONFLICTS; c++) fill_conflict(arrays->pairs + 2 * c, &seed);
}
