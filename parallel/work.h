/* The report's `parallelism`: the engine's work, and how much of it threads cannot share. The figures are
 * from profiles. */
#pragma once

#include "parallel/regions.h"

/* All the work of a round, and its span: the longest chain of steps that must follow each other. */
typedef struct {
    double work, span;
} cost_t;

/* Of a round as it is planned. Both are in visits of one link. */
cost_t work_of_round(const round_t *round, const regions_t *regions);

/* All work over its span, for a run over so many points whose rounds cost that. */
double work_parallelism(uint32_t points, cost_t rounds);
