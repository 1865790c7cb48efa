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

bool relaxation_open(relaxation_t *relaxation, const mip_t *mip) {
    *relaxation = (relaxation_t){.mip = mip};
    pool_t *pool = &relaxation->pool;
    float **by_column[] = {&relaxation->cost,     &relaxation->column_step, &relaxation->x,
                           &relaxation->x_anchor, &relaxation->x_ahead,     &relaxation->x_step};
    float **by_row[] = {&relaxation->row_step, &relaxation->y, &relaxation->y_anchor, &relaxation->y_step};
    for (size_t i = 0; i < sizeof by_column / sizeof *by_column; i++)
        *by_column[i] = POOL_ARRAY(pool, float, mip->columns);
    for (size_t i = 0; i < sizeof by_row / sizeof *by_row; i++)
        *by_row[i] = POOL_ARRAY(pool, float, (size_t)mip->rows + 1);
    if (!mip_transpose(mip, &relaxation->columns, pool)) return false;
    set_costs(relaxation);
    /* Pock and Chambolle's steps: one over the absolute sum of the row or column. */
    for (uint32_t r = 0, e = 0; r < mip->rows; r++) {
        for (; e < mip->row[r].end; e++) {
            relaxation->row_step[r] += (float)abs(mip->coefficient[e]);
            relaxation->column_step[mip->entry[e]] += (float)abs(mip->coefficient[e]);
        }
    }
    for (uint32_t r = 0; r < mip->rows; r++) relaxation->row_step[r] = 1 / fmaxf(relaxation->row_step[r], 1);
    for (uint32_t c = 0; c < mip->columns; c++)
        relaxation->column_step[c] = 0.99F / fmaxf(relaxation->column_step[c], 1);
    return true;
}

void relaxation_free(relaxation_t *relaxation) {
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
    const mip_t *mip = relaxation->mip;
    float excess = -(float)mip->row[r].limit;
    for (uint32_t e = mip_row_start(mip, r); e < mip->row[r].end; e++)
        excess += (float)mip->coefficient[e] * relaxation->x_ahead[mip->entry[e]];
    float y = relaxation->y[r] + relaxation->row_step[r] * excess;
    relaxation->y_step[r] = y = y < 0 && !mip->row[r].equal ? 0 : y;
    relaxation->y[r] = blend(2 * y - relaxation->y[r], relaxation->y_anchor[r], pull);
}

static void restart(relaxation_t *relaxation) {
    size_t columns = relaxation->mip->columns * sizeof(float), rows = relaxation->mip->rows * sizeof(float);
    memcpy(relaxation->x, memcpy(relaxation->x_anchor, relaxation->x_step, columns), columns);
    memcpy(relaxation->y, memcpy(relaxation->y_anchor, relaxation->y_step, rows), rows);
    relaxation->since_restart = 0;
}

void relaxation_run(relaxation_t *relaxation, uint32_t iterations, int threads, const control_t *control) {
    const mip_t *mip = relaxation->mip;
    for (; iterations > 0 && !control_expired(control); iterations--) {
        float pull = 1 / (float)(relaxation->since_restart + 2);
#pragma omp parallel num_threads(threads) if (mip->entries > 20000)
        {
#pragma omp for schedule(static, 512)
            for (uint32_t c = 0; c < mip->columns; c++) step_column(relaxation, c, pull);
#pragma omp for schedule(static, 512) nowait
            for (uint32_t r = 0; r < mip->rows; r++) step_row(relaxation, r, pull);
        }
        if (++relaxation->since_restart > 10 + ++relaxation->iterations / 2) restart(relaxation);
    }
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
                    gain -= columns->coefficient[e] * relaxation_multiplier(relaxation, columns->row[e]);
            share[column->point] =
                others ? share[column->point] + fmax(gain, 0) : fmax(share[column->point], gain);
        }
    }
    for (uint32_t r = mip->points; r < mip->rows; r++)
        share[mip->column[mip->entry[mip_row_start(mip, r)]].point] +=
            mip->row[r].limit * relaxation_multiplier(relaxation, r);
}
