#include "derived/held.h"

#include <math.h>

#include "candidates/restore.h"
#include "geometry/boxtree.h"
#include "scene/view.h"

static double tolerance_of(const scene_t *scene, box_t box) {
    return scene->coordinates.origin ? SAME_PLACE : 1e-9 * (fabs(box.x0) + fabs(box.y0) + box.x1 - box.x0);
}

static position_t recall(const scene_t *scene, const candidates_t *candidates, point_t p) {
    const earlier_t *earlier = scene->start.earlier + p;
    if (!earlier->found || box_is_empty(earlier->box)) return HIDDEN;
    position_t same = positions_find(&scene->layout.positions, earlier->position);
    if (scene->sites && !candidates->shapes && mask_has(candidates->usable[p], same)) return same;
    return candidates->usable[p] ? candidates_nearest(candidates, p, earlier->box, earlier->angle) : HIDDEN;
}

void held_recall(const scene_t *scene, const candidates_t *candidates, position_t *choice) {
    for (point_t p = 0; p < scene->points; p++) choice[p] = recall(scene, candidates, p);
}

bool held_is_unchanged(const scene_t *scene, const candidates_t *candidates, point_t p, position_t position) {
    const earlier_t *earlier = scene->start.earlier + p;
    if (!earlier->found || (position == HIDDEN) != box_is_empty(earlier->box)) return false;
    if (position != HIDDEN)
        return boxes_distance(earlier->box, candidates_box(candidates, p, position)) <=
               tolerance_of(scene, earlier->box);
    if (!scene->sites) return true;
    box_t before = box_around(earlier->place.x, earlier->place.y);
    box_t now = box_around(scene->sites[p].x, scene->sites[p].y);
    return !(boxes_distance(before, now) > tolerance_of(scene, before)); /* NaN counts as unchanged */
}

void held_repair(const scene_t *scene, const candidates_t *candidates, const problem_t *problem,
                 position_t *choice) {
    for (point_t p = 0; scene->start.earlier && problem->objective == OBJECTIVE_SELECT && p < scene->points;
         p++)
        if (!held_is_unchanged(scene, candidates, p, choice[p]) &&
            problem_hits(problem, choice, p, choice[p]))
            choice[p] = HIDDEN;
    problem_repair(problem, choice);
}

/* Leaders could take a label far, but it is only at stake where it stands and around its point. */
static box_t room_of(const candidates_t *candidates, point_t p, position_t position) {
    if (!candidates->has_leaders || !candidates_count(candidates, p))
        return candidates_hull(candidates, p, candidates->usable[p]);
    mask_t usual = mask_below(candidates->positions.count) & mask_below(candidates_count(candidates, p));
    return candidates_hull(candidates, p, usual | (position == HIDDEN ? 0 : mask_of(position)));
}

uint32_t held_list_edits(const scene_t *scene, const candidates_t *candidates, const position_t *start,
                         box_t *edits) {
    uint32_t count = 0;
    for (; count < scene->start.vacated_count; count++) edits[count] = scene->start.vacated[count];
    for (point_t p = 0; p < scene->points; p++) {
        if (held_is_unchanged(scene, candidates, p, start[p])) continue;
        edits[count++] = room_of(candidates, p, start[p]);
        if (scene->start.earlier[p].found) edits[count++] = scene->start.earlier[p].box;
    }
    return count;
}

static void hold(const problem_t *problem, mask_t *usable, point_t p, position_t position) {
    const graph_t *graph = &problem->graph;
    usable[p] = position == HIDDEN ? 0 : mask_of(position);
    if (position == HIDDEN || problem->objective != OBJECTIVE_SELECT) return;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
        usable[graph->other[link]] &= ~graph_row(graph, link, position);
}

static bool is_near_edit(const boxtree_t *edits, box_t hull) {
    uint32_t place = 0;
    boxtree_search_t search = boxtree_search(edits, boxtree_bounds(edits, hull));
    return boxtree_next(&search, &place);
}

bool held_derive(problem_t *derived, const problem_t *problem, const scene_t *scene,
                 const candidates_t *candidates, const position_t *start, int threads) {
    *derived = problem_borrow(problem);
    mask_t *usable = POOL_ROOM(&derived->pool, mask_t, scene->points);
    if (!usable) return false;
    derived->usable = memcpy(usable, problem->usable, scene->points * sizeof *usable);
    pool_t scratch = {0};
    box_t *edits = POOL_ROOM(&scratch, box_t, held_most_edits(scene));
    boxtree_t tree = {0};
    bool ok = edits &&
              boxtree_build_of_boxes(&tree, held_list_edits(scene, candidates, start, edits), edits, threads);
    for (point_t p = 0; ok && p < scene->points; p++)
        if (!is_near_edit(&tree, room_of(candidates, p, start[p]))) hold(problem, usable, p, start[p]);
    boxtree_free(&tree);
    pool_release(&scratch);
    return ok;
}
