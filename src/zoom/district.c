#include "zoom/district.h"

#include <stdlib.h>

#include "base/order.h"
#include "search/method.h"

bool district_fits(const district_t *district, uint32_t spot, level_t level) {
    const zoom_index_t *zoom_index = district->zoom_index;
    return box_contains(district->room, zoom_reach(&zoom_index->rules, zoom_index->spots[spot].site, level));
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
    level_t soonest = zoom_index->rules.never;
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
    if (soonest < zoom_index->rules.never)
        position = at_random ? position_draw(positions, HIDDEN, &district->rng) : mask_first(positions);
    put(district, (zoom_label_t){spot, soonest, position});
}

void district_step_aside(district_t *district, uint32_t spot) {
    step_aside(district, spot, false);
}

bool district_push(district_t *district, uint32_t spot, level_t level, position_t position, bool at_random) {
    const survey_t *survey = &district->survey;
    size_t first = district->change_count;
    district->failed |= !array_reserve(&district->changes, &district->change_room, first + survey->count + 1,
                                       sizeof *district->changes);
    if (district->failed) return false;
    note(district, spot);
    for (size_t i = 0; i < survey->count; i++) {
        uint32_t rival = survey->rivals[i].nearby.spot;
        if (mask_has(survey->rivals[i].clashes, position) && !spot_is_ghost(district->zoom_index, rival))
            note(district, rival);
    }
    for (const zoom_label_t *change = district->changes + first + 1;
         change < district->changes + district->change_count; change++) {
        if (district_fits(district, change->spot, change->level)) continue;
        district->change_count = first;
        return false;
    }
    put(district, (zoom_label_t){spot, level, position});
    for (size_t i = first + 1; i < district->change_count; i++)
        if (district->zoom_index->level[district->changes[i].spot] < district->zoom_index->rules.never)
            step_aside(district, district->changes[i].spot, at_random);
    return true;
}

/* The order of spot_goes_before, as rising keys; only the last bit of a priority is lost. */
static uint64_t priority_key(const spot_t *spot) {
    return ~((uint64_t)spot->required << 63 | key_of_real(spot->priority) >> 1);
}

/* `room` is for twice as many. */
static const keyed_t *order_spots(const zoom_index_t *zoom_index, const uint32_t *spots, uint32_t count,
                                  keyed_t *room) {
    for (uint32_t i = 0; i < count; i++) room[i] = (keyed_t){~zoom_index->spots[spots[i]].turn, i};
    keyed_t *order = order_by_keys(room, room + count, count);
    if (!zoom_index->rules.ranked && !zoom_index->rules.has_required) return order;
    for (uint32_t i = 0; i < count; i++)
        order[i].key = priority_key(zoom_index->spots + spots[order[i].number]);
    return order_by_keys(order, order == room ? room + count : room, count);
}

static bool run_district(district_t *district, const uint32_t *spots, bool *done, uint32_t count,
                         const district_task_t *task) {
    if (!count) return true;
    keyed_t *queue = calloc(2 * (size_t)count, sizeof *queue);
    if (!queue) return false;
    const keyed_t *order = order_spots(district->zoom_index, spots, count, queue);
    for (uint32_t i = 0; i < count; i++) {
        district->change_count = 0;
        done[order[i].number] = task->work(district, spots[order[i].number], task->user);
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

bool districts_run(zoom_index_t *zoom_index, uint32_t *spots, uint32_t *count, const district_task_t *task) {
    tree_t *tree = &zoom_index->tree;
    pool_t pool = {0};
    bool *done = POOL_ROOM(&pool, bool, *count), ok = done != NULL;
    for (uint32_t tier = ROOM_TIER; ok && *count && tier <= tree->root.tier; tier++) {
#pragma omp parallel for num_threads(task->threads) schedule(dynamic) reduction(&& : ok)
        for (uint32_t index = 0; index < tree_tier_nodes(tree, tier); index++) {
            tree_node_t node = {tier, index};
            district_t district = {.zoom_index = zoom_index,
                                   .node = node,
                                   .room = tier == tree->root.tier ? task->root_room : tree_room(tree, node),
                                   .rng = rng_stream(task->seed, tier, index)};
            uint32_t first = count_before(spots, *count, index * tier_span(tier)),
                     end = count_before(spots, *count, (index + 1) * tier_span(tier));
            ok = ok && run_district(&district, spots + first, done + first, end - first, task);
        }
        tree_refresh(tree, tier);
        uint32_t left = 0;
        for (uint32_t i = 0; ok && i < *count; i++)
            if (!done[i]) spots[left++] = spots[i];
        *count = left;
    }
    pool_release(&pool);
    return ok;
}
