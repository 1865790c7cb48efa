/* Whether a label is clear of what is drawn on the page: obstacles, lines, or the symbols of all points. */
#pragma once

#include "geometry/boxtree.h"
#include "geometry/ribbon.h"
#include "scene/scene.h"

/* A side of a shape, or a symbol. */
typedef struct {
    vertex_t from, to;
    double reach; /* a symbol's half size */
    int winding;  /* a polygon's side: 1 if its inside lies to the left, -1 if to the right */
    point_t feature;
    const layer_t *layer; /* may be NULL */
} piece_t;

/* {0} obstructs nothing. Pieces are added, and then it is built. */
typedef struct {
    piece_t *pieces; /* malloc'd */
    size_t count, room;
    bool has_areas;
    boxtree_t tree;
} piece_index_t;

/* How shapes are added. */
typedef struct {
    const scene_t *scene; /* that has the sizes of their symbols */
    const layer_t *layer; /* may be NULL */
    bool solid;           /* else an area is only its outline */
} piece_source_t;

/* piece_index_free follows, even after a failure. */
bool piece_index_add_shapes(piece_index_t *index, const shapes_t *shapes, shape_range_t range,
                            piece_source_t source);
bool piece_index_add_symbol(piece_index_t *index, vertex_t place, double size);
bool piece_index_build(piece_index_t *index, int threads);
void piece_index_free(piece_index_t *index);

/* Whether a piece comes within `margin` of a label. That is the box, or the ribbon within it if that is not
 * NULL. With an `owner`, only the pieces of its feature count. */
bool piece_index_touches(const piece_index_t *index, box_t box, const ribbon_t *ribbon, double margin,
                         const feature_part_t *owner);

/* Whether the place lies in an area, other than those of the layer `exempt`, which may be NULL. */
bool piece_index_covers(const piece_index_t *index, vertex_t at, const layer_t *exempt);

/* How many symbols a leader runs over, apart from those at its start; at least `most` if it crosses an area
 * that is not exempt. It stops counting there. */
uint32_t piece_index_crossings(const piece_index_t *index, segment_t leader, uint32_t most,
                               const layer_t *exempt);

/* Whether a symbol on another spot is as near to the box as `own` is. */
bool piece_index_has_nearer(const piece_index_t *index, box_t box, vertex_t own);

/* Whether the box covers a part of a symbol on another spot than `own`. */
bool piece_index_covers_other(const piece_index_t *index, box_t box, vertex_t own);
