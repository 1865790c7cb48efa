/* At each level, spots are examined in batches that grow, the highest turns first. The few labels of the
 * first batches leave no room for most of the many in the last, which all threads find out without changing
 * anything. */
#include "zoom/fill.h"

#include <stdlib.h>

#include "zoom/blocker_cache.h"
#include "zoom/district.h"

enum { SAMPLES = 4096, BATCH_GROWTH = 8, FIRST_BATCH = 2000, BLOCK_SPOTS = 1024 };
enum { EXAMINED = 0xff, DUE = 0xfe };

static int compare_spots(const void *a, const void *b) {
    const spot_t *first = *(const spot_t *const *)a, *second = *(const spot_t *const *)b;
    return spot_goes_before(second, first) - spot_goes_before(first, second);
}

uint8_t filler_batches(uint32_t spots) {
    uint8_t batches = 1;
    for (uint32_t left = spots / BATCH_GROWTH; left >= FIRST_BATCH; left /= BATCH_GROWTH) batches++;
    return batches;
}

/* The last batch has all but an eighth of the spots, the one before it all but an eighth of the rest, and so
 * on. A spot that is not placed now has the batch EXAMINED. */
static void form_batches(filler_t *filler, uint8_t batches) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    const spot_t *sample[SAMPLES], *least[MOST_TIERS];
    size_t samples = 0, cuts = 0;
    for (size_t s = 0; s < zoom_index->count; s += zoom_index->count / SAMPLES + 1)
        sample[samples++] = zoom_index->spots + s;
    qsort((void *)sample, samples, sizeof(const spot_t *), compare_spots);
    for (size_t at = samples / BATCH_GROWTH; samples && cuts + 1 < batches; at /= BATCH_GROWTH)
        least[cuts++] = sample[at];
#pragma omp parallel for num_threads(filler->threads) schedule(static)
    for (uint32_t s = 0; s < zoom_index->count; s++) {
        uint8_t batch = 0;
        for (size_t cut = 0; cut < cuts; cut++)
            if (spot_goes_before(least[cut], zoom_index->spots + s)) batch++;
        filler->batch[s] = zoom_index->spots[s].required == filler->required ? batch : EXAMINED;
    }
}

bool filler_open(filler_t *filler, bool required, uint8_t batches) {
    uint32_t count = filler->zoom_index->count;
    filler->required = required;
    filler->batch = POOL_ROOM(&filler->pool, uint8_t, count);
    filler->waiting = POOL_ROOM(&filler->pool, uint8_t, count);
    filler->due = POOL_ROOM(&filler->pool, uint32_t, count);
    if (filler->pool.failed) return false;
    form_batches(filler, batches);
    return true;
}

/* Those of these spots that are hidden at this level wait to be examined. */
static void reopen(const filler_t *filler, size_t first, size_t end) {
    const level_t *level = filler->zoom_index->level, now = filler->level;
    const uint8_t *batch = filler->batch;
    uint8_t *waiting = filler->waiting;
#pragma omp simd
    for (size_t s = first; s < end; s++) waiting[s] = batch[s] | (level[s] > now ? 0 : EXAMINED);
}

void filler_begin_level(filler_t *filler, level_t level) {
    filler->level = level;
    reopen(filler, 0, filler->zoom_index->count);
}

static bool is_due(const filler_t *filler, uint32_t spot, survey_t *survey, blocker_cache_t *cache) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    if (zoom_index->spots[spot].floor > filler->level || blocker_cache_blocks(cache, spot)) return false;
    survey_take_for_rights(survey, zoom_index, spot, filler->level);
    if (survey_due_positions(survey, zoom_index, spot, filler->level)) return true;
    blocker_cache_note(cache, survey, spot);
    return false;
}

static bool examine(const filler_t *filler, uint8_t batch) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    uint8_t *waiting = filler->waiting;
    bool ok = true;
#pragma omp parallel num_threads(filler->threads) reduction(&& : ok)
    {
        survey_t survey = {0};
        blocker_cache_t cache = {
            .zoom_index = zoom_index, .kernels = filler->kernels, .level = filler->level};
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

/* A label that leaves its place may make room for others at this level. They are all below `node`. */
static void reopen_around(const filler_t *filler, nearby_list_t *leaves, tree_node_t node, uint32_t spot) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    nearby_find(leaves, zoom_index, node, spot, filler->level, NEARBY_LEAVES);
    for (size_t i = 0; i < leaves->count; i++) {
        size_t first = (size_t)leaves->items[i].spot * TIER_FANOUT, end = first + TIER_FANOUT;
        reopen(filler, first, end < zoom_index->count ? end : zoom_index->count);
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
            reopen_around(filler, &district->others, district->node, district->changes[i].spot);
    return true;
}

/* Whether a label at this level could have kept a spot from coming now. */
static bool could_block(const filler_t *filler, uint32_t spot, level_t level) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    if (level == zoom_index->rules.never) return false;
    return level <= filler->level || !zoom_index->rules.ranked || zoom_index->spots[spot].required;
}

/* Both tiles find the same, and a label that has the right of way over another at its level is no weaker. */
static bool is_stronger(const filler_t *filler, uint32_t ghost, uint32_t spot) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    const spot_t *other = zoom_index->spots + ghost, *own = zoom_index->spots + spot;
    if (other->required != own->required) return other->required;
    if (zoom_index->level[ghost] != zoom_index->level[spot])
        return zoom_index->level[ghost] < zoom_index->level[spot];
    if (spot_goes_before(other, own)) return true;
    if (spot_goes_before(own, other)) return false;
    return filler->ghosts->items[ghost - zoom_index->count].number < filler->number[own->point];
}

static bool give_way_if_weaker(district_t *district, uint32_t spot, const void *user) {
    const filler_t *filler = user;
    const zoom_index_t *zoom_index = filler->zoom_index;
    level_t level = zoom_index->level[spot];
    if (!district_fits(district, spot, level < filler->level ? level : filler->level)) return false;
    district_survey(district, spot, level);
    bool is_weaker = false;
    for (size_t i = 0; i < district->survey.count; i++) {
        const rival_t *rival = district->survey.rivals + i;
        is_weaker |= mask_has(rival->clashes, zoom_index->spots[spot].position) &&
                     spot_is_ghost(zoom_index, rival->nearby.spot) &&
                     is_stronger(filler, rival->nearby.spot, spot);
    }
    if (!is_weaker) return true;
    district_step_aside(district, spot);
    if (could_block(filler, spot, level)) reopen_around(filler, &district->others, district->node, spot);
    return true;
}

/* Marks as DUE the own labels near the ghost that are weaker. */
static void mark_weaker(const filler_t *filler, nearby_list_t *nearby, uint32_t ghost) {
    const zoom_index_t *zoom_index = filler->zoom_index;
    if (zoom_index->level[ghost] == zoom_index->rules.never) return;
    nearby_find(nearby, zoom_index, zoom_index->tree.root, ghost, zoom_index->level[ghost], NEARBY_SHOWN);
    for (size_t i = 0; i < nearby->count; i++)
        if (is_stronger(filler, ghost, nearby->items[i].spot)) filler->waiting[nearby->items[i].spot] = DUE;
}

static bool run_districts(const filler_t *filler, uint32_t count, district_work_fn *work) {
    district_task_t task = {
        .work = work, .user = filler, .root_room = EVERYWHERE, .threads = filler->threads};
    return districts_run(filler->zoom_index, filler->due, &count, &task);
}

static bool answer_ghosts(const filler_t *filler) {
    ghosts_t *ghosts = filler->ghosts;
    nearby_list_t nearby = {0};
    for (size_t i = 0; i < ghosts->change_count; i++) mark_weaker(filler, &nearby, ghosts->changes[i].spot);
    uint32_t count = list_due(filler);
    for (uint32_t i = 0; i < count; i++) reopen(filler, filler->due[i], filler->due[i] + 1);
    for (const zoom_label_t *was = ghosts->changes; was < ghosts->changes + ghosts->change_count; was++)
        if (could_block(filler, was->spot, was->level))
            reopen_around(filler, &nearby, filler->zoom_index->tree.root, was->spot);
    ghosts->change_count = 0;
    nearby_free(&nearby);
    return !nearby.failed && run_districts(filler, count, give_way_if_weaker);
}

bool filler_step(filler_t *filler, uint8_t batch) {
    if (filler->ghosts->change_count && !answer_ghosts(filler)) return false;
    for (;;) {
        if (!examine(filler, batch)) return false;
        uint32_t count = list_due(filler);
        if (!count) return true;
        if (!run_districts(filler, count, show_if_due)) return false;
    }
}
