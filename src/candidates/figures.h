/* Making figures: labels at a distance, or stacked, that keep clear of all that is drawn anyway. */
#pragma once

#include "candidates/candidates.h"
#include "candidates/clearance.h"
#include "model/problem.h"

typedef struct {
    const scene_t *scene;
    candidates_t usual; /* the scene's usual boxes, with no `usable` */
    piece_index_t obstacles, symbols;
    piece_index_t avoided; /* outlines that labels would rather not cross */
    piece_index_t courses; /* of the lines that are labelled */
} surroundings_t;

/* surroundings_free follows, even after a failure. */
bool surroundings_open(surroundings_t *surroundings, const scene_t *scene, int threads);
void surroundings_free(surroundings_t *surroundings);

bool surroundings_admit_box(const surroundings_t *surroundings, point_t point, box_t box);

/* The same for a figure and its leader, and sets its cost. */
bool surroundings_admit(const surroundings_t *surroundings, point_t point, figure_t *figure);

static inline uint8_t figure_cost(double cost) {
    return (uint8_t)fmin(cost, COST_UNIT - 1);
}

figure_t figure_usual(const surroundings_t *surroundings, point_t point, position_t position, bool stacked);

/* With a leader of this length. `turn` goes from 0 to 1 once round the site. */
figure_t figure_at(const surroundings_t *surroundings, point_t point, double turn, double distance,
                   bool stacked);

/* The same figure with a leader of another length. */
figure_t figure_moved(const surroundings_t *surroundings, point_t point, figure_t figure, double distance);

/* A shorter one would not be seen. */
double figure_shortest_leader(const surroundings_t *surroundings, point_t point);

/* Writes up to MAX_POSITIONS figures for a point, and which of them are usable. Returns how many. Called from
 * several threads. */
typedef uint32_t figures_fn(const void *user, point_t point, figure_t *figures, mask_t *usable);

/* Makes candidates of them, for each point without a flaw. candidates_free follows, even after a failure. */
bool figures_list(candidates_t *candidates, const surroundings_t *surroundings, figures_fn *fill,
                  const void *user, int threads);
