/* Zero-half cuts. Add some rows whose limits have an odd sum, halve the result, and round it down: no 0-1
 * solution is lost. Lifted odd cycles of cliques are of this kind, and so are cuts made from those. */
#pragma once

#include "base/control.h"
#include "base/rng.h"
#include "exact/mip.h"

enum { ZERO_HALF_MOST_REACH = 5 };

typedef struct {
    double reach; /* from 1: with more, it finds cuts from more rows, and takes longer */
    rng_t rng;
    int threads; /* the cuts do not depend on them */
    const control_t *control;
    uint32_t windows; /* places that it looked at last time */
} separator_t;

/* Adds to `cuts` some that `x` breaks, made from the rows of `from`, whose transpose is `columns`. */
bool zero_half_separate(separator_t *separator, mip_t *cuts, const mip_t *from, const mip_columns_t *columns,
                        const float *x);
