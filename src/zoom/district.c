#include "zoom/district.h"

#include <stdlib.h>

#include "search/method.h"

bool district_fits(const district_t *district, uint32_t spot, level_t level) {
    const zoom_index_t *zoom_index = district->zoom_index;
    site_t site = zoom_index->spots[spot].site;
    vertex_t largest = tree_largest(&zoom_index->tree);
    double across = (site.width + largest.x + 2 * zoom_index->margin) / level_scale(level);
    double upward = (site.height + largest.y + 2 * zoom_index->margin) / level_scale(level);
    return district->is_root || box_contains(district->room, (box_t){site.x - across, site.y - upward,
                                                                     site.x + across, site.y + upward});
}

static void put(district_t *district, zoom_label_t label) {
    zoom_index_put(district->zoom_index, label, district->node.tier);
}

static void note(district_t *district, uint32_t spot) {
    const zoom_index_t *zoom_index = district->zoom_index;
    district->changes[district->change_count++] =
        (zoom_label_t){spot, zoom_index->level[spot], zoom_index->spots[spot].position};
}

void district_undo(district_t *district) {
    while (district->change_count) put(district, district->changes[--district->change_count]);
}

position_t district_easiest(const district_t *district, mask_t positions) {
    position_t easiest = HIDDEN;
    double least = INFINITY;
    for (; positions; positions &= positions - 1) {
        double weight = 0;
        for (size_t i = 0; i < district->survey.count; i++) {
            const rival_t *rival = district->survey.rivals + i;
            if (mask_has(rival->clashes, mask_first(positions)))
                weight += 1 + (double)district->zoom_index->spots[rival->nearby.spot].weight;
        }
        if (weight >= least) continue;
        least = weight;
        easiest = mask_first(positions);
    }
    return easiest;
}

static void step_aside(district_t *district, uint32_t spot, bool at_random) {
    const zoom_index_t *zoom_index = district->zoom_index;
    level_t soonest = zoom_index->never;
    mask_t positions = 0;
    district_survey(district, spot, zoom_index->level[spot]);
    for (mask_t left = zoom_index->spots[spot].usable; left; left &= left - 1) {
        position_t position = mask_first(left);
        level_t level = zoom_index->level[spot];
        for (size_t i = 0; i < district->survey.count; i++) {
            const rival_t *rival = district->survey.rivals + i;
            if (mask_has(rival->clashes, position) && rival->apart[position] > level)
                level = rival->apart[position];
        }
        if (level > soonest) continue;
        positions = (level == soonest ? positions : 0) | mask_of(mask_first(left));
        soonest = level;
    }
    position_t position = HIDDEN;
    if (soonest < zoom_index->never)
        position = at_random ? position_draw(positions, HIDDEN, &district->rng) : mask_first(positions);
    put(district, (zoom_label_t){spot, soonest, position});
}

bool district_push(district_t *district, uint32_t spot, level_t level, position_t position, bool at_random) {
    const survey_t *survey = &district->survey;
    size_t first = district->change_count;
    district->failed |= !array_reserve(&district->changes, &district->change_room, first + survey->count + 1,
                                       sizeof *district->changes);
    if (district->failed) return false;
    note(district, spot);
    for (size_t i = 0; i < survey->count; i++)
        if (mask_has(survey->rivals[i].clashes, position)) note(district, survey->rivals[i].nearby.spot);
    for (const zoom_label_t *change = district->changes + first + 1;
         change < district->changes + district->change_count; change++) {
        if (district_fits(district, change->spot, change->level)) continue;
        district->change_count = first;
        return false;
    }
    put(district, (zoom_label_t){spot, level, position});
    for (size_t i = first + 1; i < district->change_count; i++)
        if (district->zoom_index->level[district->changes[i].spot] < district->zoom_index->never)
            step_aside(district, district->changes[i].spot, at_random);
    return true;
}

typedef struct {
    uint64_t turn;
    uint32_t index;
} queued_t;

static int compare_turns(const void *left, const void *right) {
    const queued_t *a = left, *b = right;
    return a->turn != b->turn ? (a->turn < b->turn ? 1 : -1) : (a->index > b->index) - (a->index < b->index);
}

static bool run_district(district_t *district, const uint32_t *spots, bool *done, uint32_t count,
                         district_work_fn *work, const void *user) {
    queued_t *queue = malloc(((size_t)count + 1) * sizeof *queue);
    if (!queue) return false;
    for (uint32_t i = 0; i < count; i++) queue[i] = (queued_t){district->zoom_index->spots[spots[i]].turn, i};
    qsort(queue, count, sizeof *queue, compare_turns);
    for (uint32_t i = 0; i < count; i++) {
        district->change_count = 0;
        done[queue[i].index] = work(district, spots[queue[i].index], user);
    }
    free(queue);
    survey_free(&district->survey);
    nearby_free(&district->others);
    free(district->changes);
    return !district->failed && !district->survey.nearby.failed && !district->others.failed;
}

/* How many of the spots come before this one. */
static uint32_t count_before(const uint32_t *spots, uint32_t count, size_t spot) {
    uint32_t low = 0;
    while (low < count) {
        uint32_t middle = low + (count - low) / 2;
        if (spots[middle] < spot)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

bool districts_run(zoom_index_t *zoom_index, uint32_t *spots, uint32_t count, district_work_fn *work,
                   const void *user, uint64_t seed, int threads) {
    tree_t *tree = &zoom_index->tree;
    pool_t pool = {0};
    bool *done = POOL_ROOM(&pool, bool, count), ok = done != NULL;
    for (uint32_t tier = ROOM_TIER; ok && count && tier <= tree->root.tier; tier++) {
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : ok)
        for (uint32_t index = 0; index < tree_tier_nodes(tree, tier); index++) {
            tree_node_t node = {tier, index};
            district_t district = {.zoom_index = zoom_index,
                                   .node = node,
                                   .is_root = tier == tree->root.tier,
                                   .room = tree_room(tree, node),
                                   .rng = rng_stream(seed, tier, index)};
            uint32_t first = count_before(spots, count, index * tier_span(tier)),
                     end = count_before(spots, count, (index + 1) * tier_span(tier));
            ok = ok && run_district(&district, spots + first, done + first, end - first, work, user);
        }
        tree_refresh(tree, tier);
        uint32_t left = 0;
        for (uint32_t i = 0; ok && i < count; i++)
            if (!done[i]) spots[left++] = spots[i];
        count = left;
    }
    pool_release(&pool);
    return ok;
}
