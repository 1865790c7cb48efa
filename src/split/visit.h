/* One pass over a tiled map, outside its search. Each tile is visited with an excerpt of its points and of
 * all that are within their reach. What a visit finds goes to the points' homes. */
#pragma once

#include "split/replies.h"
#include "split/tiled_map.h"

enum { VISIT_SUMS = 6 };

typedef struct {
    share_t excerpt; /* in the order of the input */
    box_t rectangle; /* of the tile */
    int64_t sums[VISIT_SUMS];
    replies_t *replies;
    context_t context; /* of one thread */
} tile_visit_t;

typedef struct {
    bool (*visit)(const void *user, tile_visit_t *visit); /* called from several threads */
    const void *user;
    bool needs_ids;
} visitor_t;

typedef struct {
    int64_t sums[VISIT_SUMS]; /* over all tiles */
    mail_t replies;           /* for this home */
} findings_t;

/* Collective. mail_free follows, even after a failure. */
bool visit_tiles(findings_t *findings, const tiled_map_t *map, const visitor_t *visitor,
                 const context_t *context);

/* Whether a point of the excerpt is the tile's own. */
static inline bool visit_owns(const tile_visit_t *visit, point_t point) {
    return rectangle_holds(visit->rectangle, share_place(&visit->excerpt, point));
}

static inline bool visit_reply(tile_visit_t *visit, point_t point, const void *bytes, size_t size) {
    return replies_add(visit->replies, visit->excerpt.scene.order.source_point[point], bytes, size);
}
