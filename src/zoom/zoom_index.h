/* A web map's labels at all levels, in a k-d tree. There is no conflict graph: at the first levels every
 * point is near every other, but only a few labels are shown near any of them, and the tree finds those.
 *
 * An index has either the whole map or one tile of it. A tile also has *ghosts*: copies of the labels of
 * other tiles that its own could meet. It reads them, and only their owners change them. */
#pragma once

#include "base/context.h"
#include "candidates/candidates.h"
#include "zoom/tree.h"

#define NO_SPOT UINT32_MAX
#define EVERYWHERE ((box_t){-INFINITY, -INFINITY, INFINITY, INFINITY})

/* A point that may get a label. */
typedef struct {
    site_t site; /* its place at level 0, and its label's size */
    box_t box;   /* of its label, if that is shown: see spot_box */
    double priority;
    int64_t weight;
    uint32_t turn; /* at equal priority the higher goes first: by weight, then the smaller label */
    point_t point;
    float symbol; /* half the side of its padded symbol; 0 if symbols do not conflict */
    position_t position;
    uint8_t usable;
    level_t floor; /* the first level that it may have: before it, it would reach round the world */
    bool required;
} spot_t;

typedef struct {
    uint32_t spot;
    level_t level;
    position_t position;
} zoom_label_t;

/* What all tiles of a map have in common. */
typedef struct {
    level_t first, never; /* `never` is one past the last level */
    bool ranked;          /* there are priorities */
    bool has_required;
    double margin; /* the most by which a label or its symbol reaches further from its point than its size */
    vertex_t largest; /* width and height of any label */
} zoom_rules_t;

/* Arrays are per point. Those from `weight` on may be NULL. */
typedef struct {
    const candidates_t *candidates; /* its sites have the sizes of the labels */
    const vertex_t *origin;         /* in degrees; NULL if the sites have the places at level 0 */
    const int64_t *weight;
    const double *priority;
    const bool *required;
    const uint64_t *number; /* in the input */
} zoom_points_t;

/* A tree of some ghosts. */
typedef struct {
    tree_t tree;
    uint32_t *spot_at; /* per place */
} ghost_tree_t;

enum { GHOST_TREES = 2 }; /* the old ones and the recent: see ghosts.c */

typedef struct {
    const candidates_t *candidates;
    zoom_rules_t rules;
    bool required_only; /* for now, the others stay hidden */
    box_t room;         /* no point of another tile lies within it, from any side of the date line */
    uint32_t count;     /* of its own spots; the ghosts follow them in the next two arrays */
    spot_t *spots;      /* this and the next are malloc'd */
    level_t *level;     /* per spot: from which it is shown */
    size_t spot_room;   /* of those two */
    uint8_t *touched;   /* per own spot of a tile, else NULL: 1 if its label may have changed */
    uint32_t *spot_of;  /* per point, or NO_SPOT */
    tree_t tree;        /* its places are the own spots */
    ghost_tree_t ghost_trees[GHOST_TREES];
    pool_t pool;
} zoom_index_t;

/* Where the point is at level 0. */
vertex_t zoom_place(const zoom_points_t *points, point_t point);

/* For these points alone. */
zoom_rules_t zoom_rules_for(const zoom_points_t *points, zoom_t zoom);

/* Whether the point's label is no wider than the world is at this level. */
bool zoom_fits_world(const candidates_t *candidates, point_t point, level_t level);

/* Whether the point gets a spot. */
bool zoom_may_label(const zoom_rules_t *rules, const candidates_t *candidates, point_t point);

/* With every label hidden. The candidates outlive it. zoom_index_free is safe after a failure, and on {0}. */
bool zoom_index_build(zoom_index_t *zoom_index, const zoom_points_t *points, zoom_rules_t rules, int threads);

/* The same with these labels. */
bool zoom_index_of_placed(zoom_index_t *zoom_index, const zoom_points_t *points, zoom_t zoom,
                          const placed_t *placed, int threads);

typedef struct {
    const point_t *points; /* each may have a label */
    uint32_t count;
    box_t room;
} zoom_tile_t;

/* The same for one tile. It gets no `spot_of`. */
bool zoom_index_build_tile(zoom_index_t *zoom_index, const zoom_points_t *points, zoom_rules_t rules,
                           const zoom_tile_t *tile, int threads);
void zoom_index_free(zoom_index_t *zoom_index);

/* Makes room for so many spots, with the ghosts. */
bool zoom_index_reserve(zoom_index_t *zoom_index, size_t spots);

static inline double level_scale(unsigned level) {
    return (double)(1U << level);
}

/* Holds the place of every spot whose label could meet that of this site, from this level on. */
static inline box_t zoom_reach(const zoom_rules_t *rules, site_t site, level_t level) {
    double across = (site.width + rules->largest.x + 2 * rules->margin) / level_scale(level);
    double upward = (site.height + rules->largest.y + 2 * rules->margin) / level_scale(level);
    return (box_t){site.x - across, site.y - upward, site.x + across, site.y + upward};
}

static inline bool spot_is_ghost(const zoom_index_t *zoom_index, uint32_t spot) {
    return spot >= zoom_index->count;
}

/* A required label is higher than all others. */
static inline bool spot_is_higher(const spot_t *spot, const spot_t *other) {
    return spot->required != other->required ? spot->required : spot->priority > other->priority;
}

/* The order in which spots are tried. */
static inline bool spot_goes_before(const spot_t *spot, const spot_t *other) {
    return spot_is_higher(spot, other) || (!spot_is_higher(other, spot) && spot->turn > other->turn);
}

/* A label's padded box, relative to its point. */
static inline box_t spot_box(const zoom_index_t *zoom_index, const spot_t *spot, position_t position) {
    site_t site = {0, 0, spot->site.width, spot->site.height};
    return box_grow(candidates_usual_box(zoom_index->candidates, spot->point, site, position),
                    zoom_index->candidates->padding / 2);
}

/* For an own spot. `top` is as for tree_set_scale. */
static inline void zoom_index_put(zoom_index_t *zoom_index, zoom_label_t label, uint32_t top) {
    spot_t *spot = zoom_index->spots + label.spot;
    zoom_index->level[label.spot] = label.level;
    spot->position = label.position;
    if (label.position != HIDDEN) spot->box = spot_box(zoom_index, spot, label.position);
    if (zoom_index->touched) zoom_index->touched[label.spot] = 1;
    tree_set_scale(&zoom_index->tree, label.spot, (float)level_scale(label.level), top);
}

/* The sum, over the levels, of the weights of its own labels that are shown. */
int64_t zoom_index_value(const zoom_index_t *zoom_index);
