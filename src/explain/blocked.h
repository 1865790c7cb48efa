/* The column blocked_by, for a map whose labels were explained elsewhere. Only points that have a text take
 * up room. */
#pragma once

#include "model/graph.h"

/* Starts as {0}. */
typedef struct {
    uint32_t *first;   /* per group of points, and two more: into the next two arrays */
    uint8_t *place;    /* of the point in its group */
    const char **text; /* borrowed */
    pool_t pool;
} blocked_t;

/* Building: blocked_open; blocked_count for each point that has a text; blocked_make_room; and blocked_add
 * for each of those. blocked_free follows, even after a failure. */
bool blocked_open(blocked_t *blocked, uint32_t points);
void blocked_count(blocked_t *blocked, point_t point);
bool blocked_make_room(blocked_t *blocked, uint32_t points);
void blocked_add(blocked_t *blocked, point_t point, const char *text);
void blocked_free(blocked_t *blocked);

/* "" if it has none. */
const char *blocked_text(const blocked_t *blocked, point_t point);
