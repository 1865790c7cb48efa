/* The positions that a label may take around its site. The *standard* ones are NE, NW, SE, SW, E, W, N and S,
 * then 24 that slide between those, and last the centre. A site has the first few, or a list that the user
 * has named. A position_t counts among those of the site. */
#pragma once

#include "model/graph.h"

enum { NAMED_POSITIONS = 8, USUAL_POSITIONS = 32, CENTRE = USUAL_POSITIONS };

typedef struct {
    uint32_t count;
    bool is_list;
    position_t listed[NAMED_POSITIONS + 1]; /* standard positions, best first */
} positions_t;

/* As --positions has them. */
bool positions_parse(positions_t *positions, const char *text, fault_t *fault);

/* The first `count` standard positions, if `given` has none. */
static inline positions_t positions_or_first(positions_t given, uint32_t count) {
    return given.count ? given : (positions_t){.count = count};
}

static inline position_t positions_standard(const positions_t *positions, position_t position) {
    if (!positions->is_list) return position;
    return position < positions->count ? positions->listed[position] : HIDDEN;
}

/* The inverse; HIDDEN if the list does not have it. */
position_t positions_find(const positions_t *positions, position_t standard);

/* Of a standard position; NULL if it has only a number. */
const char *position_name(position_t standard);

/* The standard position of that name, in any letter case; else HIDDEN. */
position_t position_named(const char *text);

/* By its number, from 1 to `count`; else HIDDEN. */
position_t position_numbered(const char *text, uint32_t count);
