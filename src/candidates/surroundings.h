/* Making shapes: labels at a distance, or stacked, that keep clear of all that is drawn anyway. */
#pragma once

#include "candidates/candidates.h"
#include "candidates/clearance.h"
#include "model/problem.h"

typedef struct {
    const scene_t *scene;
    candidates_t usual; /* the scene's usual boxes, with no `usable` */
    piece_index_t obstacles, symbols;
    piece_index_t avoided;      /* outlines that labels would rather not cross */
    piece_index_t merged_lines; /* of the lines that are labelled */
} surroundings_t;

/* surroundings_free follows, even after a failure. */
bool surroundings_open(surroundings_t *surroundings, const scene_t *scene, int threads);
bool surroundings_open_without_dots(surroundings_t *surroundings, const scene_t *scene, int threads);
void surroundings_free(surroundings_t *surroundings);

/* Whether a site has a dot whatever becomes of its label, so that all labels keep off it. */
bool dot_is_always_drawn(const scene_t *scene, point_t point);

/* Whether a shape keeps within the frame, and off dots and obstacles. */
bool surroundings_are_clear(const surroundings_t *surroundings, point_t point, const label_shape_t *shape);

/* Those of a point's usual positions that are so, and that its pin allows. */
mask_t surroundings_usable_positions(const surroundings_t *surroundings, point_t point);

/* The same as surroundings_are_clear for its leader too, and by the rules of sides.h. It sets the shape's
 * cost. */
bool surroundings_admit(const surroundings_t *surroundings, point_t point, label_shape_t *shape);

static inline uint8_t cost_rounded(double cost) {
    return (uint8_t)fmin(cost, COST_UNIT - 1);
}

label_shape_t label_shape_usual(const surroundings_t *surroundings, point_t point, position_t position,
                                bool stacked);

/* With a leader of this length. `turn` goes from 0 to 1 once round the site. */
label_shape_t label_shape_at(const surroundings_t *surroundings, point_t point, double turn, double distance,
                             bool stacked);

/* A shorter one would not be seen. */
double shortest_leader(const surroundings_t *surroundings, point_t point);

/* Writes up to MAX_POSITIONS shapes for a point, and which of them are usable. Returns how many. Called from
 * several threads. */
typedef uint32_t shapes_fn(const void *user, point_t point, label_shape_t *shapes, mask_t *usable);

/* Makes candidates of them, for each point without a flaw. candidates_free follows, even after a failure. */
bool candidates_list(candidates_t *candidates, const surroundings_t *surroundings, shapes_fn *fill,
                     const void *user, int threads);
