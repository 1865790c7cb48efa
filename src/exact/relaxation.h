/* The linear relaxation of a large program, by a first-order method: restarted Halpern iterations of the
 * primal-dual hybrid gradient. The simplex method takes minutes on the Swiss maps. This comes close in
 * seconds, runs on all threads, and can stop at any time, because any multipliers give a valid bound. */
#pragma once

#include "base/control.h"
#include "exact/mip.h"

typedef struct {
    const mip_t *mip;
    mip_columns_t columns;
    double unit; /* costs are divided by this */
    float *cost, *column_step, *row_step;
    float *x, *x_anchor, *x_ahead, *x_step; /* per column */
    float *y, *y_anchor, *y_step; /* per row; `y_step` has the multipliers to use, in units of `unit` */
    uint32_t since_restart;
    uint64_t iterations;
    pool_t pool;
} relaxation_t;

/* relaxation_free is safe after a failure, and on {0}. */
bool relaxation_open(relaxation_t *relaxation, const mip_t *mip);
void relaxation_free(relaxation_t *relaxation);

void relaxation_run(relaxation_t *relaxation, uint32_t iterations, int threads, const control_t *control);

static inline double relaxation_multiplier(const relaxation_t *relaxation, uint32_t row) {
    return relaxation->unit * relaxation->y_step[row];
}

/* Writes each point's share of the bound that the multipliers give. Any set of points that no row leaves is
 * bounded by the sum of its shares. A row counts for the point of its first column, as its Lagrangean
 * constant. */
void relaxation_shares(const relaxation_t *relaxation, double *share);
