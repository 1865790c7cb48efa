#include "geometric/wishes.h"

#include "candidates/restore.h"
#include "candidates/sides.h"
#include "geometric/choices.h"
#include "geometry/boxtree.h"
#include "scene/view.h"

/* The span of a label of a new size along one axis. It keeps its edge on the side of the dot, and else its
 * middle. */
static void resize_span(double dot, double size, double *low, double *high) {
    if (fabs(*high - *low - size) <= 1e-9 * size) return;
    *low = *low >= dot ? *low : *high <= dot ? *high - size : (*low + *high - size) / 2;
    *high = *low + size;
}

static bool has_moved(const board_label_t *label, const earlier_t *earlier) {
    return vertex_distance(label->dot, earlier->place) > 0; /* a place that is not known counts as the same */
}

static bool wish_freely(const board_t *board, const board_label_t *label, const earlier_t *earlier,
                        label_shape_t *wish) {
    const scene_t *scene = board->scene;
    const candidates_t *usual = &board->surroundings.usual;
    point_t point = label->point;
    *wish = (label_shape_t){
        .box = earlier->box, .position = HIDDEN, .stacked = earlier->stacked && scene_stacks(scene, point)};
    site_t site = scene_site(scene, point, wish->stacked);
    if (has_moved(label, earlier))
        wish->box = box_moved(wish->box,
                              (vertex_t){label->dot.x - earlier->place.x, label->dot.y - earlier->place.y});
    resize_span(site.x, site.width, &wish->box.x0, &wish->box.x1);
    resize_span(site.y, site.height, &wish->box.y0, &wish->box.y1);
    const layout_t *layout = scene_layout(scene, point);
    bool may_be_usual = !earlier->has_leader || !isnan(layout->leader_after);
    if (may_be_usual) wish->position = candidates_position_of(usual, scene, point, wish->box, wish->stacked);
    if (scene_is_pinned(scene, point) && (wish->position != scene->constraints.pin[point] || wish->stacked))
        return false;
    if (wish->position != HIDDEN) return true;

    position_t same = positions_find(&layout->positions, earlier->position);
    bool was_usual = may_be_usual && same < sides_count(layout) &&
                     vertex_distance(label->dot, box_nearest(wish->box, label->dot)) < label->visible;
    if (was_usual) {
        wish->position = same;
        wish->box = candidates_rim_box(usual, point, site, same);
        return true;
    }
    wish->has_leader = true;
    return box_distance(wish->box, label->dot) <= label->farthest + 1e-9 * label->farthest;
}

static bool make_wish(const board_t *board, const board_label_t *label, const earlier_t *earlier,
                      label_shape_t *wish) {
    if (!earlier->found || box_is_empty(earlier->box)) return false;
    if (!label->listed) return wish_freely(board, label, earlier, wish) && choices_admit(board, label, wish);
    if (!board->listed->usable[label->point]) return false;
    *wish = candidates_shape(board->listed, label->point,
                             candidates_nearest(board->listed, label->point, earlier->box, earlier->angle));
    return true;
}

/* Beside its dot. */
static bool is_as_it_was(const board_label_t *label, const earlier_t *earlier) {
    if (!earlier->found || !label->wish) return earlier->found && box_is_empty(earlier->box);
    box_t before = earlier->box;
    if (has_moved(label, earlier))
        before =
            box_moved(before, (vertex_t){label->dot.x - earlier->place.x, label->dot.y - earlier->place.y});
    return boxes_distance(before, label->wish->box) <= SAME_PLACE;
}

bool wishes_make(board_t *board, const earlier_t *earlier) {
    label_shape_t *wishes = POOL_ROOM(&board->pool, label_shape_t, board->count);
    for (uint32_t i = 0; wishes && i < board->count; i++) {
        board_label_t *label = board->labels + i;
        if (make_wish(board, label, earlier + label->point, wishes + i)) label->wish = wishes + i;
        label->role = is_as_it_was(label, earlier + label->point) ? ROLE_MOVES : ROLE_HELD;
    }
    return wishes != NULL;
}

/* Leaders could take a label far, but it is only at stake where it stands and around its dot. */
static box_t room_of(const board_t *board, const board_label_t *label) {
    site_t site = board->scene->sites[label->point];
    box_t room = {site.x - site.width, site.y - site.height, site.x + site.width, site.y + site.height};
    if (placed_is_shown(board->placed, label->point))
        room = box_union(room, board->placed->box[label->point]);
    return box_grow(room, label->radius + label->margin);
}

/* Where something has changed: the boxes that are free now, and the room that new or changed labels may take.
 */
static uint32_t list_edits(const board_t *board, const earlier_t *earlier, box_t *edits) {
    const start_t *start = &board->scene->start;
    uint32_t count = 0;
    for (; count < start->vacated_count; count++) edits[count] = start->vacated[count];
    for (const board_label_t *label = board->labels; label < board->labels + board->count; label++) {
        bool is_granted = !label->wish || placed_is_shown(board->placed, label->point);
        if (label->role == ROLE_MOVES && is_granted) continue;
        edits[count++] = room_of(board, label);
        if (earlier[label->point].found) edits[count++] = earlier[label->point].box;
    }
    return count;
}

static bool is_near_edit(const boxtree_t *edits, box_t room) {
    uint32_t place = 0;
    boxtree_search_t search = boxtree_search(edits, boxtree_bounds(edits, room));
    return boxtree_next(&search, &place);
}

bool wishes_assign_roles(board_t *board, const earlier_t *earlier, bool holds, int threads) {
    pool_t pool = {0};
    boxtree_t tree = {0};
    box_t *edits = POOL_ROOM(&pool, box_t, 2 * (size_t)board->count + board->scene->start.vacated_count);
    bool ok =
        edits && (!holds || boxtree_build_of_boxes(&tree, list_edits(board, earlier, edits), edits, threads));
    for (board_label_t *label = board->labels; ok && label < board->labels + board->count; label++) {
        bool may_have_room = !placed_is_shown(board->placed, label->point) &&
                             vertex_distance(label->dot, earlier[label->point].place) > SAME_PLACE;
        label->role = !holds || is_near_edit(&tree, room_of(board, label)) ? ROLE_MOVES
                      : may_have_room                                      ? ROLE_FILLS
                                                                           : ROLE_HELD;
        if (!holds) label->wish = NULL;
    }
    boxtree_free(&tree);
    pool_release(&pool);
    return ok;
}
