#include "split/task.h"

#include <stdlib.h>

static bool list_add(slot_list_t *list, slot_t slot, box_t hull) {
    size_t count = (size_t)list->count + 1;
    if (count > list->hull_room && (!array_reserve(&list->slots, &list->slot_room, count, sizeof slot) ||
                                    !array_reserve(&list->hulls, &list->hull_room, count, sizeof hull)))
        return false;
    list->slots[list->count] = slot;
    list->hulls[list->count++] = hull;
    return true;
}

static void list_free(slot_list_t *list) {
    free(list->slots);
    free(list->hulls);
}

void tile_task_free(tile_task_t *task) {
    list_free(&task->points);
    list_free(&task->patches);
    list_free(&task->others);
    list_free(&task->earlier);
}

typedef struct {
    tile_task_t *task;
    const tasks_t *tasks;
    const territory_t *territory;
    uint32_t tile;
    box_t rectangle;
    uint32_t *near; /* patches, which rise, since their tree keeps their order; malloc'd */
    size_t near_count, near_room;
} task_finder_t;

/* Lists those that meet the box and, unless `members` is NULL, also one of the task's own patches. */
static bool find_patches(task_finder_t *finder, box_t box, const boxtree_t *members) {
    const boxtree_t *tree = &finder->territory->patch_tree;
    uint32_t place = 0;
    finder->near_count = 0;
    for (boxtree_search_t search = boxtree_search(tree, boxtree_bounds(tree, box));
         boxtree_next(&search, &place);) {
        if (members && !boxtree_touches(members, finder->task->patches.hulls, boxtree_box_at(tree, place)))
            continue;
        if (!array_reserve(&finder->near, &finder->near_room, finder->near_count + 1, sizeof *finder->near))
            return false;
        finder->near[finder->near_count++] = tree->item[place];
    }
    return true;
}

static vertex_t shifted_dot(const task_finder_t *finder, slot_t slot) {
    vertex_t dot = territory_dot(finder->territory, slot);
    return (vertex_t){dot.x + finder->tasks->shift.x, dot.y + finder->tasks->shift.y};
}

static void prefetch_patch(const territory_t *territory, uint32_t patch) {
    for (slot_t slot = territory->first_slot[patch]; slot < territory->first_slot[patch + 1]; slot++)
        __builtin_prefetch(territory->dealt.share.scene.sites + territory->slots.points[slot]);
}

/* Adds the patch's points that are in the task, and the patch with their hull. */
static bool add_members(const task_finder_t *finder, uint32_t patch) {
    const territory_t *territory = finder->territory;
    box_t all = BOX_EMPTY;
    prefetch_patch(territory, patch);
    for (slot_t slot = territory->first_slot[patch]; slot < territory->first_slot[patch + 1]; slot++) {
        if (!(territory->label[slot].flags & LABEL_IN_TASK) ||
            !rectangle_holds(finder->rectangle, shifted_dot(finder, slot)))
            continue;
        box_t hull = territory_hull(territory, slot);
        if (!list_add(&finder->task->points, slot, hull)) return false;
        all = box_union(all, hull);
    }
    return box_is_empty(all) || list_add(&finder->task->patches, patch, all);
}

/* Within what a float holds, as the patches' tree needs it. */
static box_t finite_part(box_t box) {
    const double far = 4 * MAX_COORDINATE;
    return (box_t){fmax(box.x0, -far), fmax(box.y0, -far), fmin(box.x1, far), fmin(box.y1, far)};
}

static bool find_members(task_finder_t *finder) {
    vertex_t shift = finder->tasks->shift;
    if (!find_patches(finder, finite_part(box_moved(finder->rectangle, (vertex_t){-shift.x, -shift.y})),
                      NULL))
        return false;
    for (size_t i = 0; i < finder->near_count; i++)
        if (finder->tasks->has_member[finder->near[i]] && !add_members(finder, finder->near[i])) return false;
    return true;
}

/* For a point that is not in the task. */
static bool add_if_near(const task_finder_t *finder, const boxtree_t *members, slot_t slot) {
    const territory_t *territory = finder->territory;
    tile_task_t *task = finder->task;
    const slot_label_t *label = territory->label + slot;
    bool is_shown = label->choice != HIDDEN;
    bool is_earlier = (label->flags & LABEL_IN_TASK) &&
                      partition_tile_at(&territory->map->partition, shifted_dot(finder, slot)) < finder->tile;
    if (!is_shown && !is_earlier) return true;
    box_t hull = territory_hull(territory, slot);
    if (!boxtree_touches(members, task->patches.hulls, hull)) return true;
    return (!is_shown || list_add(&task->others, slot, hull)) &&
           (!is_earlier || list_add(&task->earlier, slot, hull));
}

static box_t hull_of_all(const slot_list_t *list) {
    box_t all = BOX_EMPTY;
    for (uint32_t i = 0; i < list->count; i++) all = box_union(all, list->hulls[i]);
    return all;
}

/* Lists the labels that are near the task's points, and the points of earlier tasks there. */
static bool find_others(task_finder_t *finder) {
    const territory_t *territory = finder->territory;
    const slot_list_t *own = &finder->task->points, *patches = &finder->task->patches;
    boxtree_t members;
    bool ok = boxtree_build_of_near_boxes(&members, patches->count, patches->hulls) &&
              find_patches(finder, hull_of_all(patches), &members);
    uint32_t next_own = 0;
    for (size_t i = 0; ok && i < finder->near_count; i++) {
        uint32_t patch = finder->near[i];
        prefetch_patch(territory, patch);
        for (slot_t slot = territory->first_slot[patch]; ok && slot < territory->first_slot[patch + 1];
             slot++) {
            bool is_own = next_own < own->count && own->slots[next_own] == slot;
            next_own += is_own;
            ok = is_own || add_if_near(finder, &members, slot);
        }
    }
    boxtree_free(&members);
    return ok;
}

/* Takes out the points that may conflict with one of an earlier task. Their labels are then fixed ones. */
static bool keep_movers(const task_finder_t *finder) {
    tile_task_t *task = finder->task;
    slot_list_t *points = &task->points;
    if (!task->earlier.count) return true;
    boxtree_t earlier;
    bool ok = boxtree_build_of_near_boxes(&earlier, task->earlier.count, task->earlier.hulls);
    uint32_t kept = 0, next = 0;
    for (uint32_t i = 0; ok && i < task->patches.count; i++) {
        bool is_near = boxtree_touches(&earlier, task->earlier.hulls, task->patches.hulls[i]);
        slot_t end = finder->territory->first_slot[task->patches.slots[i] + 1];
        for (; ok && next < points->count && points->slots[next] < end; next++) {
            slot_t slot = points->slots[next];
            box_t hull = points->hulls[next];
            if (is_near && boxtree_touches(&earlier, task->earlier.hulls, hull)) {
                ok = finder->territory->label[slot].choice == HIDDEN || list_add(&task->others, slot, hull);
                continue;
            }
            points->slots[kept] = slot;
            points->hulls[kept++] = hull;
        }
    }
    points->count = kept;
    boxtree_free(&earlier);
    return ok;
}

static bool add_fixed_labels(const task_finder_t *finder) {
    tile_task_t *task = finder->task;
    const slot_list_t *others = &task->others;
    if (!others->count) return true;
    const share_t *share = &finder->territory->dealt.share;
    candidates_t usual = candidates_usual(&share->scene);
    boxtree_t movers;
    bool ok = boxtree_build_of_near_boxes(&movers, task->movers, task->points.hulls);
    for (uint32_t i = 0; ok && i < others->count; i++) {
        slot_t slot = others->slots[i];
        box_t hull = candidates_hull(&usual, finder->territory->slots.points[slot],
                                     mask_of(finder->territory->label[slot].choice));
        if (boxtree_touches(&movers, task->points.hulls, hull)) ok = list_add(&task->points, slot, hull);
    }
    boxtree_free(&movers);
    return ok;
}

bool tile_task_find(tile_task_t *task, const tasks_t *tasks, uint32_t tile) {
    task_finder_t finder = {.task = task,
                            .tasks = tasks,
                            .territory = tasks->territory,
                            .tile = tile,
                            .rectangle = partition_rectangle(&tasks->territory->map->partition, tile)};
    task->points.count = task->patches.count = task->others.count = task->earlier.count = 0;
    bool ok = find_members(&finder);
    if (ok && task->points.count && !tasks->is_blind) ok = find_others(&finder) && keep_movers(&finder);
    task->movers = task->points.count;
    free(finder.near);
    return ok && (!task->movers || add_fixed_labels(&finder));
}
