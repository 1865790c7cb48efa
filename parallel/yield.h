/* What more work would yield, as a run learns it.
 *
 * A cell's gains are taken to go with its doubt, and with the logarithm of the work that it has had. So its
 * promise, which is doubt over work, is in proportion to what the next unit of work yields there. The gains
 * of the recent rounds give the factor. */
#pragma once

#include "model/problem.h"

typedef struct {
    double label_value; /* of a typical light label */
    double gains;       /* labels, in the recent rounds */
    double exposure;    /* doubt times the growth of that logarithm, over all points in those rounds */
} yield_t;

yield_t yield_open(const problem_t *problem);

/* After a round that improved the score by `gain`. */
void yield_note(yield_t *yield, score_t gain, double exposure);

/* The promise with which a cell yields `least_yield`, on a map that shows so many labels. */
double yield_least_promise(const yield_t *yield, double least_yield, double labels);
