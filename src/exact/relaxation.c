#include "exact/relaxation.h"

#include <stdlib.h>

/* What a point that must take a position gets for any of them is a constant. It is left out, or the bonus of
 * a required label would dwarf all other costs. */
static int64_t cost_beyond_constant(const mip_t *mip, uint32_t column) {
    point_t p = mip->column[column].point;
    if (!mip->row[p].equal || !column_takes_position(mip->column + column)) return mip->column[column].cost;
    int64_t least = INT64_MAX;
    for (uint32_t e = mip_row_start(mip, p); e < mip->row[p].end; e++)
        if (mip->column[mip->entry[e]].cost < least) least = mip->column[mip->entry[e]].cost;
    return mip->column[column].cost - (least > 0 ? least : 0);
}

static void set_costs(relaxation_t *relaxation) {
    const mip_t *mip = relaxation->mip;
    double sum = 0, count = 0;
    for (uint32_t c = 0; c < mip->columns; c++) {
        double cost = (double)cost_beyond_constant(mip, c);
        sum += fabs(cost);
        count += cost != 0;
    }
    relaxation->unit = count > 0 ? sum / count : 1;
    for (uint32_t c = 0; c < mip->columns; c++)
        relaxation->cost[c] = (float)((double)cost_beyond_constant(mip, c) / relaxation->unit);
}

bool relaxation_open(relaxation_t *relaxation, mip_t *mip) {
    *relaxation = (relaxation_t){.mip = mip, .model_rows = mip->rows};
    float **by_column[] = {&relaxation->cost, &relaxation->x, &relaxation->x_anchor, &relaxation->x_ahead,
                           &relaxation->x_step};
    for (size_t i = 0; i < sizeof by_column / sizeof *by_column; i++)
        *by_column[i] = POOL_ARRAY(&relaxation->pool, float, mip->columns);
    if (relaxation->pool.failed || !array_reserve(&relaxation->state, &relaxation->state_room,
                                                  (size_t)mip->rows + 1, sizeof *relaxation->state))
        return false;
    set_costs(relaxation);
    for (uint32_t r = 0; r < mip->rows; r++) relaxation->state[r] = (row_state_t){0, UINT8_MAX};
    /* At first, each point spreads evenly over its positions. */
    for (point_t p = 0; p < mip->points; p++)
        for (uint32_t first = mip_row_start(mip, p), e = first; e < mip->row[p].end; e++)
            relaxation->x_step[mip->entry[e]] = 1 / (float)(mip->row[p].end - first);
    return true;
}

void relaxation_free(relaxation_t *relaxation) {
    free(relaxation->state);
    mip_free(&relaxation->working);
    pool_release(&relaxation->working_pool);
    pool_release(&relaxation->pool);
}

/* Values that tend to 0 would end as subnormal numbers, which are slow. */
static float blend(float reflected, float anchor, float pull) {
    float value = reflected + pull * (anchor - reflected);
    return fabsf(value) < 1e-20F ? 0 : value;
}

static void step_column(const relaxation_t *relaxation, uint32_t c, float pull) {
    const mip_columns_t *columns = &relaxation->columns;
    float gain = relaxation->cost[c];
    for (uint32_t e = columns->first[c]; e < columns->first[c + 1]; e++)
        gain -= (float)columns->coefficient[e] * relaxation->y[columns->row[e]];
    float x = relaxation->x[c] + relaxation->column_step[c] * gain;
    relaxation->x_step[c] = x = x < 0 ? 0 : x > 1 ? 1 : x;
    relaxation->x_ahead[c] = 2 * x - relaxation->x[c];
    relaxation->x[c] = blend(relaxation->x_ahead[c], relaxation->x_anchor[c], pull);
}

static void step_row(const relaxation_t *relaxation, uint32_t r, float pull) {
    const mip_t *mip = &relaxation->working;
    float excess = mip_excess(mip, r, relaxation->x_ahead);
    float y = relaxation->y[r] + relaxation->row_step[r] * excess;
    relaxation->y_step[r] = y = y < 0 && !mip->row[r].equal ? 0 : y;
    relaxation->y[r] = blend(2 * y - relaxation->y[r], relaxation->y_anchor[r], pull);
}

static void restart(relaxation_t *relaxation) {
    size_t columns = relaxation->working.columns * sizeof(float),
           rows = relaxation->working.rows * sizeof(float);
    memcpy(relaxation->x, memcpy(relaxation->x_anchor, relaxation->x_step, columns), columns);
    memcpy(relaxation->y, memcpy(relaxation->y_anchor, relaxation->y_step, rows), rows);
}

void relaxation_run(relaxation_t *relaxation, uint32_t iterations, int threads, const control_t *control) {
    const mip_t *mip = &relaxation->working;
    restart(relaxation);
    for (uint32_t i = 0; i < iterations && !control_expired(control); i++) {
        float pull = 1 / (float)(i + 2);
#pragma omp parallel num_threads(threads) if (mip->entries > 20000)
        {
#pragma omp for schedule(static, 512)
            for (uint32_t c = 0; c < mip->columns; c++) step_column(relaxation, c, pull);
#pragma omp for schedule(static, 512) nowait
            for (uint32_t r = 0; r < mip->rows; r++) step_row(relaxation, r, pull);
        }
    }
    for (uint32_t r = 0; r < mip->rows; r++)
        relaxation->state[relaxation->origin[r]].multiplier = relaxation->y_step[r];
}

void relaxation_shares(const relaxation_t *relaxation, double *share) {
    const mip_t *mip = relaxation->mip;
    const mip_columns_t *columns = &relaxation->columns;
    /* A point's own row needs no multiplier: the point takes its best position. */
    for (point_t p = 0; p < mip->points; p++) share[p] = mip->row[p].equal ? -INFINITY : 0;
    for (int others = 0; others < 2; others++) {
        for (uint32_t c = 0; c < mip->columns; c++) {
            const column_t *column = mip->column + c;
            if (column_takes_position(column) == others) continue;
            double gain = (double)column->cost;
            for (uint32_t e = columns->first[c]; e < columns->first[c + 1]; e++)
                if (columns->row[e] >= mip->points)
                    gain -= columns->coefficient[e] * relaxation->unit * relaxation->y_step[columns->row[e]];
            share[column->point] =
                others ? share[column->point] + fmax(gain, 0) : fmax(share[column->point], gain);
        }
    }
    for (uint32_t r = mip->points; r < relaxation->working.rows; r++)
        share[mip_row_point(mip, relaxation->origin[r])] +=
            relaxation->working.row[r].limit * relaxation->unit * relaxation->y_step[r];
}
