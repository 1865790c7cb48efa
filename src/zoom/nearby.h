/* Finding the spots whose labels could meet a spot's, also across the date line. */
#pragma once

#include "zoom/zoom_index.h"

typedef struct {
    uint32_t spot;
    vertex_t step; /* to it, at level 0 */
} nearby_t;

/* Starts as {0}, and nearby_free follows. `failed` stays set once memory has run out. */
typedef struct {
    nearby_t *items;
    uint32_t *numbers; /* of nodes, during a search */
    size_t count, room, number_room;
    bool failed;
} nearby_list_t;

/* Which spots are wanted, and at which level each must be near. None counts before the level of the search.
 */
typedef enum {
    NEARBY_SHOWN,   /* the labels, each at its own level; from the root, also the ghosts */
    NEARBY_EARLY,   /* the same, but only those that are shown at the level of the search */
    NEARBY_HOPEFUL, /* those that are hidden at the level of the search, each at the level before its own;
                       none at all if they are a crowd */
    NEARBY_LEAVES   /* all, at the level of the search; but listed are their nodes of tier 1, with no step */
} nearby_kind_t;

/* Searches below `node`, and leaves out the spot itself. It may list a near miss. `level` is at least the
 * spot's floor. */
void nearby_find(nearby_list_t *list, const zoom_index_t *zoom_index, tree_node_t node, uint32_t spot,
                 level_t level, nearby_kind_t kind);
void nearby_free(nearby_list_t *list);
