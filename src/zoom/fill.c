/* At each level, spots are examined in batches that grow, the highest turns first. The few labels of the
 * first batches leave no room for most of the many in the last, which all threads find out without changing
 * anything. */
#include "zoom/fill.h"

#include <stdlib.h>

#include "zoom/blocker_cache.h"
#include "zoom/district.h"

enum { SAMPLES = 4096, BATCH_GROWTH = 8, FIRST_BATCH = 2000, BLOCK_SPOTS = 1024 };
enum { EXAMINED = 0xff, DUE = 0xfe };

typedef struct {
    zoom_index_t *zoom_index;
    const context_t *context;
    bool required; /* the labels that are placed now are those that are required, or the others */
    level_t level;
    uint8_t batches;
    uint8_t *batch;   /* per spot; EXAMINED if it is not one of those */
    uint8_t *waiting; /* per spot: its batch, until it has been examined at this level */
    uint32_t *due;
} filler_t;

static int compare_falling(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first < second) - (first > second);
}

/* The last batch has all but an eighth of the spots, the one before it all but an eighth of the rest, and so
 * on. */
static void form_batches(filler_t *filler) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    uint64_t sample[SAMPLES], least[SAMPLES];
    size_t samples = 0, cuts = 0;
    for (size_t s = 0; s < zoom_index->count; s += zoom_index->count / SAMPLES + 1)
        sample[samples++] = zoom_index->spots[s].turn;
    qsort(sample, samples, sizeof *sample, compare_falling);
    for (size_t share = BATCH_GROWTH; zoom_index->count / share >= FIRST_BATCH; share *= BATCH_GROWTH)
        least[cuts++] = sample[samples / share];
    filler->batches = (uint8_t)(cuts + 1);
#pragma omp parallel for num_threads(filler->context->threads) schedule(static)
    for (uint32_t s = 0; s < zoom_index->count; s++) {
        uint8_t batch = 0;
        for (size_t cut = 0; cut < cuts; cut++)
            if (zoom_index->spots[s].turn < least[cut]) batch++;
        filler->batch[s] = zoom_index->spots[s].required == filler->required ? batch : EXAMINED;
    }
}

static bool is_due(const filler_t *filler, uint32_t spot, survey_t *survey, blocker_cache_t *cache) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    if (zoom_index->spots[spot].floor > filler->level || blocker_cache_blocks(cache, spot)) return false;
    survey_take(survey, zoom_index, zoom_index->tree.root, spot, filler->level);
    if (survey_due_positions(survey, zoom_index, spot, filler->level)) return true;
    blocker_cache_note(cache, survey, spot);
    return false;
}

static bool examine(const filler_t *filler, uint8_t batch) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    uint8_t *waiting = filler->waiting;
    bool ok = true;
#pragma omp parallel num_threads(filler->context->threads) reduction(&& : ok)
    {
        survey_t survey = {0};
        blocker_cache_t cache = {
            .zoom_index = zoom_index, .kernels = filler->context->kernels, .level = filler->level};
#pragma omp for schedule(dynamic) nowait
        for (uint32_t start = 0; start < zoom_index->count; start += BLOCK_SPOTS) {
            uint32_t end = start + BLOCK_SPOTS < zoom_index->count ? start + BLOCK_SPOTS : zoom_index->count;
            uint8_t least = EXAMINED;
            for (size_t s = start; s < end; s++) least = waiting[s] < least ? waiting[s] : least;
            for (uint32_t s = start; least <= batch && s < end; s++)
                if (waiting[s] <= batch) waiting[s] = is_due(filler, s, &survey, &cache) ? DUE : EXAMINED;
        }
        ok = !survey.nearby.failed;
        survey_free(&survey);
    }
    return ok;
}

static uint32_t list_due(const filler_t *filler) {
    uint8_t *end = filler->waiting + filler->zoom_index->count;
    uint32_t count = 0;
    for (uint8_t *at = filler->waiting; (at = memchr(at, DUE, (size_t)(end - at))); *at++ = EXAMINED)
        filler->due[count++] = (uint32_t)(at - filler->waiting);
    return count;
}

/* A label that leaves its place may make room for others at this level. They are all in its district. */
static void reopen_around(const filler_t *filler, district_t *district, uint32_t spot) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    if (zoom_index->level[spot] > filler->level) filler->waiting[spot] = filler->batch[spot];
    nearby_find(&district->others, zoom_index, district->node, spot, filler->level, NEARBY_HIDDEN);
    for (size_t i = 0; i < district->others.count; i++) {
        uint32_t other = district->others.items[i].spot;
        filler->waiting[other] = filler->batch[other];
    }
}

static bool show_if_due(district_t *district, uint32_t spot, const void *user) {
    const filler_t *filler = user;
    const zoom_index_t *zoom_index = filler->zoom_index;
    if (!district_fits(district, spot, filler->level)) return false;
    district_survey(district, spot, filler->level);
    mask_t positions = survey_due_positions(&district->survey, zoom_index, spot, filler->level);
    if (!positions) return true;
    if (!district_push(district, spot, filler->level, district_easiest(district, positions), false))
        return false;
    filler->waiting[spot] = EXAMINED;
    for (size_t i = 1; i < district->change_count; i++)
        if (district->changes[i].level == filler->level)
            reopen_around(filler, district, district->changes[i].spot);
    return true;
}

static bool fill_level(const filler_t *filler) {
    zoom_index_t *zoom_index = filler->zoom_index;
    for (size_t s = 0; s < zoom_index->count; s++)
        filler->waiting[s] = zoom_index->level[s] > filler->level ? filler->batch[s] : EXAMINED;
    for (uint8_t batch = 0;;) {
        if (!examine(filler, batch)) return false;
        uint32_t count = list_due(filler);
        if (!count && batch + 1 == filler->batches) return true;
        if (!districts_run(zoom_index, filler->due, count, show_if_due, filler, 0, filler->context->threads))
            return false;
        if (batch + 1 < filler->batches) batch++;
    }
}

static bool fill_levels(filler_t *filler, bool required) {
    filler->required = required;
    form_batches(filler);
    for (filler->level = filler->zoom_index->first; filler->level < filler->zoom_index->never;
         filler->level++)
        if (!fill_level(filler)) return false;
    return true;
}

bool zoom_index_fill(zoom_index_t *zoom_index, const context_t *context) {
    pool_t pool = {0};
    filler_t filler = {.zoom_index = zoom_index,
                       .context = context,
                       .batch = POOL_ROOM(&pool, uint8_t, zoom_index->count),
                       .waiting = POOL_ROOM(&pool, uint8_t, zoom_index->count),
                       .due = POOL_ROOM(&pool, uint32_t, zoom_index->count)};
    bool ok = !pool.failed;
    if (ok && zoom_index->has_required) ok = fill_levels(&filler, true);
    if (ok && !zoom_index->required_only) ok = fill_levels(&filler, false);
    pool_release(&pool);
    return ok;
}
