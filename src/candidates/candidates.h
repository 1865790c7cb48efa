/* A scene's candidates: where each label may stand, and which of those positions are open to it. */
#pragma once

#include "scene/scene.h"

/* Either `boxes` lists every candidate, or they are made from `sites` when needed. Both are the scene's. */
typedef struct {
    uint32_t points;
    const box_t *boxes;
    const candidate_t *first_box; /* per point, and one more */
    const site_t *sites;
    uint32_t positions;    /* of each site: NE, NW, SE, SW, E, W, N, S, and then sliding ones */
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
void candidates_free(candidates_t *candidates);

/* Why a point has no usable position; FLAW_NONE if it has one. */
flaw_t candidates_flaw(const candidates_t *candidates, const scene_t *scene, point_t point);

static inline uint32_t candidates_count(const candidates_t *candidates, point_t point) {
    if (!candidates->boxes) return candidates->positions;
    return candidates->first_box[point + 1] - candidates->first_box[point];
}

box_t candidates_box(const candidates_t *candidates, point_t point, position_t position);

/* The box within which no other label's may reach: grown by half the padding. */
static inline box_t candidates_padded(const candidates_t *candidates, point_t point, position_t position) {
    return box_grow(candidates_box(candidates, point, position), candidates->padding / 2);
}

/* A symbol gets twice a label's padding, so that it is plainly nearer to its own label than to any other. */
static inline box_t candidates_padded_symbol(const candidates_t *candidates, point_t point) {
    site_t site = candidates->sites[point];
    return box_grow(box_around(site.x, site.y), candidates->symbol / 2 + candidates->padding);
}

/* Points on the very same spot share one symbol. */
static inline bool candidates_symbols_count(const candidates_t *candidates, point_t a, point_t b) {
    return candidates->symbols_conflict && (candidates->sites[a].x != candidates->sites[b].x ||
                                            candidates->sites[a].y != candidates->sites[b].y);
}

/* Whether two labels conflict, as conflicts_build would find. */
bool candidates_conflict(const candidates_t *candidates, point_t a, position_t of_a, point_t b,
                         position_t of_b);

/* Around the padded boxes at these positions, and the symbol that comes with them. */
box_t candidates_hull(const candidates_t *candidates, point_t point, mask_t positions);

/* Ties stored labelings to a map whose conflicts are too many to list. It is part of the file formats, and
 * may never change. `number` is as for graph_fingerprint. */
uint64_t candidates_fingerprint(const candidates_t *candidates, const uint32_t *number);

/* Like graph_fingerprint_terms, for a part of a map whose points count from `first`. */
uint64_t candidates_fingerprint_terms(const candidates_t *candidates, const uint32_t *number, uint32_t first);
