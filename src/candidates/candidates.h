/* A scene's candidates: where each label may stand, and which of those positions are open to it. */
#pragma once

#include "geometry/ribbon.h"
#include "labels/placed.h"
#include "scene/scene.h"

#define LEADER_CLEARANCE 0.5 /* from other labels, besides half their padding */

/* Either `boxes` lists every candidate, or they are made from `sites` when needed. With leaders, layers or
 * wrapped text there are both, and `shapes` says more of each box. */
typedef struct {
    uint32_t points;
    const box_t *boxes;
    const candidate_t *first_box; /* per point, and one more */
    const site_t *sites;
    const label_shape_t *shapes;
    const feature_part_t *feature_parts; /* of a layered scene, else NULL: each layer has its own distances,
                                            in place of these */
    bool has_leaders;
    bool lie_along_curve;  /* the points are those of a tile, and in the order of a space-filling curve */
    const uint32_t *name;  /* per point, or NULL: the same for equal texts, and 0 for one that no other has */
    double distinct;       /* the least gap between those */
    const float *symbols;  /* per point, or NULL: in place of `symbol` */
    bool offset_follows;   /* the offset is then three quarters of the point's symbol */
    positions_t positions; /* of each site */
    double offset;         /* from a point to its label */
    double padding;        /* the least gap between two labels */
    double symbol;         /* the size of a point's symbol, which its label keeps off */
    bool symbols_conflict; /* a symbol is drawn with its label, so other labels and symbols must keep off it
                              too */
    const mask_t *usable;  /* per point: its positions within the frame, clear of obstacles, and as pinned */
    pool_t pool;
} candidates_t;

/* The scene has geometry, and outlives them. candidates_free is safe after a failure, and on {0}. */
bool candidates_generate(candidates_t *candidates, const scene_t *scene, int threads);
/* The same for only the labels that are hidden, in a scene with leaders. */
bool candidates_generate_for_hidden(candidates_t *candidates, const scene_t *scene, const placed_t *placed,
                                    int threads);
void candidates_free(candidates_t *candidates);

/* Only the usual boxes, or the given ones, with no `usable`. They own nothing. */
candidates_t candidates_usual(const scene_t *scene);

/* What the report charges a label that moves freely, for its leader and for stacking. */
uint8_t free_label_cost(const scene_t *scene, point_t point, const label_shape_t *shape);

/* Why a point has no usable position; FLAW_NONE if it has one. Of candidates with no `usable`, ask only for a
 * point that has none. */
flaw_t candidates_flaw(const candidates_t *candidates, const scene_t *scene, point_t point);

static inline uint32_t candidates_count(const candidates_t *candidates, point_t point) {
    if (!candidates->boxes) return candidates->positions.count;
    return candidates->first_box[point + 1] - candidates->first_box[point];
}

static inline double candidates_symbol(const candidates_t *candidates, point_t point) {
    return candidates->symbols ? candidates->symbols[point] : candidates->symbol;
}

static inline const layout_t *candidates_layer_layout(const candidates_t *candidates, point_t point) {
    return &candidates->feature_parts[point].layer->scene.layout;
}

static inline double candidates_padding(const candidates_t *candidates, point_t point) {
    return candidates->feature_parts ? candidates_layer_layout(candidates, point)->padding
                                     : candidates->padding;
}

static inline double candidates_distinct(const candidates_t *candidates, point_t point) {
    return candidates->feature_parts ? candidates_layer_layout(candidates, point)->distinct
                                     : candidates->distinct;
}

/* Whether some of the point's shapes may have ribbons. */
static inline bool candidates_may_turn(const candidates_t *candidates, point_t point) {
    return candidates->feature_parts &&
           kind_traits[candidates->feature_parts[point].kind].labels != SHAPE_POINT;
}

/* A shape for any candidate. */
label_shape_t candidates_shape(const candidates_t *candidates, point_t point, position_t position);

static inline segment_t candidates_leader(const candidates_t *candidates, point_t point, box_t box) {
    vertex_t dot = {candidates->sites[point].x, candidates->sites[point].y};
    return (segment_t){dot, box_nearest(box, dot)};
}

/* One of the usual boxes, for a label with the size of `site`. */
box_t candidates_usual_box(const candidates_t *candidates, point_t point, site_t site, position_t position);

/* The same for a label that may have a leader. Its symbol is round, and it keeps the same gap from the rim of
 * a large one as from that of a dot. */
box_t candidates_rim_box(const candidates_t *candidates, point_t point, site_t site, position_t position);
/* The distance of those boxes from the point. */
double candidates_rim_offset(const candidates_t *candidates, point_t point);

/* The first eight usual boxes, padded, for a scene without layers. */
void candidates_named_boxes(const candidates_t *candidates, point_t point, site_t site,
                            box_octet_t *restrict boxes);

box_t candidates_box(const candidates_t *candidates, point_t point, position_t position);

/* The box within which no other label's may reach: grown by half the padding. */
static inline box_t candidates_padded(const candidates_t *candidates, point_t point, position_t position) {
    return box_grow(candidates_box(candidates, point, position), candidates_padding(candidates, point) / 2);
}

/* A symbol gets twice a label's padding, so that it is plainly nearer to its own label than to any other.
 * BOX_EMPTY for a point of a layered scene that has no symbol which comes and goes with its label. */
static inline box_t candidates_padded_symbol(const candidates_t *candidates, point_t point) {
    site_t site = candidates->sites[point];
    if (candidates->feature_parts &&
        (!(candidates->symbols[point] > 0) || layout_keeps_dots(candidates_layer_layout(candidates, point))))
        return BOX_EMPTY;
    return box_grow(box_around(site.x, site.y),
                    candidates_symbol(candidates, point) / 2 + candidates_padding(candidates, point));
}

/* Points on the very same spot share one symbol. */
static inline bool candidates_symbols_count(const candidates_t *candidates, point_t a, point_t b) {
    return candidates->symbols_conflict && (candidates->sites[a].x != candidates->sites[b].x ||
                                            candidates->sites[a].y != candidates->sites[b].y);
}

/* Whether two labels conflict, as conflicts_build would find. */
bool candidates_conflict(const candidates_t *candidates, point_t a, position_t of_a, point_t b,
                         position_t of_b);

/* The same for shapes, which need not be candidates. */
bool label_shapes_conflict(const candidates_t *candidates, point_t a, const label_shape_t *of_a, point_t b,
                           const label_shape_t *of_b);
box_t label_shape_hull(const candidates_t *candidates, point_t point, const label_shape_t *shape);

/* Leaders from one spot only share that. */
static inline bool leaders_may_cross(segment_t a, segment_t b) {
    return (a.from.x != b.from.x || a.from.y != b.from.y) && segments_straddle(a, b);
}

static inline bool candidates_share_name(const candidates_t *candidates, point_t a, point_t b) {
    return candidates->name && candidates->name[a] && candidates->name[a] == candidates->name[b];
}

/* Around the padded boxes at these positions, and all that comes with them: symbol, leaders, and the room
 * that an equal name must leave. */
box_t candidates_hull(const candidates_t *candidates, point_t point, mask_t positions);

/* Ties stored labelings to a map whose conflicts are too many to list. It is part of the file formats, and
 * may never change. `number` is as for graph_fingerprint. */
uint64_t candidates_fingerprint(const candidates_t *candidates, const uint32_t *number);

/* It is rng_mix of the number of points, plus a term for each. This sums those of a part of a map, whose
 * points count from `first`. */
uint64_t candidates_fingerprint_terms(const candidates_t *candidates, const uint32_t *number, uint64_t first);
