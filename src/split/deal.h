/* Deals a map's points from the ranks that read them, their homes, to the territories, and labels back.
 * Every function here is collective. */
#pragma once

#include "split/partition.h"
#include "split/territory.h"

/* The rows that this rank read. */
typedef struct {
    const candidates_t *candidates;
    const double *weight; /* or NULL */
    uint32_t first;       /* the place in the input of its first point */
} home_t;

typedef struct {
    territory_t territory; /* its problem has a graph and usable positions, and nothing more yet */
    uint32_t *number;      /* per point: its place in the input */
    uint32_t *home;        /* per point: a rank */
    double *weight;        /* per point, or NULL */
    point_t first, end;    /* its own points */
} dealt_t;

/* territory_free follows, even after a failure. */
bool deal_points(dealt_t *dealt, const partition_t *partition, const home_t *home, cluster_t *cluster,
                 const context_t *context);

/* Writes the labels of this rank's rows. */
bool deal_labels_home(const dealt_t *dealt, uint32_t first, position_t *choice, fault_t *fault);
