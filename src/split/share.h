/* Some points of a large map, in the order of the input: the rows that a rank has read, which are its *home*;
 * the points that it was dealt; or an *excerpt* of either, which is copied out for one tile. */
#pragma once

#include "geometry/mercator.h"
#include "scene/scene.h"

/* Arrays are per point, and NULL where they say nothing. */
typedef struct {
    scene_t scene; /* it has sites, and owns only what is in its pool */
    uint8_t *open; /* the positions that frame, obstacles, dots and pins leave: see share_open_positions */
    position_t *choice;
    level_t *level; /* of a web map's label */
    uint8_t *marks; /* bits, as below */
} share_t;

enum {
    MARK_EDITED = 1, /* the label is not as its earlier placements have it */
    MARK_HELD = 2    /* no edit is near it */
};

/* With the arrays of the scene, which outlives it. share_free is safe on {0}. */
share_t share_of_scene(const scene_t *scene);
void share_free(share_t *share);

/* The arrays that go with a point wherever it is copied to. */
enum { SHARE_COLUMNS = 13 };
typedef struct {
    char *items; /* may be NULL */
    size_t size; /* of one */
} share_column_t;
void share_list_columns(const share_t *share, share_column_t columns[SHARE_COLUMNS]);

/* What a share is like, apart from its points. It has no pointers, and so can be sent. */
typedef struct {
    layout_t layout;
    box_t frame;
    zoom_t zoom;
    bool framed;
    bool has_column[SHARE_COLUMNS];
} share_form_t;
share_form_t share_form(const share_t *share);

/* With room for so many points. It borrows the path and the obstacles of `like`. share_free follows, even
 * after a failure. */
bool share_make(share_t *share, const share_form_t *form, const scene_t *like, size_t points);

/* Copies the items of some points, one after another. */
void share_column_gather(char *to, share_column_t from, const point_t *points, size_t count);

/* Makes an excerpt, in the order of `points`. Those and `from` outlive it. share_free follows, even after a
 * failure. */
bool share_excerpt(share_t *excerpt, const share_t *from, const point_t *points, uint32_t count);

/* A mask takes only the bytes that the map's positions need. */
static inline size_t share_mask_size(const layout_t *layout) {
    return (layout->positions.count + 7U) / 8;
}

static inline mask_t share_open_positions(const share_t *share, point_t point) {
    size_t size = share_mask_size(&share->scene.layout);
    mask_t mask = 0;
    for (size_t i = 0; i < size; i++) mask |= (mask_t)share->open[point * size + i] << 8 * i;
    return mask;
}

static inline void share_set_open_positions(share_t *share, point_t point, mask_t mask) {
    size_t size = share_mask_size(&share->scene.layout);
    for (size_t i = 0; i < size; i++) share->open[point * size + i] = (uint8_t)(mask >> 8 * i);
}

/* Where a point is among the tiles. On a web map that is its place at level 0. */
static inline vertex_t share_place(const share_t *share, point_t point) {
    const scene_t *scene = &share->scene;
    return scene->page.zoom.on ? mercator_project(scene->coordinates.origin[point]) : scene_dot(scene, point);
}

/* How far from its point a label or its dot can conflict with anything, along each axis, or a little more. */
static inline vertex_t share_reach(const share_t *share, point_t point) {
    const scene_t *scene = &share->scene;
    site_t site = scene->sites[point];
    double symbol = scene_symbol(scene, point);
    double gap = symbol > scene->layout.offset ? symbol : scene->layout.offset;
    gap += scene->layout.padding + scene->layout.distinct / 2;
    double rounding = 1e-14 * (fabs(site.x) + fabs(site.y) + site.width + site.height + gap);
    return (vertex_t){site.width + gap + rounding, site.height + gap + rounding};
}

static inline box_t box_within(vertex_t at, vertex_t distance) {
    return (box_t){at.x - distance.x, at.y - distance.y, at.x + distance.x, at.y + distance.y};
}

/* Two points can conflict only if these boxes overlap. */
static inline box_t share_hull(const share_t *share, point_t point) {
    return box_within(scene_dot(&share->scene, point), share_reach(share, point));
}
