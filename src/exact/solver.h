/* One process of the solver program, for one thread. */
#pragma once

#include <sys/types.h>

#include "base/control.h"
#include "exact/mip.h"

/* Set `path` and `control`, and the rest to 0. The process starts when it is first needed. */
typedef struct {
    const char *path;
    const control_t *control;
    pid_t process;
    int socket;
    uint32_t failures; /* times that it would not start, or died */
} solver_t;

void solver_close(solver_t *solver);

typedef struct {
    double bound; /* on the program's optimum; INFINITY if the control expired or the solver failed */
    bool found;   /* `values` holds a solution above `enough` */
    bool finished;
} mip_outcome_t;

/* Maximises `cost`, which takes the place of the program's own. Returns false only if memory ran out. */
bool solver_maximise(solver_t *solver, const mip_t *mip, const double *cost, double enough, uint32_t nodes,
                     uint8_t *values, mip_outcome_t *outcome);

/* Divides the points from `first` to `end`, which have no links to others, into `parts` with METIS; if that
 * fails, by their order. `weight` is per link of the whole graph, or NULL. */
bool solver_partition(solver_t *solver, const graph_t *graph, point_t first, point_t end,
                      const uint32_t *weight, uint32_t parts, uint32_t seed, uint32_t *part);
