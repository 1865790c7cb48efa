/* Finds the points of one task in a territory: see schedule.h. What it finds follows from the map alone, and
 * not from which other points the rank holds. */
#pragma once

#include "split/territory.h"

/* A round's tasks. A point with LABEL_IN_TASK is in that of the tile which holds its dot, moved by `shift`.
 */
typedef struct {
    const territory_t *territory;
    const bool *has_member; /* per patch: whether any of its points is in a task */
    vertex_t shift;
    bool is_blind;
} tasks_t;

/* Starts as {0}, and keeps its memory from one task to the next. */
typedef struct {
    slot_t *slots; /* malloc'd, as are the hulls */
    box_t *hulls;
    uint32_t count;
    size_t slot_room, hull_room;
} slot_list_t;

typedef struct {
    slot_list_t points; /* those that may move, and then the fixed labels that are in their way */
    uint32_t movers;
    slot_list_t patches, others, earlier; /* room to work in */
} tile_task_t;

bool tile_task_find(tile_task_t *task, const tasks_t *tasks, uint32_t tile);
void tile_task_free(tile_task_t *task);
