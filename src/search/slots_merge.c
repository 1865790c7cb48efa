#include "search/slots_merge.h"

#include <stdlib.h>

/* The difference has the points on which the parents disagree, each with two positions. Its links run only
 * from a donor label to the kept labels that it overlaps, which is all that a merge follows. */
enum { KEPT, DONOR, SIDES };

typedef struct {
    problem_t problem;
    point_t *origin; /* per point of the difference */
    point_t *number; /* per point of the slots, if it is in the difference */
    int64_t *weight, *value;
    uint8_t *cost;
    position_t *choice[SIDES];
    uint8_t *flags[SIDES];
    size_t link_room;
} difference_t;

static bool open_difference(difference_t *difference, const slots_t *slots, const position_t *best) {
    const problem_t *whole = slots->problem;
    problem_t *problem = &difference->problem;
    pool_t *pool = &problem->pool;
    difference->origin = POOL_ROOM(pool, point_t, (size_t)whole->graph.points + 1);
    difference->number = POOL_ROOM(pool, point_t, whole->graph.points);
    if (pool->failed) return false;
    uint32_t count = 0;
    for (point_t p = 0; p < whole->graph.points; p++) {
        difference->origin[count] = p;
        difference->number[p] = count;
        count += slots_position(slots, p) != best[p];
    }
    problem->objective = OBJECTIVE_SELECT;
    problem->graph.points = count;
    problem->graph.width = NARROW;
    problem->graph.first_candidate = POOL_ARRAY(pool, candidate_t, (size_t)count + 1);
    problem->graph.first_link = POOL_ARRAY(pool, link_t, (size_t)count + 1);
    problem->weight = difference->weight = POOL_ARRAY(pool, int64_t, count);
    problem->value = difference->value = POOL_ARRAY(pool, int64_t, (size_t)SIDES * count);
    difference->cost = POOL_ARRAY(pool, uint8_t, (size_t)SIDES * count);
    problem->cost = whole->cost ? difference->cost : NULL;
    for (size_t side = 0; side < SIDES; side++) {
        difference->choice[side] = POOL_ROOM(pool, position_t, count);
        difference->flags[side] = POOL_ROOM(pool, uint8_t, count);
    }
    return !pool->failed;
}

static void add_label(difference_t *difference, const problem_t *whole, point_t i, position_t side,
                      position_t position) {
    difference->flags[side][i] = position != HIDDEN;
    difference->choice[side][i] = position != HIDDEN ? side : HIDDEN;
    if (position == HIDDEN) return;
    difference->value[SIDES * i + side] = problem_value(whole, difference->origin[i], position);
    difference->cost[SIDES * i + side] = (uint8_t)problem_cost(whole, difference->origin[i], position);
}

/* Links point `i` to the shown labels that `slot` overlaps. */
static bool add_links(difference_t *difference, const load_tile_t *tile, point_t i, uint32_t slot) {
    graph_t *graph = &difference->problem.graph;
    for (uint32_t s = tile->rivals[slot].first; s < tile->rivals[slot].end; s++) {
        slot_set_t set = tile->sets[s];
        for (uint32_t hit = set.mask & tile->shown[set.chunk]; hit; hit &= hit - 1) {
            link_t link = graph->first_link[i + 1]++;
            if (!array_reserve(&graph->other, &difference->link_room, (size_t)link + 1, sizeof(point_t)))
                return false;
            graph->other[link] = difference->number[tile->owner[set.chunk * CHUNK + mask_first(hit)]];
        }
    }
    return true;
}

static bool fill_difference(difference_t *difference, const slots_t *slots, const position_t *best) {
    graph_t *graph = &difference->problem.graph;
    for (point_t i = 0; i < graph->points; i++) {
        point_t p = difference->origin[i];
        graph->first_candidate[i + 1] = SIDES * (i + 1);
        graph->first_link[i + 1] = graph->first_link[i];
        difference->weight[i] = problem_weight(slots->problem, p);
        add_label(difference, slots->problem, i, KEPT, slots_position(slots, p));
        add_label(difference, slots->problem, i, DONOR, best[p]);
        if (best[p] != HIDDEN && !add_links(difference, &slots->tile, i, slots->first_slot[p] + best[p]))
            return false;
    }
    graph->matrices = POOL_ARRAY(&difference->problem.pool, uint64_t, graph_links(graph));
    if (!graph->matrices) return false;
    for (link_t link = 0; link < graph_links(graph); link++) graph_add_row(graph, link, DONOR, mask_of(KEPT));
    return true;
}

bool slots_merge(const slots_t *slots, merger_t *merger, position_t *best) {
    difference_t difference = {0};
    bool ok = open_difference(&difference, slots, best) && fill_difference(&difference, slots, best);
    if (ok)
        ok = merge_flagged(merger, &difference.problem, difference.choice[KEPT], difference.flags[KEPT],
                           difference.choice[DONOR], difference.flags[DONOR]);
    for (point_t i = 0; ok && i < difference.problem.graph.points; i++) {
        point_t p = difference.origin[i];
        position_t side = difference.choice[KEPT][i];
        if (side != DONOR) best[p] = side == KEPT ? slots_position(slots, p) : HIDDEN;
    }
    free(difference.problem.graph.other);
    problem_free(&difference.problem);
    return ok;
}
