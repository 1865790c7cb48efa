/* The linear relaxation of a large program, by a first-order method: restarted Halpern iterations of the
 * primal-dual hybrid gradient. The simplex method takes minutes on the Swiss maps. This comes close in
 * seconds, runs on all threads, and can stop at any time, because any multipliers give a valid bound. */
#pragma once

#include "base/control.h"
#include "exact/mip.h"

/* A row of the program. */
typedef struct {
    float multiplier; /* in units of `unit` */
    uint8_t idle;     /* renewals since it last had one, or was broken */
} row_state_t;

/* Most rows of a program are slack, so it iterates on a working set, which relaxation_renew chooses. */
typedef struct {
    mip_t *mip;
    uint32_t model_rows; /* those after them are cuts */
    row_state_t *state;  /* malloc'd */
    size_t state_room;
    double unit;                                   /* costs are divided by this */
    float *cost, *x, *x_anchor, *x_ahead, *x_step; /* per column; `x_step` has the values to use */
    pool_t pool;

    mip_t working; /* has only rows, the points' own first */
    mip_columns_t columns;
    uint32_t *origin; /* per working row: its row of the program */
    float *column_step, *row_step, *y, *y_anchor, *y_step;
    pool_t working_pool;
} relaxation_t;

/* relaxation_free is safe after a failure, and on {0}. */
bool relaxation_open(relaxation_t *relaxation, mip_t *mip);
void relaxation_free(relaxation_t *relaxation);

/* Takes in broken rows, and all that were added to the program since. Puts aside those that have been idle,
 * and those of points that are not `open`, and removes such cuts from the program. */
bool relaxation_renew(relaxation_t *relaxation, const bool *open, uint32_t added, int threads);

void relaxation_run(relaxation_t *relaxation, uint32_t iterations, int threads, const control_t *control);

static inline double relaxation_multiplier(const relaxation_t *relaxation, uint32_t row) {
    return relaxation->unit * relaxation->state[row].multiplier;
}

/* Writes each point's share of the bound that the multipliers give. Any set of points that no row leaves is
 * bounded by the sum of its shares. A row counts for the point of its first column, as its Lagrangean
 * constant. */
void relaxation_shares(const relaxation_t *relaxation, double *share);
