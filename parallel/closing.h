/* Proves components of the reduced problem optimal where that is cheap, so that they are never searched
 * again.
 *
 * - A component whose labels all have their best positions meets the simplest clique bound: that of one label
 *   for each point.
 * - One of a few points is searched exhaustively.
 * - Under `select`, struction shrinks a sparse one to nothing. */
#pragma once

#include "model/reduced.h"
#include "search/method.h"
#include "shrink/shrinking.h"

/* Struction has GIVEN_UP on some that are open. */
typedef enum { OPEN, GIVEN_UP, CLOSED } closure_t;

typedef struct {
    const job_t *job;
    const problem_t *problem;
    uint32_t components, open, rounds;
    point_t *first;          /* components + 1 entries */
    uint8_t *closure;        /* per component: a closure_t */
    shrinking_t **shrinking; /* per component; NULL unless struction is at work on it */
    pool_t pool;
} closing_t;

/* closing_free is safe after a failure, and on {0}. */
bool closing_open(closing_t *closing, const job_t *job, const reduced_problem_t *reduced);
void closing_free(closing_t *closing);

/* Before the first round. `choice` obeys the objective's rule, and gets no worse. */
bool closing_begin(closing_t *closing, position_t *choice);

/* Likewise, after a round of so much `work`, in visits of a link. If the problem is small, or anneals yield
 * little by now, struction gets as much time as the round took. */
bool closing_continue(closing_t *closing, position_t *choice, double work, bool yields_little);
