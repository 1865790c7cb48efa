/* Drives a method: restarts it while an endless job lasts, and merges what its runs and other searches find.
 */
#pragma once

#include "base/context.h"
#include "search/merge.h"
#include "search/method.h"

typedef struct {
    const method_t *method;
    job_t job; /* the current run's */
    search_t *search;
    position_t *best; /* obeys the rule after the first step */
    score_t score;    /* of `best` */
    score_t found;    /* of what the search last gave */
    bool mixed;       /* `best` holds more than the current run found */
    bool finished;
    merger_t merger;
    pool_t pool;
} runner_t;

/* runner_close follows, even after a failure. The runner may not be moved. */
bool runner_open(runner_t *runner, const method_t *method, const job_t *job);
void runner_close(runner_t *runner);

bool runner_step(runner_t *runner);

/* Whether the work is done, the target reached or the control expired. */
bool runner_should_stop(const runner_t *runner);

/* After at least one step. The migrant obeys the objective's rule. */
bool runner_absorb(runner_t *runner, const position_t *migrant);

/* Number 0 is the best labeling; a population has more. NULL past the last. */
const position_t *runner_emigrant(runner_t *runner, uint32_t index);

/* An untimed job at normal effort, with the method's default parameters. */
job_t runner_plain_job(const method_t *method, const problem_t *problem, const context_t *context);

/* Runs a method to its end, and leaves its labeling in `choice`. If the job starts from `choice`, that gets
 * no worse. `also` is NULL, or ends the run between two steps. */
bool runner_improve(const method_t *method, const job_t *job, const control_t *also, position_t *choice);
