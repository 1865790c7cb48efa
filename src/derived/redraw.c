#include "derived/redraw.h"

#include "base/rng.h"

enum {
    ALL_POSITIONS = 32,
    DRAWS = 96, /* for a label with a leader; a hidden one gets more */
    HIDDEN_DRAWS = 600,
    KEPT = 24,
    KEPT_CONTENT = 12,
    KEPT_PRESSED = 24 /* near a hidden label, for which it may have to make room */,
    MOST_BLOCKERS = 4,
    BLOCKER_COST = 9, /* what a label in the way is likely to lose by moving */
    SLIDE_STEPS = 32
};

#define PRESSED_COST_WEIGHT 0.05

typedef struct {
    const redraw_t *redraw;
    point_t point;
    label_shape_t *shapes;
    double merit[MAX_POSITIONS]; /* less is better */
    uint32_t first, count, room; /* the first stay, whatever comes */
    rng_t rng;
    double cost_weight; /* how much a shape's own cost counts */
} shortlist_t;

static uint32_t count_blockers(const label_index_t *labels, const label_shape_t *placed, point_t point,
                               const label_shape_t *shape, uint32_t most) {
    const candidates_t *candidates = labels->candidates;
    bounds_t bounds = boxtree_bounds(&labels->tree, label_shape_hull(candidates, point, shape));
    uint32_t count = 0, place = 0;
    for (boxtree_search_t search = boxtree_search(&labels->tree, bounds);
         count < most && boxtree_next(&search, &place);) {
        point_t other = labels->points[labels->tree.item[place]];
        const label_shape_t *theirs =
            placed ? placed + other
                   : candidates->shapes + candidates->first_box[other] + labels->choice[other];
        count += other != point && label_shapes_conflict(candidates, point, shape, other, theirs);
    }
    return count;
}

/* A little chance in the merit keeps the list from being all alike. */
static void consider(shortlist_t *list, label_shape_t shape) {
    if (!surroundings_admit(list->redraw->surroundings, list->point, &shape)) return;
    double merit = list->cost_weight * shape.cost + 2 * BLOCKER_COST * rng_unit(&list->rng);
    uint32_t place = list->count;
    if (place == list->room && merit >= list->merit[place - 1]) return;
    merit += BLOCKER_COST * count_blockers(list->redraw->labels, NULL, list->point, &shape, MOST_BLOCKERS);
    for (; place > list->first && list->merit[place - 1] > merit; place--) {
        list->shapes[place] = list->shapes[place - 1];
        list->merit[place] = list->merit[place - 1];
    }
    list->shapes[place] = shape;
    list->merit[place] = merit;
    list->count += list->count < list->room;
}

static void consider_usual(shortlist_t *list, position_t own) {
    const surroundings_t *surroundings = list->redraw->surroundings;
    for (position_t i = 0; i < ALL_POSITIONS; i++) {
        if (i != own) consider(list, label_shape_usual(surroundings, list->point, i, false));
        if (i < NAMED_POSITIONS && scene_stacks(surroundings->scene, list->point))
            consider(list, label_shape_usual(surroundings, list->point, i, true));
    }
}

static void consider_leaders(shortlist_t *list, double farthest, uint32_t draws) {
    const surroundings_t *surroundings = list->redraw->surroundings;
    double shortest = shortest_leader(surroundings, list->point);
    for (uint32_t draw = 0; draw < draws; draw++) {
        double distance = shortest + (farthest - shortest) * (draw + 0.5) / draws;
        bool stacked = scene_stacks(surroundings->scene, list->point) && draw % 2;
        consider(list, label_shape_at(surroundings, list->point, rng_unit(&list->rng), distance, stacked));
    }
}

static bool is_wanted(const boxtree_t *wanted, box_t box) {
    uint32_t place = 0;
    boxtree_search_t search = boxtree_search(wanted, boxtree_bounds(wanted, box));
    return boxtree_next(&search, &place);
}

/* Only the labels of points with leaders can stand anywhere. Any other keeps the shapes of the problem. */
static bool redraw_applies(const scene_t *scene, point_t point) {
    return scene_has_dot(scene, point) && scene_layout(scene, point)->leaders > 0;
}

static uint32_t add_stated(const candidates_t *stated, point_t point, label_shape_t *shapes, uint32_t count) {
    for (mask_t left = stated->usable[point]; left && count < MAX_POSITIONS; left &= left - 1)
        shapes[count++] = candidates_shape(stated, point, mask_first(left));
    return count;
}

uint32_t redraw_shapes(const void *user, point_t point, label_shape_t *shapes, mask_t *usable) {
    const redraw_t *redraw = user;
    const scene_t *scene = redraw->surroundings->scene;
    position_t position = redraw->labels->choice[point];
    uint32_t shown = position != HIDDEN;
    shortlist_t list = {.redraw = redraw,
                        .point = point,
                        .shapes = shapes,
                        .first = shown,
                        .count = shown,
                        .room = KEPT,
                        .rng = rng_stream(1, redraw->round, scene_number(scene, point)),
                        .cost_weight = 1};
    label_shape_t own = {.position = HIDDEN};
    if (shown) own = shapes[0] = candidates_shape(redraw->labels->candidates, point, position);
    site_t site = scene->sites[point];
    bool pressed = !shown || is_wanted(redraw->wanted, box_union(own.box, box_around(site.x, site.y)));
    bool moves = !redraw->held[point] && (pressed || redraw->all_move);
    if (moves && !redraw_applies(scene, point)) {
        list.count = add_stated(redraw->stated, point, shapes, list.count);
    } else if (moves) {
        bool content = !pressed && !own.cost;
        double distance = shown ? box_distance(own.box, (vertex_t){site.x, site.y}) : 0;
        double farthest =
            !pressed && (own.has_leader || content) ? 1.3 * distance + 2 * site.height : INFINITY;
        list.room = pressed ? KEPT_PRESSED : content ? KEPT_CONTENT : KEPT;
        list.cost_weight = pressed ? PRESSED_COST_WEIGHT : 1;
        consider_usual(&list, own.position);
        consider_leaders(&list, fmin(farthest, scene_layout(scene, point)->leaders),
                         !shown    ? HIDDEN_DRAWS
                         : content ? DRAWS / 4
                                   : DRAWS);
    }
    *usable = mask_below(list.count);
    return list.count;
}

static bool has_room(const redraw_t *redraw, const label_shape_t *placed, point_t point,
                     label_shape_t *shape) {
    return surroundings_admit(redraw->surroundings, point, shape) && shape->cost <= placed[point].cost &&
           !count_blockers(redraw->labels, placed, point, shape, 1);
}

label_shape_t redraw_nearer(const redraw_t *redraw, const label_shape_t *placed, point_t point) {
    const surroundings_t *surroundings = redraw->surroundings;
    label_shape_t own = placed[point];
    if (!redraw_applies(surroundings->scene, point)) return own;
    for (position_t i = 0; i < ALL_POSITIONS && (own.cost || i < own.position); i++) {
        label_shape_t usual = label_shape_usual(surroundings, point, i, false);
        if (has_room(redraw, placed, point, &usual) && (usual.cost < own.cost || i < own.position))
            return usual;
    }
    site_t site = surroundings->scene->sites[point];
    double shortest = shortest_leader(surroundings, point),
           distance = box_distance(own.box, (vertex_t){site.x, site.y});
    for (int step = 0; own.has_leader && step < SLIDE_STEPS; step++) {
        double shorter = shortest + (distance - shortest) * step / SLIDE_STEPS;
        label_shape_t moved = label_shape_moved(surroundings, point, own, shorter);
        if (distance - shorter > site.height / 32 && has_room(redraw, placed, point, &moved)) return moved;
    }
    return own;
}
