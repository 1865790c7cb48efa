/* A counting sort, in which each thread has a run of the points. */
#include "split/bins.h"

typedef struct {
    const binning_t *binning;
    point_t first, end;
    size_t runs;
    size_t *next;     /* per run and bin */
    uint32_t *listed; /* per run: room for a point's bins */
    uint16_t *sole;   /* per point from `first`: its only bin, as counting found it; or NOT_SOLE */
} bin_sorter_t;

enum { NOT_SOLE = UINT16_MAX };
enum { APART = 32 }; /* items between those of two runs, so that their threads share no cache line */

static size_t stride_of(const bin_sorter_t *sorter) {
    return (size_t)sorter->binning->bins + APART;
}

/* Without `points`, it only counts. */
static void enter_points(const bin_sorter_t *sorter, point_t *points) {
    const binning_t *binning = sorter->binning;
    uint64_t count = sorter->end - sorter->first;
#pragma omp parallel for num_threads((int)sorter->runs) schedule(static)
    for (size_t run = 0; run < sorter->runs; run++) {
        size_t *next = sorter->next + run * stride_of(sorter);
        uint32_t *listed = sorter->listed + run * stride_of(sorter);
        point_t end = sorter->first + (point_t)(count * (run + 1) / sorter->runs);
        for (point_t p = sorter->first + (point_t)(count * run / sorter->runs); p < end; p++) {
            uint16_t *sole = sorter->sole + (p - sorter->first);
            if (points && *sole != NOT_SOLE) {
                points[next[*sole]++] = p;
                continue;
            }
            uint32_t found = binning->bins_of(binning->user, p, listed);
            *sole = found == 1 && *listed < NOT_SOLE ? (uint16_t)*listed : NOT_SOLE;
            for (uint32_t i = 0; i < found; i++) {
                size_t place = next[listed[i]]++;
                if (points) points[place] = p;
            }
        }
    }
}

static void lay_out(bins_t *bins, const bin_sorter_t *sorter) {
    size_t place = 0;
    for (uint32_t bin = 0; bin < sorter->binning->bins; bin++) {
        for (size_t run = 0; run < sorter->runs; run++) {
            size_t *next = sorter->next + run * stride_of(sorter) + bin;
            size_t count = *next;
            *next = place;
            place += count;
        }
        bins->first[bin + 1] = place;
    }
    bins->points = POOL_ROOM(&bins->pool, point_t, place);
}

bool bins_fill(bins_t *bins, const binning_t *binning, point_t first, point_t end, int threads) {
    pool_t scratch = {0};
    bin_sorter_t sorter = {.binning = binning, .first = first, .end = end, .runs = (size_t)threads};
    *bins = (bins_t){0};
    sorter.next = POOL_ARRAY(&scratch, size_t, sorter.runs * stride_of(&sorter));
    sorter.listed = POOL_ROOM(&scratch, uint32_t, sorter.runs * stride_of(&sorter));
    sorter.sole = POOL_ROOM(&scratch, uint16_t, end - first);
    bins->first = POOL_ARRAY(&bins->pool, size_t, (size_t)binning->bins + 1);
    if (bins->first && !scratch.failed) {
        enter_points(&sorter, NULL);
        lay_out(bins, &sorter);
    }
    if (bins->points) enter_points(&sorter, bins->points);
    pool_release(&scratch);
    return bins->points != NULL;
}

void bins_free(bins_t *bins) {
    pool_release(&bins->pool);
    *bins = (bins_t){0};
}
