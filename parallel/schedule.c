#include "parallel/schedule.h"

enum {
    POINT_WORK = 6,       /* visiting a point, apart from its links */
    MERGE_SWEEPS = 40,    /* merging a region's lanes costs about this many sweeps */
    SMALL_PROBLEM = 4000, /* points; a smaller problem gets as much work, since that is still no wait */
    SMALL_REGION = 250,   /* points; below this the frozen seams cost more than an even load gains */
    SMALL_TERRITORY =
        1000, /* points; beyond one rank for each of these, ranks anneal the same places and merge */
    POINTS_PER_THREAD = 3500,
    SHORT_ROUNDS = 4 /* the first, which are over before more batches would pay */
};

double sweep_work(const graph_t *graph, point_t first, point_t end) {
    return (double)POINT_WORK * (end - first) + (graph->first_link[end] - graph->first_link[first]);
}

round_t schedule_round(const schedule_t *schedule, uint64_t number) {
    round_t round = {number ? schedule->points / 5 * 3 + 5 : schedule->points,
                     schedule->largest_region,
                     schedule->width,
                     schedule->first_sweeps,
                     1,
                     number == 0};
    for (uint64_t r = 0; r < number && round.sweeps < schedule->most_sweeps; r++)
        round.sweeps += round.sweeps * 2 / 5 + 1;
    /* Where there are too few points to go round, several threads anneal the same region. */
    uint32_t regions = round.points / (3 * SMALL_REGION) + 1;
    if (number >= SHORT_ROUNDS) round.batches = (round.width + regions - 1) / regions;
    round.width = (round.width + round.batches - 1) / round.batches;
    return round;
}

double round_region_size(const round_t *round, double left) {
    return fmin(round->largest, fmax(SMALL_REGION, left / (1.5 * round->width)));
}

schedule_t schedule_for(const job_t *job, const problem_t *reduced, uint32_t first_sweeps,
                        uint32_t largest_region) {
    /* By effort. Work is for each point of the whole problem. */
    static const double work_per_point[] = {0, 12000, 240000};
    static const uint32_t most_rounds[] = {2, 16, 200}, widths[] = {2, 2, 64},
                          most_sweeps[] = {1500, 1500, 400};
    uint32_t territories =
        (uint32_t)fmax(1, fmin(job->ranks, (double)reduced->graph.points / SMALL_TERRITORY));
    while (job->ranks % territories) territories--; /* so that all have as many ranks */
    schedule_t schedule = {territories,    (reduced->graph.points + territories - 1) / territories,
                           first_sweeps,   most_sweeps[job->effort],
                           largest_region, widths[job->effort],
                           UINT64_MAX};
    /* Only a timed run may shape its rounds to the threads. Any other is as wide as its map allows at little
     * cost. */
    schedule.width = (uint32_t)fmax(schedule.width, fmin((double)schedule.points / POINTS_PER_THREAD, 256));
    if (control_is_timed(&job->control)) schedule.width = (uint32_t)job->threads;
    if (job->endless) return schedule;
    double point_work = sweep_work(&reduced->graph, 0, reduced->graph.points) / (reduced->graph.points + 1);
    /* The least effort buys what the first two rounds over the whole reduced problem take. */
    double least = 1.6 * point_work * reduced->graph.points * (first_sweeps + MERGE_SWEEPS);
    double budget =
        fmax(least, work_per_point[job->effort] * fmax(job->problem->graph.points, SMALL_PROBLEM));
    for (schedule.rounds = 0;
         budget > 0 && schedule.rounds < (uint64_t)most_rounds[job->effort] * territories;
         schedule.rounds++) {
        round_t round = schedule_round(&schedule, schedule.rounds);
        budget -= point_work * round.points * round.batches * (round.sweeps + MERGE_SWEEPS);
    }
    return schedule;
}
