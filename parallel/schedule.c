#include "parallel/schedule.h"
#include <stdlib.h>
#define KNOB(name, otherwise) (getenv(name) ? atof(getenv(name)) : (otherwise))

/* Work is counted in visits of one link by one sweep. */
enum {
    POINT_WORK = 6,       /* visiting a point, apart from its links */
    MERGE_SWEEPS = 40,    /* merging a region's lanes costs about this many sweeps */
    SMALL_PROBLEM = 4000, /* points; a smaller problem gets as much work, since that is still no wait */
    SMALL_REGION = 500    /* points; below this the frozen seams cost more than the extra tasks gain */
};

round_t schedule_round(const schedule_t *schedule, uint64_t number) {
    round_t round = {.points =
                         number ? (uint32_t)(schedule->points * KNOB("COVER", 0.4)) + 1 : schedule->points,
                     .sweeps = schedule->first_sweeps};
    for (uint64_t r = 0; r < number && round.sweeps < schedule->most_sweeps; r++)
        round.sweeps += (uint32_t)(round.sweeps * KNOB("GROW", 0.4)) + 1;
    /* Short anneals make short tasks, and few of them suffice. */
    uint32_t tasks = number < 4 && schedule->tasks > 8 ? 8 : schedule->tasks;
    round.size = round.points / tasks + 1;
    if (round.size < SMALL_REGION) round.size = SMALL_REGION;
    if (round.size > schedule->largest_region) round.size = schedule->largest_region;
    uint32_t regions = (round.points + round.size - 1) / round.size;
    round.batches = number < 4 || regions == 0 ? 1 : (tasks / 2 + regions - 1) / regions;
    return round;
}

schedule_t schedule_for(const job_t *job, const problem_t *core, uint32_t first_sweeps,
                        uint32_t largest_region) {
    static const double work_per_point[] = {0, 12000,
                                            240000}; /* by effort, for each point of the whole problem */
    /* Only a timed run may shape its rounds to the threads. */
    uint32_t tasks = control_is_timed(&job->control) ? 2 * (uint32_t)job->threads
                     : job->effort == EFFORT_BEST    ? 128
                                                     : 8;
    schedule_t schedule = {core->graph.points,
                           first_sweeps,
                           (uint32_t)KNOB("SMAX", job->effort == EFFORT_BEST && !job->endless ? 400 : 1500),
                           largest_region,
                           tasks,
                           UINT64_MAX};
    if (job->endless) return schedule;
    uint32_t points = job->problem->graph.points;
    double budget = work_per_point[job->effort] * (points > SMALL_PROBLEM ? points : SMALL_PROBLEM);
    double sweep_work = POINT_WORK + (double)graph_links(&core->graph) / (core->graph.points + 1);
    for (schedule.rounds = 0;
         schedule.rounds < 2 || (budget > 0 && schedule.rounds < (job->effort == EFFORT_BEST ? 200 : 16));
         schedule.rounds++) {
        round_t round = schedule_round(&schedule, schedule.rounds);
        budget -= sweep_work * round.points * round.batches * (round.sweeps + MERGE_SWEEPS);
    }
    return schedule;
}
