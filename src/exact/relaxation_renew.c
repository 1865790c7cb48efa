/* Which rows the relaxation iterates on. */
#include <stdlib.h>

#include "exact/relaxation.h"

enum {
    WORKING_IDLE = 2,
    POOLED_IDLE = 8
}; /* renewals until an idle row is put aside, and an idle cut removed */
#define BROKEN 0.01F
#define DUAL_WEIGHT 0.6F /* of the multipliers' steps, against the values' */

/* Each column calls in the row that is broken most among its own, so that a crowded place does not bring in
 * thousands at once. */
static bool call_in_broken(relaxation_t *relaxation, uint32_t rows, int threads) {
    const mip_t *mip = relaxation->mip;
    pool_t pool = {0};
    float *excess = POOL_ARRAY(&pool, float, (size_t)rows + 1);
    uint32_t *worst =
        POOL_ARRAY(&pool, uint32_t, mip->columns); /* row 0 is a point's own, and stands for none */
    if (pool.failed) rows = 0;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 1024) if (mip->entries > 20000)
    for (uint32_t r = mip->points; r < rows; r++)
        if (relaxation->state[r].idle >= WORKING_IDLE) excess[r] = mip_excess(mip, r, relaxation->x_step);
    for (uint32_t r = mip->points; r < rows; r++)
        for (uint32_t e = mip_row_start(mip, r); excess[r] > BROKEN && e < mip->row[r].end; e++)
            if (excess[r] > excess[worst[mip->entry[e]]]) worst[mip->entry[e]] = r;
    for (uint32_t c = 0; rows && c < mip->columns; c++)
        if (relaxation->x_step[c] > 0) relaxation->state[worst[c]].idle = 0;
    bool ok = !pool.failed;
    pool_release(&pool);
    return ok;
}

static void remove_idle_cuts(relaxation_t *relaxation) {
    mip_t *mip = relaxation->mip;
    uint32_t rows = mip->rows, start = mip_row_start(mip, relaxation->model_rows);
    mip->rows = relaxation->model_rows;
    mip->entries = start;
    for (uint32_t r = mip->rows; r < rows; r++) {
        row_t row = mip->row[r];
        for (uint32_t e = start; relaxation->state[r].idle < POOLED_IDLE && e < row.end; e++)
            mip_add_entry(mip, mip->entry[e], mip->coefficient[e]);
        start = row.end;
        if (relaxation->state[r].idle >= POOLED_IDLE) continue;
        relaxation->state[mip->rows] = relaxation->state[r];
        mip_end_row(mip, row.limit, row.equal);
    }
}

/* Pock and Chambolle's steps: one over the absolute sum of the row or column. A cut counts for less, the more
 * rows it is made of. */
static void set_steps(relaxation_t *relaxation) {
    const mip_t *working = &relaxation->working;
    for (uint32_t r = 0, e = 0; r < working->rows; r++) {
        float scale = 1 / sqrtf(fmaxf((float)working->row[r].limit, 1)), sum = 0;
        for (; e < working->row[r].end; e++) {
            sum += (float)abs(working->coefficient[e]);
            relaxation->column_step[working->entry[e]] += scale * (float)abs(working->coefficient[e]);
        }
        relaxation->row_step[r] = scale * DUAL_WEIGHT / fmaxf(sum, 1);
    }
    for (uint32_t c = 0; c < working->columns; c++)
        relaxation->column_step[c] = 0.99F / DUAL_WEIGHT / fmaxf(relaxation->column_step[c], 1);
}

static bool gather_working(relaxation_t *relaxation) {
    const mip_t *mip = relaxation->mip;
    mip_t *working = &relaxation->working;
    pool_t *pool = &relaxation->working_pool;
    pool_release(pool);
    working->rows = working->entries = 0;
    working->points = mip->points;
    working->columns = mip->columns;
    relaxation->origin = POOL_ROOM(pool, uint32_t, mip->rows);
    for (uint32_t r = 0; relaxation->origin && r < mip->rows; r++) {
        if (r >= mip->points && relaxation->state[r].idle >= WORKING_IDLE) continue;
        relaxation->origin[working->rows] = r;
        mip_copy_row(working, mip, r);
    }
    float **by_row[] = {&relaxation->row_step, &relaxation->y, &relaxation->y_anchor, &relaxation->y_step};
    for (size_t i = 0; i < sizeof by_row / sizeof *by_row; i++)
        *by_row[i] = POOL_ARRAY(pool, float, working->rows);
    relaxation->column_step = POOL_ARRAY(pool, float, mip->columns);
    if (working->failed || !mip_transpose(working, &relaxation->columns, pool)) return false;
    for (uint32_t r = 0; r < working->rows; r++)
        relaxation->y_step[r] = relaxation->state[relaxation->origin[r]].multiplier;
    set_steps(relaxation);
    return true;
}

bool relaxation_renew(relaxation_t *relaxation, const bool *open, uint32_t added, int threads) {
    mip_t *mip = relaxation->mip;
    uint32_t known = mip->rows - added;
    if (!array_reserve(&relaxation->state, &relaxation->state_room, (size_t)mip->rows + 1,
                       sizeof *relaxation->state))
        return false;
    for (row_state_t *state = relaxation->state; state < relaxation->state + known; state++)
        state->idle = state->multiplier != 0 ? 0 : (uint8_t)(state->idle + (state->idle < UINT8_MAX));
    for (uint32_t r = known; r < mip->rows; r++) relaxation->state[r] = (row_state_t){0, 0};
    if (!call_in_broken(relaxation, known, threads)) return false;
    for (uint32_t r = mip->points; r < mip->rows; r++)
        if (relaxation->state[r].idle < UINT8_MAX && !open[mip_row_point(mip, r)])
            relaxation->state[r] = (row_state_t){0, UINT8_MAX};
    remove_idle_cuts(relaxation);
    return gather_working(relaxation);
}
