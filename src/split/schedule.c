#include "split/schedule.h"

#include "parallel/engine.h"
#include "search/runner.h"

enum { WHOLE_ROUND, FORWARD_SEAMS, BACKWARD_SEAMS, FIRST_REPEAT };

/* A timed run and a long one make their first rounds quick ones, so that they soon have good labels to keep.
 * They do the work that was asked for in the next two. */
static bool starts_quickly(const job_t *job) {
    return control_is_timed(&job->control) || job->effort == EFFORT_BEST;
}

uint64_t split_rounds_wanted(const job_t *job) {
    if (job->endless) return UINT64_MAX;
    if (job->effort == EFFORT_FAST) return BACKWARD_SEAMS;
    return starts_quickly(job) ? FIRST_REPEAT + 2 : FIRST_REPEAT;
}

split_round_t split_next_round(const job_t *job, objective_t objective, uint64_t points, bool has_start) {
    uint64_t number = job->progress;
    split_round_t round = {.number = number,
                           .seams_only = number == FORWARD_SEAMS || number == BACKWARD_SEAMS,
                           .is_blind = !has_start && objective != OBJECTIVE_SELECT,
                           .has_start = has_start,
                           .job = *job};
    if (number != WHOLE_ROUND) round.direction = number % 2 ? 1 : -1;
    round.job.whole_points = points;
    round.job.progress = round.job.rank = round.job.ranks = round.job.kin_count = 0;
    round.job.threads = 1;
    round.job.endless = false;
    round.job.control.target = INT64_MAX;
    if (starts_quickly(job) && number < FIRST_REPEAT) round.job.effort = EFFORT_FAST;
    return round;
}

split_round_t split_last_round(const job_t *job, uint64_t points) {
    split_round_t round = split_next_round(job, OBJECTIVE_SELECT, points, true);
    round.job.effort = EFFORT_FAST;
    round.job.more_work = 0;
    return (split_round_t){.number = round.number, .settles_only = true, .has_start = true, .job = round.job};
}

void split_pace_rounds(job_t *job, double seconds) {
    enum { LONGEST_SECONDS = 20, MOST_WORK = 100, ROUNDS_AHEAD = 2 };
    double affordable = fmin(LONGEST_SECONDS, (job->control.deadline - clock_now()) / ROUNDS_AHEAD);
    if (job->endless && job->progress >= FIRST_REPEAT && 2 * seconds < affordable &&
        job->more_work < MOST_WORK)
        job->more_work = 2 * job->more_work + 1;
}

bool split_search_task(const split_round_t *round, uint32_t tile, const problem_t *problem,
                       position_t *choice) {
    job_t job = round->job;
    job.problem = problem;
    job.start = round->has_start ? choice : NULL;
    job.seed = rng_stream(job.seed, round->number, tile).state;
    job.fault = &(fault_t){0};
    return runner_improve(&method_auto, &job, NULL, choice);
}
