/* One tile while it is searched: its own labels, and the shown labels that they may meet. Only shown shapes
 * are kept, with their hulls in blocks for the vector kernel. There is no conflict graph. */
#pragma once

#include "geometric/tiling.h"

#define NOT_SHOWN UINT32_MAX

typedef struct {
    board_label_t *label;
    double worth; /* that hiding it would lose, with what it gained by waiting; infinite unless it yields */
    float pair_costs;  /* with its neighbours, when they were last counted */
    uint32_t slot;     /* among the window's shown shapes, or NOT_SHOWN */
    uint32_t waits_at; /* in the window's `waiting`, or NOT_SHOWN */
    bool own;          /* it is the tile's, and may move */
    bool yields;       /* it may be hidden to make room */
} member_t;

typedef struct {
    label_shape_t shape;
    box_t padded;
    segment_t leader; /* if it has one */
    double radius;    /* of its dot */
    uint32_t member;
    bool plain;
} shown_shape_t;

/* Starts with its first two members, and serves one thread for tile after tile. pool_release follows. */
typedef struct {
    const board_t *board;
    const kernels_t *kernels;
    vertex_t origin;   /* of the hulls, which are floats */
    member_t *members; /* the own ones first */
    uint32_t *waiting; /* own members that are hidden, and have candidates */
    shown_shape_t *shown;
    occupant_t *occupants; /* per slot */
    hull_block_t *hulls;   /* per slot */
    uint32_t *near;        /* room for slots */
    uint32_t member_count, own_count, waiting_count, shown_count;
    size_t room;
    pool_t pool;
} window_t;

/* The tile's labels of at most this role are its own. With `all_yield`, labels of other tiles may be hidden
 * too, and then no other window may be in use. Returns false if memory runs out. */
bool window_load(window_t *window, const tiling_t *tiling, uint32_t tile, role_t role, bool all_yield);
/* Writes what has changed to the board's placed labels. */
void window_store(const window_t *window);

/* Sets what a member has gained by waiting. */
static inline void member_set_waited(member_t *member, float waited) {
    member->label->waited = waited;
    member->worth = member->label->worth * (1 + waited);
}

void window_show(window_t *window, uint32_t member, const label_shape_t *shape, double cost,
                 double pair_costs);
void window_hide(window_t *window, uint32_t member);

enum { MOST_IN_THE_WAY = 8 };

/* What a member would meet with a shape. */
typedef struct {
    uint32_t count, in_the_way[MOST_IN_THE_WAY + 1]; /* members */
    double worth;                                    /* of those */
    uint32_t near_count;                             /* of the window's `near` slots */
    shown_shape_t shape;
} encounter_t;

/* Finds the labels in the way. Returns false as soon as one of them does not yield, or they are worth more
 * than `most_worth`; the last that it lists is then that one. */
bool window_meet(window_t *window, uint32_t member, const label_shape_t *shape, double most_worth,
                 encounter_t *encounter);

/* After window_meet has returned true: the costs with the neighbours that are not in the way. */
double window_pair_costs(const window_t *window, const encounter_t *encounter);

/* All that a shown member costs where it stands. */
double window_cost_of(window_t *window, uint32_t member);

/* The member's best place by the kernel's estimate, or NO_PLACE. `search` comes with its blocks, shift, noise
 * and the terms of the energy. */
uint32_t window_best_place(window_t *window, uint32_t member, place_search_t *search);
