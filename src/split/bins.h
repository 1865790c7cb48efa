/* Sorts points into bins, such as ranks or tiles. A point may go into several, or into none. */
#pragma once

#include "model/graph.h"

/* Writes a point's bins, each once, and returns how many. Called from several threads, and maybe twice. */
typedef uint32_t bins_fn(const void *user, point_t point, uint32_t *bins);

typedef struct {
    bins_fn *bins_of;
    const void *user;
    uint32_t bins;
} binning_t;

typedef struct {
    point_t *points; /* those of a bin rise */
    size_t *first;   /* per bin, and one more */
    pool_t pool;
} bins_t;

/* For the points from `first` to `end`. bins_free follows, even after a failure. */
bool bins_fill(bins_t *bins, const binning_t *binning, point_t first, point_t end, int threads);
void bins_free(bins_t *bins);

static inline uint32_t bins_count(const bins_t *bins, uint32_t bin) {
    return (uint32_t)(bins->first[bin + 1] - bins->first[bin]);
}
