/* A problem under `select`, laid out for the load kernels: a slot for each candidate (kernels.h). */
#pragma once

#include "kernels/kernels.h"
#include "model/problem.h"

/* Working memory of one thread. Starts as {0}. */
typedef struct {
    load_tile_t tile; /* first, so that the kernels' callback finds the rest */
    const problem_t *problem;
    const kernels_t *kernels;
    uint32_t *first_slot; /* per point: that of its position 0 */
    int16_t *load;
    uint32_t *owner;
    uint32_t chunks, sets;
    size_t set_room;
    bool failed; /* a list of rivals found no memory, so labels may overlap */
    pool_t pool;
} slots_t;

/* Lays the problem out with no label shown. slots_scale must follow before a sweep. */
bool slots_open(slots_t *slots, const problem_t *problem, const kernels_t *kernels);
void slots_free(slots_t *slots);

/* Gains have 16 bits, so they hold values only within some range. This sets the value of one step of gain,
 * and counts all gains afresh. A label too heavy for the range can then displace light ones and move, but not
 * be displaced. */
void slots_scale(slots_t *slots, double step);

/* Shows exactly the labels of a choice that obeys the rule. */
void slots_show(slots_t *slots, const position_t *choice);

static inline position_t slots_position(const slots_t *slots, point_t point) {
    uint32_t slot = slots->tile.point[point].shown;
    return slot == NO_SLOT ? HIDDEN : (position_t)(slot - slots->first_slot[point]);
}

/* Whether the gains that the kernels maintain equal a recount on the graph, and no labels overlap. */
bool slots_match_recount(const slots_t *slots, double step);
