#include "search/slots.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_GAIN = 1536,
    MOST_LOAD = 2 * MOST_GAIN, /* ten of these fit a gain */
    COST_SHARE = 40            /* a whole position cost takes one in so many parts of the gain */
};

static bool make_room_for_sets(slots_t *slots, point_t point) {
    size_t most = (size_t)slots->sets + 2 * (size_t)graph_degree(&slots->problem->graph, point) + 1;
    return most < NO_SLOT && array_reserve(&slots->tile.sets, &slots->set_room, most, sizeof(slot_set_t));
}

/* Links are sorted, so the rivals in one chunk come together. */
static void list_rivals(load_tile_t *tile, uint32_t slot) {
    slots_t *slots = (slots_t *)tile;
    const graph_t *graph = &slots->problem->graph;
    point_t p = slots->owner[slot];
    position_t position = (position_t)(slot - slots->first_slot[p]);
    tile->rivals[slot] = (slot_rivals_t){slots->sets, slots->sets};
    slots->failed |= !make_room_for_sets(slots, p);
    if (slots->failed) return;
    slot_set_t *set = tile->sets + slots->sets;
    *set = (slot_set_t){0, 0};
    for (link_t link = graph->first_link[p], end = graph->first_link[p + 1]; link < end; link++) {
        point_t q = graph->other[link];
        load_point_t other = tile->point[q];
        mask_t row = graph_row(graph, link, position) << slots->first_slot[q] % CHUNK & other.usable;
        bool same_chunk = set->chunk == other.chunk;
        uint32_t earlier = same_chunk ? set->mask : 0;
        set += !same_chunk & (set->mask != 0);
        *set = (slot_set_t){other.chunk, earlier | (uint32_t)row};
        if (!(row >> CHUNK)) continue;
        set += set->mask != 0;
        *set = (slot_set_t){other.chunk + 1, (uint32_t)(row >> CHUNK)};
    }
    slots->sets = tile->rivals[slot].end = (uint32_t)(set - tile->sets) + (set->mask != 0);
}

/* Returns the number of slots. Neighbours share a chunk where they fit, and so share a masked add. */
static size_t deal_slots(slots_t *slots) {
    const problem_t *problem = slots->problem;
    size_t next = 0;
    for (point_t p = 0; p < problem->graph.points; p++) {
        uint32_t positions = graph_positions(&problem->graph, p);
        if (next % CHUNK && next % CHUNK + positions > CHUNK) next += CHUNK - next % CHUNK;
        slots->first_slot[p] = (uint32_t)next;
        slots->tile.point[p] =
            (load_point_t){problem->usable[p] << next % CHUNK, (uint32_t)(next / CHUNK), NO_SLOT};
        next += positions;
    }
    return next;
}

bool slots_open(slots_t *slots, const problem_t *problem, const kernels_t *kernels) {
    const graph_t *graph = &problem->graph;
    load_tile_t *tile = &slots->tile;
    pool_t *pool = &slots->pool;
    pool_release(pool);
    slots->problem = problem;
    slots->kernels = kernels;
    slots->sets = 0;
    slots->failed = false;
    slots->first_slot = POOL_ROOM(pool, uint32_t, graph->points);
    tile->point = POOL_ROOM(pool, load_point_t, graph->points);
    if (pool->failed) return false;
    size_t chunks = deal_slots(slots) / CHUNK + 1;
    if (chunks >= NO_SLOT / CHUNK) return false;
    slots->chunks = (uint32_t)chunks;
    tile->gain = POOL_ARRAY(pool, int16_t, chunks * CHUNK);
    tile->load = slots->load = POOL_ROOM(pool, int16_t, chunks * CHUNK);
    tile->owner = slots->owner = POOL_ROOM(pool, uint32_t, chunks * CHUNK);
    tile->rivals = POOL_ROOM(pool, slot_rivals_t, chunks * CHUNK);
    tile->shown = POOL_ARRAY(pool, uint32_t, chunks);
    tile->in_the_way = POOL_ROOM(pool, uint32_t, chunks + 1);
    tile->list_rivals = list_rivals;
    if (pool->failed) return false;
    memset(tile->rivals, 0xff, chunks * CHUNK * sizeof *tile->rivals);
    memset(slots->load, 0, chunks * CHUNK * sizeof *slots->load);
    for (point_t p = 0; p < graph->points; p++)
        for (uint32_t i = 0, end = graph_positions(graph, p); i < end; i++)
            slots->owner[slots->first_slot[p] + i] = p;
    return true;
}

void slots_free(slots_t *slots) {
    free(slots->tile.sets);
    pool_release(&slots->pool);
}

static int16_t load_of(const problem_t *problem, point_t p, position_t position, double step) {
    double steps = (double)problem_value(problem, p, position) / step + 0.5;
    int32_t load = steps < 1 ? 1 : steps < MOST_LOAD ? (int32_t)steps : MOST_LOAD;
    return (int16_t)load;
}

/* With nothing in the way. Among a heavy point's positions, the differences are what counts. */
static int16_t gain_of(const problem_t *problem, point_t p, position_t position, double step) {
    double best = (double)problem_weight(problem, p) / step + 0.5;
    double less = (double)(problem_weight(problem, p) - problem_value(problem, p, position)) / step;
    double steps = (best < MOST_GAIN ? best : MOST_GAIN) - less;
    int32_t gain = steps < 1 ? 1 : (int32_t)steps;
    return (int16_t)(gain - gain * problem_cost(problem, p, position) / (COST_SHARE * COST_UNIT));
}

static void scale_point(slots_t *slots, point_t p, double step) {
    const problem_t *problem = slots->problem;
    int16_t *gains = slots->tile.gain + slots->first_slot[p], *loads = slots->load + slots->first_slot[p];
    uint32_t positions = graph_positions(&problem->graph, p);
    if (problem->value || problem->cost) {
        for (position_t i = 0; i < positions; i++) {
            gains[i] = gain_of(problem, p, i, step);
            loads[i] = load_of(problem, p, i, step);
        }
        return;
    }
    int16_t gain = gain_of(problem, p, 0, step), load = load_of(problem, p, 0, step);
    for (uint32_t i = 0; i < positions; i++) gains[i] = gain;
    for (uint32_t i = 0; i < positions; i++) loads[i] = load;
}

void slots_scale(slots_t *slots, double step) {
    load_tile_t *tile = &slots->tile;
    uint32_t points = slots->problem->graph.points;
    for (point_t p = 0; p < points; p++) scale_point(slots, p, step);
    memset(tile->shown, 0, slots->chunks * sizeof *tile->shown);
    for (point_t p = 0; p < points; p++) {
        uint32_t slot = tile->point[p].shown;
        tile->point[p].shown = NO_SLOT;
        if (slot != NO_SLOT) slots->kernels->loads_move(tile, p, slot);
    }
}

void slots_show(slots_t *slots, const position_t *choice) {
    for (point_t p = 0; p < slots->problem->graph.points; p++)
        if (slots_position(slots, p) != choice[p])
            slots->kernels->loads_move(&slots->tile, p,
                                       choice[p] == HIDDEN ? NO_SLOT : slots->first_slot[p] + choice[p]);
}

static bool slot_matches_recount(const slots_t *slots, point_t p, position_t position, double step) {
    const problem_t *problem = slots->problem;
    const graph_t *graph = &problem->graph;
    uint32_t slot = slots->first_slot[p] + position;
    int64_t gain = gain_of(problem, p, position, step);
    bool shown = slots_position(slots, p) == position;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
        position_t others = slots_position(slots, graph->other[link]);
        if (!graph_overlap(graph, link, position, others)) continue;
        if (shown) return false;
        gain -= load_of(problem, graph->other[link], others, step);
    }
    bool marked = slots->tile.shown[slot / CHUNK] >> slot % CHUNK & 1;
    return marked == shown && (uint16_t)gain == (uint16_t)slots->tile.gain[slot];
}

bool slots_match_recount(const slots_t *slots, double step) {
    const problem_t *problem = slots->problem;
    for (point_t p = 0; p < problem->graph.points; p++)
        for (mask_t left = problem->usable[p]; left; left &= left - 1)
            if (!slot_matches_recount(slots, p, mask_first(left), step)) return false;
    return true;
}
