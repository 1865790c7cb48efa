/* The maximal cliques of the conflict graph's usable candidates, with the edges within a point counted too.
 */
#pragma once

#include "base/control.h"
#include "model/problem.h"

typedef struct {
    point_t point;
    position_t position;
} member_t;

/* Members come point by point, in rising order. Returns false to end the search. */
typedef bool clique_fn(void *user, const member_t *members, uint32_t count);

/* Visits each that has more than one point. A graph may have exponentially many, so a candidate whose
 * neighbourhood takes too long gets cliques that merely cover its edges. Either way every conflict is in some
 * clique, unless the control expires. Returns false if memory ran out or `visit` did so. */
bool cliques_visit(const problem_t *problem, const control_t *control, clique_fn *visit, void *user);
