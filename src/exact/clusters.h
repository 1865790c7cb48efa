/* The subproblems of the Lagrangean decomposition: Mauri, Ribeiro and Lorena's (14) to (19). */
#pragma once

#include "exact/formulation.h"
#include "exact/prover.h"

/* Its columns name the reduced problem's points. Those of other clusters' points are copies. */
typedef struct {
    mip_t mip;
    uint32_t component;
    uint32_t first_column; /* in the numbering of all clusters' columns */
} copy_cluster_t;

/* A column that must equal another: the relaxed constraints (11) and (12). */
typedef struct {
    uint32_t copy, original, component;
} tie_t;

typedef struct {
    copy_cluster_t *cluster;
    uint32_t *cluster_of; /* per point */
    uint32_t count, columns;
    tie_t *tie; /* malloc'd */
    size_t ties, tie_room;
    pool_t pool;
} clusters_t;

/* Collective. Divides the reduced problem into about `wanted` clusters, none of which spans two components.
 * clusters_free follows, even after a failure. */
bool clusters_build(clusters_t *clusters, prover_t *prover, uint32_t wanted, formulation_t formulation);
void clusters_free(clusters_t *clusters);
