#include "parallel/schedule.h"

#include "search/loads.h"

enum {
    POINT_WORK = 6,       /* visiting a point, apart from its links */
    MERGE_SWEEPS = 40,    /* merging a region's lanes costs about this many sweeps */
    SMALL_PROBLEM = 4000, /* points; a smaller problem gets as much work, since that is still no wait */
    SMALL_REGION = 250,   /* points; below this the frozen seams cost more than an even load gains */
    SMALL_TERRITORY =
        1000, /* points; beyond one rank for each of these, ranks anneal the same places and merge */
    REGION_PER_LINK = 20,  /* a seam is as wide as a point has neighbours, so crowded regions are larger */
    SPARSE_LINKS = 11,     /* for each point */
    LARGE_PROBLEM = 20000, /* points; a larger crowded one gets less work for each */
    /* For each point, from profiles: what comes before and after the rounds, the part of that which one
     * thread does, and what one does in each round. */
    SETUP_WORK = 1100,
    SERIAL_SETUP_WORK = 250,
    SERIAL_ROUND_WORK = 5,
    SETUP_BLOCK = 1024, /* points that a thread takes at a time there */
    POINTS_PER_THREAD = 3500,
    SHORT_ROUNDS = 4,    /* the first, which are over before more batches would pay */
    WIDE_PROBLEM = 8000, /* points, from which a default run is long enough to be worth many threads */
    WIDE_ROUND = 30,     /* tasks */
    WIDE_REGION = 1000   /* points */
};

#define REFINED_SHARE 0.4
#define WIDE_WORK 1.25 /* makes up for some of what shorter anneals lose */

double sweep_work(const graph_t *graph, point_t first, point_t end) {
    return (double)POINT_WORK * (end - first) + (graph->first_link[end] - graph->first_link[first]);
}

round_t schedule_round(const schedule_t *schedule, uint64_t number) {
    uint32_t share = schedule->points / 5 * (schedule->for_loads ? 4 : 3) + 5;
    round_t round = {.points = number ? share : schedule->points,
                     .smallest = schedule->smallest_region,
                     .largest = schedule->largest_region,
                     .tasks = schedule->for_loads || schedule->is_wide || schedule->width == 1 ? 1 : 1.5,
                     .width = schedule->width,
                     .sweeps = schedule->first_sweeps,
                     .batches = 1,
                     .complete = number == 0};
    for (uint64_t r = 0; r < number && round.sweeps < schedule->most_sweeps; r++)
        round.sweeps = (uint32_t)fmin(round.sweeps * schedule->growth + 1, schedule->most_sweeps);
    /* Where there are too few points to go round, several threads anneal the same region. */
    bool shares_soon = schedule->for_loads || schedule->is_wide;
    uint32_t regions = round.points / (round.smallest * (shares_soon ? 1 : 3)) + 1;
    if (number >= (shares_soon ? 1 : SHORT_ROUNDS)) round.batches = (round.width + regions - 1) / regions;
    round.width = (round.width + round.batches - 1) / round.batches;
    return round;
}

double round_region_size(const round_t *round, double left) {
    return fmax(round->smallest, fmin(round->largest, left / (round->tasks * round->width)));
}

static double mean_degree(const graph_t *graph) {
    return (double)graph_links(graph) / (graph->points + 1);
}

static double size_of(const job_t *job, const graph_t *graph) {
    return job->whole_points ? job->whole_points : graph->points + 1;
}

/* Rounds until their sweeps over one point come to `budget`, counting `overhead` more in each. */
static uint64_t rounds_for(const schedule_t *schedule, double budget, uint32_t overhead, uint64_t most) {
    uint64_t rounds = 0;
    for (; budget > 0 && rounds < most * schedule->territories; rounds++) {
        round_t round = schedule_round(schedule, rounds);
        budget -= (double)round.points * round.batches * (round.sweeps + overhead);
    }
    return rounds;
}

/* Where many labels must be hidden, there are many ways to choose them, and the search needs far longer. */
static double crowding_factor(const job_t *job, const graph_t *graph) {
    double factor = fmin(4 * (mean_degree(graph) - SPARSE_LINKS), 24);
    return fmax(1, factor * fmin(1, SMALL_PROBLEM / size_of(job, graph)));
}

/* Small regions would give many tasks too, but lose several times as much at their seams as batches of
 * shorter anneals do. */
static void widen_rounds(schedule_t *schedule, const job_t *job) {
    bool alone =
        job->ranks <= 1 && !job->whole_points && !job->is_refined && !control_is_timed(&job->control);
    schedule->is_wide = alone && job->effort == EFFORT_NORMAL && job->problem->graph.points >= WIDE_PROBLEM &&
                        schedule->width < WIDE_ROUND;
    if (!schedule->is_wide) return;
    schedule->smallest_region =
        (uint32_t)fmin(fmax(schedule->smallest_region, WIDE_REGION), schedule->largest_region);
    schedule->width = WIDE_ROUND;
    schedule->growth = 1.2;
}

static void pace_lanes(schedule_t *schedule, const job_t *job, const problem_t *reduced) {
    /* By effort. Work is for each point of the whole problem. */
    static const double work_per_point[] = {0, 12000, 240000};
    static const uint32_t most_rounds[] = {2, 16, 200}, most_sweeps[] = {2000, 2000, 500};
    const graph_t *graph = &reduced->graph;
    if (!schedule->first_sweeps) schedule->first_sweeps = 24;
    schedule->most_sweeps = most_sweeps[job->effort];
    schedule->growth = 1.4;
    widen_rounds(schedule, job);
    if (job->endless) return;
    double work =
        work_per_point[job->effort] * job->problem->graph.points * (schedule->is_wide ? WIDE_WORK : 1);
    work *= job->is_refined ? REFINED_SHARE : fmax(1, SMALL_PROBLEM / size_of(job, &job->problem->graph));
    if (reduced->objective == OBJECTIVE_SELECT && !job->is_refined) work *= crowding_factor(job, graph);
    /* The least effort buys what the first two rounds over the whole reduced problem take. */
    double least = 1.6 * graph->points * (schedule->first_sweeps + MERGE_SWEEPS);
    double budget = fmax(least, work / (POINT_WORK + mean_degree(graph)));
    schedule->rounds = rounds_for(schedule, budget, MERGE_SWEEPS, most_rounds[job->effort]);
}

/* One long anneal beats many short ones there, so a run that knows its end gets to the long ones soon. */
static void pace_loads(schedule_t *schedule, const job_t *job, const problem_t *reduced) {
    static const double by_effort[] = {0.04, 1, 20};
    const graph_t *graph = &reduced->graph;
    if (!schedule->first_sweeps) schedule->first_sweeps = 8;
    schedule->most_sweeps = 6000;
    schedule->growth = 1.6;
    if (job->endless) return;
    double points = size_of(job, graph),
           ways = mean_degree(graph) * graph_candidates(graph) / (graph->points + 1);
    double sweeps = by_effort[job->effort] * (loads_face_spread(reduced) ? 12 : 32) * fmin(sqrt(ways), 64);
    sweeps *= (job->is_refined ? REFINED_SHARE : fmax(1, fmin(SMALL_PROBLEM / points, 4))) *
              fmin(1, sqrt(LARGE_PROBLEM / points));
    schedule->most_sweeps = (uint32_t)fmax(schedule->first_sweeps, fmin(schedule->most_sweeps, sweeps / 3));
    schedule->growth = 3;
    schedule->rounds =
        rounds_for(schedule, fmax(sweeps, 2.5 * schedule->first_sweeps) * graph->points, 0, 200);
}

schedule_t schedule_for(const job_t *job, const problem_t *reduced, uint32_t first_sweeps,
                        uint32_t largest_region) {
    const graph_t *graph = &reduced->graph;
    uint32_t territories = (uint32_t)fmax(1, fmin(job->ranks, (double)graph->points / SMALL_TERRITORY));
    while (job->ranks % territories) territories--; /* so that all have as many ranks */
    bool for_loads = loads_suit(reduced);
    /* Lanes need twice that where many labels must be hidden, unless they are in a hurry. */
    bool roomy = !for_loads && reduced->objective == OBJECTIVE_SELECT && job->effort != EFFORT_FAST &&
                 crowding_factor(job, graph) > 1;
    double smallest = fmax(SMALL_REGION, (roomy ? 2 : 1) * REGION_PER_LINK * mean_degree(graph));
    schedule_t schedule = {.territories = territories,
                           .points = (graph->points + territories - 1) / territories,
                           .for_loads = for_loads,
                           .first_sweeps = first_sweeps,
                           .smallest_region = (uint32_t)fmin(smallest, largest_region),
                           .largest_region = largest_region,
                           .width = job->effort == EFFORT_BEST ? 64 : 2,
                           .rounds = UINT64_MAX};
    /* Only a timed run may shape its rounds to the threads. Any other is as wide as its map allows at little
     * cost. */
    schedule.width = (uint32_t)fmax(schedule.width, fmin((double)schedule.points / POINTS_PER_THREAD, 256));
    if (control_is_timed(&job->control)) schedule.width = (uint32_t)job->threads;
    if (job->whole_points) schedule.width = 1; /* a tile has one thread */
    (schedule.for_loads ? pace_loads : pace_lanes)(&schedule, job, reduced);
    return schedule;
}

double round_task_work(const round_t *round, double sweep) {
    return sweep * (round->sweeps + MERGE_SWEEPS);
}

double round_serial_work(uint32_t points) {
    return (double)SERIAL_ROUND_WORK * points;
}

double schedule_parallelism(uint32_t points, double work, double span) {
    double shared = (SETUP_WORK - SERIAL_SETUP_WORK) * fmin(points, SETUP_BLOCK);
    return ((double)SETUP_WORK * points + work + 1) /
           ((double)SERIAL_SETUP_WORK * points + shared + span + 1);
}
