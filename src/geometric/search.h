/* The geometric search places labels that have leaders. It moves shapes freely and needs no conflict graph,
 * so its costs can depend on pairs of labels. It gives the same result on any number of threads. */
#pragma once

#include "base/context.h"
#include "candidates/candidates.h"
#include "search/method.h"

typedef struct {
    const scene_t *scene;
    const problem_t *problem;   /* for its weights, priorities and requirements */
    const candidates_t *listed; /* of a layered scene, for the labels that do not move freely; else NULL */
    const earlier_t *earlier;   /* per point: shapes to start from; may be NULL */
    bool holds;                 /* only the labels near what has changed since then move */
    uint64_t seed;
    effort_t effort;
    bool endless; /* the effort sets no end: go on until the control expires */
    control_t control;
    void (*observe)(void *observer); /* may be NULL; called when the placed labels are sound */
    void *observer;
} geometric_job_t;

/* Opens and fills `placed`. A search that is cut short still leaves no label hidden that has room, and clears
 * `finished`. Without `holds`, the result is worth no less than the earlier shapes that still fit. */
bool geometric_search(placed_t *placed, const geometric_job_t *job, const context_t *context, bool *finished);
