/* The course of a web map's search: a fill, sweeps, and a fill again; first for the required labels, and then
 * for all. */
#pragma once

#include "base/control.h"
#include "mosaic/mosaic.h"

/* Starts without its last two members. */
typedef struct {
    uint64_t seed;
    uint64_t wanderings; /* sweeps of SWEEP_WANDER */
    bool endless;        /* it wanders until the deadline instead */
    double started;      /* when loading began */
    double deadline;     /* for the whole run */
    const atomic_bool *stop;
    void (*observe)(void *observer, int64_t value); /* may be NULL; gets the value of all tiles */
    void *observer;
    uint64_t sweeps; /* so far */
    bool finished;   /* its work, as opposed to being stopped */
} levels_search_t;

/* Collective. */
bool levels_search(levels_search_t *search, const mosaic_t *mosaic);
