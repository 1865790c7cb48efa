#include "derived/held.h"

#include <math.h>

enum {
    HEAVIEST = 1 << 19
}; /* of the weights that stand in; a label that must be shown weighs 2,000 times as much */

static double tolerance_of(const scene_t *map, box_t box) {
    return map->origin ? SAME_PLACE : 1e-9 * (fabs(box.x0) + fabs(box.y0) + box.x1 - box.x0);
}

static double distance_between(box_t a, box_t b) {
    return fmax(fmax(fabs(a.x0 - b.x0), fabs(a.y0 - b.y0)), fmax(fabs(a.x1 - b.x1), fabs(a.y1 - b.y1)));
}

/* The position of the same name, or else the nearest to the earlier box. */
static position_t earlier_position(const scene_t *map, const problem_t *problem, point_t p) {
    const earlier_t *earlier = map->earlier + p;
    if (!earlier->found || earlier->box.x0 > earlier->box.x1) return HIDDEN;
    if (map->sites && mask_has(map->open[p], earlier->position)) return earlier->position;
    position_t best = HIDDEN;
    double least = INFINITY;
    for (position_t i = 0; i < graph_positions(&problem->graph, p); i++) {
        double distance = distance_between(earlier->box, candidates_box(&map->candidates, p, i));
        if (!mask_has(map->open[p], i) || distance >= least) continue;
        least = distance;
        best = i;
    }
    return best;
}

static bool is_unchanged(const scene_t *map, point_t p, position_t position) {
    const earlier_t *earlier = map->earlier + p;
    if (!earlier->found || (position == HIDDEN) != (earlier->box.x0 > earlier->box.x1)) return false;
    if (position != HIDDEN)
        return distance_between(earlier->box, candidates_box(&map->candidates, p, position)) <=
               tolerance_of(map, earlier->box);
    if (!map->sites) return true;
    box_t before = {earlier->place.x, earlier->place.y, earlier->place.x, earlier->place.y};
    return !(fmax(fabs(before.x0 - map->sites[p].x), fabs(before.y0 - map->sites[p].y)) >
             tolerance_of(map, before));
}

bool map_earlier_choice(const linking_t *linking, position_t *choice) {
    const scene_t *map = linking->map;
    for (point_t p = 0; p < map->points; p++) choice[p] = earlier_position(map, linking->problem, p);
    if (!map_admit_shown(linking, choice)) return false;
    /* A label that has changed gives way to those that have not. */
    for (point_t p = 0; linking->problem->objective == OBJECTIVE_SELECT && p < map->points; p++)
        if (!is_unchanged(map, p, choice[p]) && problem_hits(linking->problem, choice, p, choice[p]))
            choice[p] = HIDDEN;
    problem_repair(linking->problem, choice);
    return true;
}

static box_t box_at(const void *boxes, uint32_t index) {
    return ((const box_t *)boxes)[index];
}

/* Lists where something has changed: the boxes that are free now, and the room that new or changed labels may
 * take. */
static uint32_t list_edits(const scene_t *map, const position_t *earlier, box_t *edits) {
    uint32_t count = 0;
    for (; count < map->vacated_count; count++) edits[count] = map->vacated[count];
    for (point_t p = 0; p < map->points; p++) {
        if (is_unchanged(map, p, earlier[p])) continue;
        edits[count++] = candidates_hull(&map->candidates, p, map->open[p]);
        if (map->earlier[p].found) edits[count++] = map->earlier[p].box;
    }
    return count;
}

static void hold(problem_t *problem, point_t p, position_t position) {
    const graph_t *graph = &problem->graph;
    problem->usable[p] = position == HIDDEN ? 0 : mask_of(position);
    if (position == HIDDEN || problem->objective != OBJECTIVE_SELECT) return;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
        problem->usable[graph->other[link]] &= ~graph_row(graph, link, position);
}

static bool hold_far_labels(steering_t *steering, const linking_t *linking, const position_t *earlier) {
    const scene_t *map = linking->map;
    mask_t *usable = POOL_ROOM(&steering->pool, mask_t, map->points);
    box_t *edits = POOL_ROOM(&steering->pool, box_t, 2 * (size_t)map->points + map->vacated_count);
    boxtree_t tree = {0};
    bool ok = usable && edits &&
              boxtree_build(&tree, list_edits(map, earlier, edits), box_at, edits, linking->threads);
    if (ok) linking->problem->usable = memcpy(usable, steering->usable, map->points * sizeof *usable);
    for (point_t p = 0; ok && p < map->points; p++) {
        uint32_t place = 0;
        boxtree_search_t search =
            boxtree_search(&tree, boxtree_bounds(&tree, candidates_hull(&map->candidates, p, map->open[p])));
        if (!boxtree_next(&search, &place)) hold(linking->problem, p, earlier[p]);
    }
    boxtree_free(&tree);
    return ok;
}

/* The search cannot hold a strict order, so map_finish enforces that. Weights that fall with the root of a
 * label's place in the order leave it little to undo, and still let the search show many labels. */
static bool weigh_ranks(steering_t *steering, const scene_t *map, problem_t *problem) {
    uint32_t *weight = POOL_ROOM(&steering->pool, uint32_t, map->points);
    if (!weight) return false;
    double heaviest = 1;
    for (point_t p = 0; p < map->points; p++) heaviest = fmax(heaviest, (double)problem_weight(problem, p));
    for (point_t p = 0; p < map->points; p++) {
        double share = (double)problem_weight(problem, p) / heaviest;
        if (map->prioritised) share /= sqrt(map->points - map->rank[p] % map->points);
        weight[p] = map->rank[p] >= map->required_rank ? MAX_WEIGHT - HEAVIEST + (uint32_t)(share * HEAVIEST)
                                                       : (uint32_t)ceil(share * HEAVIEST);
    }
    problem->weight = weight;
    return true;
}

bool steering_begin(steering_t *steering, const linking_t *linking, const position_t *earlier) {
    problem_t *problem = linking->problem;
    *steering = (steering_t){true, problem->usable, problem->weight, {0}};
    return (!earlier || hold_far_labels(steering, linking, earlier)) &&
           (!linking->map->rank || problem->objective != OBJECTIVE_SELECT ||
            weigh_ranks(steering, linking->map, problem));
}

void steering_end(steering_t *steering, problem_t *problem) {
    if (!steering->active) return;
    problem->usable = steering->usable;
    problem->weight = steering->weight;
    pool_release(&steering->pool);
    steering->active = false;
}
