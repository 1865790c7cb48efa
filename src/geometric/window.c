#include "geometric/window.h"

#include <float.h>

#include "geometric/legibility.h"
#include "geometric/places.h"

static const hull_t no_hull = {FLT_MAX, FLT_MAX, -FLT_MAX, -FLT_MAX};

static inline shown_shape_t describe_shape(const board_label_t *label, uint32_t member,
                                           const label_shape_t *shape) {
    return (shown_shape_t){.shape = *shape,
                           .padded = box_grow(shape->box, label->margin),
                           .leader = {label->dot, box_nearest(shape->box, label->dot)},
                           .radius = label->radius,
                           .member = member,
                           .plain = label->plain};
}

/* Around all that could conflict with a shape, or add to its cost. It is rounded outwards. */
static inline hull_t hull_of(const window_t *window, const board_label_t *label, const shown_shape_t *shown) {
    const label_shape_t *shape = &shown->shape;
    box_t box = shown->plain ? shown->padded
                             : label_shape_hull(&window->board->surroundings.usual, label->point, shape);
    double height = shape->box.y1 - shape->box.y0, aside = shape->ribbon ? 0 : legible_gap(height) / 2;
    box = box_union(box, (box_t){shape->box.x0 - aside, box.y0, shape->box.x1 + aside, box.y1});
    if (label->radius > 0)
        box = box_union(box, box_grow(box_around(label->dot.x, label->dot.y), label->radius));
    if (shape->has_leader)
        box =
            box_union(box, box_grow(segment_hull(shown->leader), LEADER_CLEARANCE + BUNDLE_GAP * height / 2));
    box = box_moved(box, (vertex_t){-window->origin.x, -window->origin.y});
    box = box_grow(box, 0x1p-22 * (fabs(box.x0) + fabs(box.x1) + fabs(box.y0) + fabs(box.y1)));
    return (hull_t){(float)box.x0, (float)box.y0, (float)box.x1, (float)box.y1};
}

static inline hull_t from_origin(const window_t *window, box_t box) {
    box = box_moved(box, (vertex_t){-window->origin.x, -window->origin.y});
    return (hull_t){(float)box.x0, (float)box.y0, (float)box.x1, (float)box.y1};
}

/* A turned or bent label counts with its whole box. */
static inline occupant_t describe_occupant(const window_t *window, const shown_shape_t *shown) {
    const member_t *member = window->members + shown->member;
    const board_label_t *label = member->label;
    segment_t leader = shown->leader;
    hull_t box = from_origin(window, shown->padded);
    float dot_x = (float)(label->dot.x - window->origin.x), dot_y = (float)(label->dot.y - window->origin.y);
    float x = (float)(leader.to.x - leader.from.x), y = (float)(leader.to.y - leader.from.y);
    return (occupant_t){.padded = box,
                        .middle_x = (box.x0 + box.x1) / 2,
                        .middle_y = (box.y0 + box.y1) / 2,
                        .reach_x = (box.x1 - box.x0) / 2 + (float)LEADER_CLEARANCE,
                        .reach_y = (box.y1 - box.y0) / 2 + (float)LEADER_CLEARANCE,
                        .foot = box.y0 + (float)label->margin,
                        .dot_x = dot_x,
                        .dot_y = dot_y,
                        .radius = (float)label->radius,
                        .leader_x = x,
                        .leader_y = y,
                        .span_x = fabsf(x),
                        .span_y = fabsf(y),
                        .end_x = dot_x + x,
                        .end_y = dot_y + y,
                        .moment = x * dot_y - y * dot_x,
                        .around_leader =
                            from_origin(window, box_grow(segment_hull(leader), LEADER_CLEARANCE)),
                        .worth = (float)member->worth,
                        .cost = label->cost + member->pair_costs - (label->wish ? (float)COST_LEAVING : 0),
                        .has_leader = shown->shape.has_leader};
}

static inline void set_hull(window_t *window, uint32_t slot, hull_t hull) {
    hull_block_t *block = window->hulls + slot / BLOCK_HULLS;
    block->x0[slot % BLOCK_HULLS] = hull.x0;
    block->y0[slot % BLOCK_HULLS] = hull.y0;
    block->x1[slot % BLOCK_HULLS] = hull.x1;
    block->y1[slot % BLOCK_HULLS] = hull.y1;
}

static inline hull_t hull_at(const window_t *window, uint32_t slot) {
    const hull_block_t *block = window->hulls + slot / BLOCK_HULLS;
    uint32_t i = slot % BLOCK_HULLS;
    return (hull_t){block->x0[i], block->y0[i], block->x1[i], block->y1[i]};
}

static inline size_t hull_blocks(const window_t *window) {
    return (window->shown_count + BLOCK_HULLS - 1) / BLOCK_HULLS;
}

static void stop_waiting(window_t *window, member_t *member) {
    if (member->waits_at == NOT_SHOWN) return;
    uint32_t last = window->waiting[--window->waiting_count];
    window->waiting[member->waits_at] = last;
    window->members[last].waits_at = member->waits_at;
    member->waits_at = NOT_SHOWN;
}

static void start_waiting(window_t *window, uint32_t member) {
    if (!window->members[member].own || places_are_none(&window->members[member].label->places)) return;
    window->members[member].waits_at = window->waiting_count;
    window->waiting[window->waiting_count++] = member;
}

static void put_shape(window_t *window, uint32_t member, const label_shape_t *shape) {
    member_t *own = window->members + member;
    if (own->slot == NOT_SHOWN) own->slot = window->shown_count++;
    window->shown[own->slot] = describe_shape(own->label, member, shape);
    window->occupants[own->slot] = describe_occupant(window, window->shown + own->slot);
    set_hull(window, own->slot, hull_of(window, own->label, window->shown + own->slot));
}

void window_show(window_t *window, uint32_t member, const label_shape_t *shape, double cost,
                 double pair_costs) {
    stop_waiting(window, window->members + member);
    window->members[member].label->cost = (float)cost;
    window->members[member].pair_costs = (float)pair_costs;
    put_shape(window, member, shape);
}

/* The last shape takes the slot. */
void window_hide(window_t *window, uint32_t member) {
    uint32_t slot = window->members[member].slot, last = --window->shown_count;
    window->shown[slot] = window->shown[last];
    window->occupants[slot] = window->occupants[last];
    window->members[window->shown[slot].member].slot = slot;
    set_hull(window, slot, hull_at(window, last));
    set_hull(window, last, no_hull);
    window->members[member].slot = NOT_SHOWN;
    start_waiting(window, member);
}

static bool make_room(window_t *window, size_t members) {
    if (members > window->room) {
        pool_release(&window->pool);
        window->room = 2 * members;
        window->members = POOL_ROOM(&window->pool, member_t, window->room);
        window->waiting = POOL_ROOM(&window->pool, uint32_t, window->room);
        window->shown = POOL_ROOM(&window->pool, shown_shape_t, window->room);
        window->occupants = POOL_ROOM(&window->pool, occupant_t, window->room);
        window->hulls = POOL_ROOM(&window->pool, hull_block_t, window->room / BLOCK_HULLS + 1);
        window->near = POOL_ROOM(&window->pool, uint32_t, window->room + BLOCK_HULLS);
    }
    if (window->pool.failed) return false;
    for (uint32_t slot = 0; slot < (members + BLOCK_HULLS - 1) / BLOCK_HULLS * BLOCK_HULLS; slot++)
        set_hull(window, slot, no_hull);
    return true;
}

static void add_member(window_t *window, board_label_t *label, bool own, bool yields) {
    const placed_t *placed = window->board->placed;
    uint32_t member = window->member_count++;
    window->members[member] = (member_t){.label = label,

                                         .worth = yields ? label->worth * (1 + label->waited) : INFINITY,
                                         .slot = NOT_SHOWN,
                                         .waits_at = NOT_SHOWN,
                                         .own = own,
                                         .yields = yields};
    if (placed_is_shown(placed, label->point)) {
        label_shape_t shape = placed_shape(placed, label->point);
        put_shape(window, member, &shape);
    } else {
        start_waiting(window, member);
    }
}

/* The labels of a tile and of the tiles beside it follow each other in each of three rows. */
typedef struct {
    uint32_t first[3], end[3], rows;
} neighbourhood_t;

static neighbourhood_t neighbourhood_of(const tiling_t *tiling, uint32_t tile) {
    uint32_t column = tile % tiling->columns, row = tile / tiling->columns;
    uint32_t left = column - (column > 0), right = column + (column + 1 < tiling->columns);
    neighbourhood_t around = {.rows = 0};
    for (uint32_t y = row - (row > 0); y <= row + 1 && y < tiling->rows; y++) {
        around.first[around.rows] = tiling->first[y * tiling->columns + left];
        around.end[around.rows++] = tiling->first[y * tiling->columns + right + 1];
    }
    return around;
}

static bool reaches_into(const board_t *board, const board_label_t *label, box_t area) {
    if (!placed_is_shown(board->placed, label->point)) return false;
    label_shape_t shape = placed_shape(board->placed, label->point);
    box_t hull = label_shape_hull(&board->surroundings.usual, label->point, &shape);
    return box_overlap(box_grow(hull, legible_gap(shape.box.y1 - shape.box.y0)), area);
}

bool window_load(window_t *window, const tiling_t *tiling, uint32_t tile, role_t role, bool all_yield) {
    const board_t *board = window->board;
    neighbourhood_t around = neighbourhood_of(tiling, tile);
    size_t most = 0;
    for (uint32_t row = 0; row < around.rows; row++) most += around.end[row] - around.first[row];
    window->member_count = window->own_count = window->waiting_count = window->shown_count = 0;
    if (tiling->first[tile] == tiling->first[tile + 1]) return true;
    if (!make_room(window, most)) return false;

    box_t area = BOX_EMPTY;
    window->origin = board->labels[tiling->labels[tiling->first[tile]]].dot;
    for (uint32_t i = tiling->first[tile]; i < tiling->first[tile + 1]; i++) {
        board_label_t *label = board->labels + tiling->labels[i];
        if (label->role > role) continue;
        add_member(window, label, true, true);
        area = box_union(area, box_grow(box_around(label->dot.x, label->dot.y), board->reach));
    }
    window->own_count = window->member_count;
    for (uint32_t row = 0; window->own_count && row < around.rows; row++) {
        for (uint32_t i = around.first[row]; i < around.end[row]; i++) {
            board_label_t *label = board->labels + tiling->labels[i];
            bool is_own = i >= tiling->first[tile] && i < tiling->first[tile + 1] && label->role <= role;
            if (!is_own && reaches_into(board, label, area))
                add_member(window, label, false, all_yield && label->role <= role);
        }
    }
    return true;
}

void window_store(const window_t *window) {
    const board_t *board = window->board;
    for (const member_t *member = window->members; member < window->members + window->member_count;
         member++) {
        point_t point = member->label->point;
        if (member->yields && member->slot == NOT_SHOWN) board->placed->traits[point] = (placed_traits_t){0};
        if (!member->own || member->slot == NOT_SHOWN) continue;
        label_shape_t shape = window->shown[member->slot].shape;
        if (scene_moves_freely(board->scene, point))
            shape.cost = free_label_cost(board->scene, point, &shape);
        placed_show(board->placed, board->scene, point, &shape);
    }
}

static inline bool leader_meets_label(const shown_shape_t *leader, const shown_shape_t *label) {
    return leader->shape.has_leader &&
           segment_enters(leader->leader, box_grow(label->padded, LEADER_CLEARANCE));
}

static inline bool leaders_meet(const shown_shape_t *a, const shown_shape_t *b) {
    return a->shape.has_leader && b->shape.has_leader && leaders_may_cross(a->leader, b->leader) &&
           box_overlap(box_grow(segment_hull(a->leader), LEADER_CLEARANCE), segment_hull(b->leader));
}

/* For two plain shapes whose boxes are apart, this is what label_shapes_conflict comes to. */
static inline bool conflict_otherwise(const window_t *window, const shown_shape_t *a,
                                      const shown_shape_t *b) {
    if (a->plain && b->plain)
        return leader_meets_label(a, b) || leader_meets_label(b, a) || leaders_meet(a, b);
    return label_shapes_conflict(&window->board->surroundings.usual, window->members[a->member].label->point,
                                 &a->shape, window->members[b->member].label->point, &b->shape);
}

static inline bool add_in_the_way(const window_t *window, encounter_t *encounter, uint32_t other,
                                  double most_worth) {
    encounter->worth += window->members[other].worth;
    encounter->in_the_way[encounter->count++] = other;
    return encounter->worth <= most_worth && encounter->count <= MOST_IN_THE_WAY;
}

/* Boxes come first, since they are quick to compare and settle most cases. */
bool window_meet(window_t *window, uint32_t member, const label_shape_t *shape, double most_worth,
                 encounter_t *encounter) {
    const board_label_t *label = window->members[member].label;
    const shown_shape_t *own = &encounter->shape;
    encounter->shape = describe_shape(label, member, shape);
    encounter->count = encounter->near_count = 0;
    encounter->worth = 0;
    hull_t hull = hull_of(window, label, own);
    uint32_t *near = window->near, apart = 0;
    size_t count = window->kernels->hulls_meeting(window->hulls, hull_blocks(window), &hull, near);
    for (size_t i = 0; i < count; i++) {
        const shown_shape_t *other = window->shown + near[i];
        if (other->member == member) continue;
        if (!(own->plain && other->plain && box_overlap(own->padded, other->padded)))
            near[apart++] = near[i];
        else if (!add_in_the_way(window, encounter, other->member, most_worth))
            return false;
    }
    for (uint32_t i = 0; i < apart; i++) {
        const shown_shape_t *other = window->shown + near[i];
        if (!conflict_otherwise(window, own, other))
            near[encounter->near_count++] = near[i];
        else if (!add_in_the_way(window, encounter, other->member, most_worth))
            return false;
    }
    return true;
}

static inline bool runs_through_dot_of(const shown_shape_t *a, const shown_shape_t *b) {
    return a->shape.has_leader && runs_through(a->leader, a->radius, b->leader.from, b->radius);
}

static inline double pair_cost(const shown_shape_t *a, const shown_shape_t *b) {
    if (a->shape.ribbon || b->shape.ribbon) return 0;
    double cost = read_as_one(a->shape.box, b->shape.box) ? COST_ONE_PHRASE : 0;
    cost += COST_THROUGH_SHOWN * (runs_through_dot_of(a, b) + runs_through_dot_of(b, a));
    if (!a->shape.has_leader || !b->shape.has_leader) return cost;
    double height = fmin(a->shape.box.y1 - a->shape.box.y0, b->shape.box.y1 - b->shape.box.y0);
    return run_side_by_side(a->leader, b->leader, height) ? cost + COST_SIDE_BY_SIDE : cost;
}

double window_pair_costs(const window_t *window, const encounter_t *encounter) {
    double cost = 0;
    for (uint32_t i = 0; i < encounter->near_count; i++)
        cost += pair_cost(&encounter->shape, window->shown + window->near[i]);
    return cost;
}

double window_cost_of(window_t *window, uint32_t member) {
    member_t *own = window->members + member;
    hull_t hull = hull_at(window, own->slot);
    size_t count = window->kernels->hulls_meeting(window->hulls, hull_blocks(window), &hull, window->near);
    double pair_costs = 0;
    for (size_t i = 0; i < count; i++)
        if (window->near[i] != own->slot)
            pair_costs += pair_cost(window->shown + own->slot, window->shown + window->near[i]);
    window->occupants[own->slot].cost += (float)pair_costs - own->pair_costs;
    own->pair_costs = (float)pair_costs;
    return own->label->cost + pair_costs;
}

uint32_t window_best_place(window_t *window, uint32_t member, place_search_t *search) {
    const member_t *own = window->members + member;
    const board_label_t *label = own->label;
    float height = search->blocks->height;
    search->dot_x = (float)(label->dot.x - window->origin.x);
    search->dot_y = (float)(label->dot.y - window->origin.y);
    search->radius = (float)label->radius;
    search->margin =
        (float)label->margin - height / 1024; /* so that labels which touch do not seem to overlap */
    search->clearance = (float)LEADER_CLEARANCE;
    search->phrase_row = (float)PHRASE_ROW * height;
    search->phrase_gap = (float)(legible_gap(height) - 2 * label->margin);
    search->phrase_cost = (float)COST_ONE_PHRASE;
    search->through_cost = (float)COST_THROUGH_SHOWN;
    search->occupants = window->occupants;
    search->hulls = window->hulls;
    search->hull_blocks = hull_blocks(window);
    search->near = window->near;
    if (own->slot == NOT_SHOWN) return window->kernels->best_place(search);
    hull_t hull = hull_at(window, own->slot);
    set_hull(window, own->slot, no_hull);
    uint32_t place = window->kernels->best_place(search);
    set_hull(window, own->slot, hull);
    return place;
}
