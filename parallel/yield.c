#include "parallel/yield.h"

#include <math.h>

#define MEMORY 0.4 /* what a round still counts after the next; later gains are harder to come by */
/* As if seen before the first round, so that one round without a gain does not end a run. */
#define PRIOR_GAINS 0.5
#define PRIOR_EXPOSURE 200
#define MANY_LABELS 10000 /* with fewer, each is a greater share of the result, and worth more work */
#define COST_WORTH 0.1    /* labels, for moving one from its worst position to its best */

/* The harmonic mean is not swayed by a few very heavy labels, such as required ones. */
yield_t yield_open(const problem_t *problem) {
    double weight = problem_harmonic_weight(problem);
    return (yield_t){.label_value =
                         problem->objective == OBJECTIVE_OVERLAPS ? 2 * COST_UNIT * weight : weight};
}

void yield_note(yield_t *yield, score_t gain, double exposure) {
    double labels =
        (double)gain.value / yield->label_value + COST_WORTH * fmax(0, -(double)gain.cost) / COST_UNIT;
    yield->gains = MEMORY * yield->gains + labels;
    yield->exposure = MEMORY * yield->exposure + exposure;
}

double yield_least_promise(const yield_t *yield, double least_yield, double labels) {
    double factor = (yield->gains + PRIOR_GAINS) / (yield->exposure + PRIOR_EXPOSURE);
    return least_yield * fmin(1, labels / MANY_LABELS) / factor;
}
