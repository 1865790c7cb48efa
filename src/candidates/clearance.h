/* Whether a box is clear of what is drawn on the page: obstacles, or the symbols of all points. */
#pragma once

#include "geometry/boxtree.h"
#include "geometry/segment.h"
#include "scene/scene.h"

/* A side of a shape, or a symbol. */
typedef struct {
    vertex_t from, to;
    double reach; /* a symbol's half size */
    int winding;  /* a polygon's side: 1 if its inside lies to the left, -1 if to the right */
} piece_t;

/* {0} obstructs nothing. */
typedef struct {
    piece_t *pieces;
    uint32_t count;
    bool has_areas;
    boxtree_t tree;
    pool_t pool;
} piece_index_t;

/* piece_index_free follows, even after a failure. */
bool piece_index_of_obstacles(piece_index_t *index, const scene_t *scene, int threads);
bool piece_index_of_symbols(piece_index_t *index, const scene_t *scene, int threads);
void piece_index_free(piece_index_t *index);

/* Whether a piece comes within `margin` of the box, or the box lies in an area. */
bool piece_index_obstructs(const piece_index_t *index, box_t box, double margin);

/* How many symbols a leader runs over, apart from those at its start; at least `most` if it crosses an area.
 * It stops counting there. */
uint32_t piece_index_crossings(const piece_index_t *index, segment_t leader, uint32_t most);

/* Whether a symbol on another spot is as near to the box as `own` is. */
bool piece_index_has_nearer(const piece_index_t *index, box_t box, vertex_t own);
