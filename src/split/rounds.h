/* The search of a split problem. In a round, each tile is a subproblem for the engine. The first round labels
 * every tile blind to the others. Later ones move the borders to and fro, and search the seams or, while time
 * lasts, the whole tiles again. Every function here is collective. */
#pragma once

#include "split/territory.h"

/* The least and the greatest tile within SEAM_REACH links of a point. */
typedef struct {
    uint32_t low, high;
} nearby_tiles_t;

typedef struct {
    territory_t *territory;
    job_t job;     /* its seed is the same on all ranks, and its progress counts rounds */
    bool labelled; /* the territory has a labeling that obeys the rule */
    bool settles;  /* labels are also to end in their preferred positions, as in search/settle.h */
    bool finished, expired;
    double busy_seconds; /* that this rank's threads have searched */

    nearby_tiles_t *nearby;
    uint32_t *task;     /* per point: the tile that searches it in this round, or NO_TILE */
    uint8_t *unsettled; /* per point: it was fixed while a neighbour moved */
    position_t *next;
    point_t *members;
    uint32_t *first_member, *local;
    pool_t pool;
} rounds_t;

/* `rounds` has its first four members. rounds_close follows, even after a failure. */
bool rounds_open(rounds_t *rounds);
void rounds_close(rounds_t *rounds);

/* A round that is cut short leaves a labeling too, but does not count as progress. */
bool rounds_step(rounds_t *rounds);

/* Settles what the borders have kept from it. */
bool rounds_settle(rounds_t *rounds);
