/* The extended weighted struction of Gellner, Lamm, Schulz, Strash and Zaválnij (2021).
 *
 * Within a vertex and its neighbours, a best set takes the vertex, or else an independent set of neighbours
 * that is heavier. So they can all give way to a clique with a vertex for each such *option*, which weighs
 * what it gains over the centre. Here options that another one dominates are left out, which on maps is most
 * of them. */
#pragma once

#include "shrink/reduced_graph.h"

enum { MOST_SLACK = 128 };

typedef struct struction struction_t; /* room for one thread's work */

struction_t *struction_new(pool_t *pool);

/* Returns whether it was done. It is if the options are no more than the centre's neighbours plus `slack`,
 * and the neighbourhood is not too large to tell. */
bool struction_apply(struction_t *room, reduced_graph_t *reduced, uint32_t centre, uint32_t slack);
