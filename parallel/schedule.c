#include "parallel/schedule.h"

#include "search/blocks.h"
#include "search/loads.h"

/* Sizes, in points. */
enum {
    SMALL_PROBLEM = 4000,   /* a smaller one gets up to four times the work for each, since that is no wait */
    LARGE_PROBLEM = 20000,  /* the cap for a larger one grows only with the root of its size */
    SMALL_TERRITORY = 1000, /* beyond one rank for each of these, ranks anneal the same places and merge */
    SMALL_REGION = 250,     /* below this the frozen seams cost more than an even load gains */
    LARGE_REGION = 3000,    /* one thread's cache holds it */
    SHARED_REGION = 16000,  /* the cache that threads share holds it */
    POINTS_PER_LINK = 20    /* a seam is as wide as a point has neighbours, so crowded regions are larger */
};

/* Threads to keep busy. Each block or batch costs a little quality, so only long runs get many. */
enum { BRIEF_WIDTH = 4, LANES_WIDTH = 36, LOADS_WIDTH = 2, BEST_LOADS_WIDTH = 64, MOST_WIDTH = 256 };

enum { CROWDED_LANE_LINKS = 12 }; /* for each point */

#define REFINED_SHARE 0.4     /* of the cap, if another search follows */
#define LEAST_LANES_SHARE 0.3 /* of the cap: with less, a very large map would get no long anneal */
#define TILE_SHARE 0.4        /* of that cap, for a large map's tile: the seams get two more searches */
#define LOADS_COVER 0.75      /* of the open cells, which leaves the seams room to move */

static double mean_degree(const graph_t *graph) {
    return (double)graph_links(graph) / (graph->points + 1);
}

/* The cap, as a multiple of that for a mid-sized problem. */
static double size_factor(const job_t *job, const graph_t *graph) {
    double points = job->whole_points ? (double)job->whole_points : graph->points + 1;
    double small = job->is_refined ? REFINED_SHARE : fmax(1, fmin(SMALL_PROBLEM / points, 4));
    return small * fmin(1, sqrt(LARGE_PROBLEM / points));
}

/* Under `select`, work is cheaper, and the last labels are more often where no anneal has shown doubt. A
 * large map is a long wait, and must yield more. */
static double usual_yield_for(const job_t *job) {
    double points = job->whole_points ? (double)job->whole_points : job->problem->graph.points;
    return (job->problem->objective == OBJECTIVE_SELECT ? 0.75e-6 : 2.5e-6) *
           fmax(1, fmin(points / LARGE_PROBLEM, 8));
}

/* A round counts only once it is complete, so a run that may end at any moment takes smaller steps. */
static bool may_end_at_any_moment(const job_t *job) {
    return job->endless || job->control.target != INT64_MAX;
}

/* A large map is a long wait. On real places, settling priorities undoes most of what longer anneals gain. */
static uint32_t quick_sweeps(const job_t *job) {
    if (job->whole_points < LARGE_MAP) return 48;
    return job->stands_for_priorities ? 16 : 32;
}

/* The cap is in visits of a link, for each point of the whole problem. Under `select` visits are quicker, and
 * a crowded map has so many ways to hide labels that it goes on gaining. */
static void pace_lanes(schedule_t *schedule, const job_t *job, const problem_t *reduced) {
    double visits = job->effort == EFFORT_BEST ? 480000 : 24000;
    const graph_t *graph = &reduced->graph, *whole = &job->problem->graph;
    double factor = reduced->objective != OBJECTIVE_SELECT    ? 1
                    : mean_degree(graph) < CROWDED_LANE_LINKS ? 1.4
                                                              : 2.8;
    factor *= (job->whole_points >= LARGE_MAP ? TILE_SHARE : 1) * (1 + job->more_work);
    schedule->first_sweeps = 32;
    schedule->growth = may_end_at_any_moment(job) ? 2 : 4;
    schedule->most_sweeps = 3000;
    schedule->cap = factor * visits * fmax(size_factor(job, whole), LEAST_LANES_SHARE) * whole->points /
                    (sweep_work(graph, 0, graph->points) + 1);
    if (job->effort == EFFORT_FAST) { /* one short anneal everywhere, and another along the seams */
        schedule->most_sweeps = schedule->first_sweeps = quick_sweeps(job);
        schedule->usual_yield = schedule->least_yield = INFINITY;
    }
    schedule->width = job->effort == EFFORT_FAST || job->is_refined ? BRIEF_WIDTH : LANES_WIDTH;
    if (control_is_timed(&job->control)) schedule->width = job->threads > 1 ? 2 * (uint32_t)job->threads : 1;
}

/* The more ways there are to place the labels, the longer an anneal must be; widely spread weights settle
 * sooner. Seams move only between rounds, so the cap leaves room for several long ones. Such maps go on
 * gaining, and one that is no long wait gets three times the work, in larger regions. */
static void pace_loads(schedule_t *schedule, const job_t *job, const problem_t *reduced) {
    static const double shares[] = {0.04, 1, 20}; /* by effort */
    const graph_t *graph = &reduced->graph;
    double ways = mean_degree(graph) * graph_candidates(graph) / (graph->points + 1);
    double usual = (loads_face_spread(reduced) ? 17 : 44) * fmin(sqrt(ways), 64) * (1 + job->more_work);
    schedule->first_sweeps = 8;
    schedule->growth = may_end_at_any_moment(job) ? 1.6 : 3;
    schedule->cap = fmax(shares[job->effort] * usual * size_factor(job, graph), 2.5 * schedule->first_sweeps);
    schedule->most_sweeps = job->endless ? 6000 : fmin(6000, schedule->cap / 4);
    if (job->effort == EFFORT_NORMAL && !may_end_at_any_moment(job) && !job->is_refined &&
        !job->whole_points) {
        double more = fmax(1, fmin(2.0 * LARGE_PROBLEM / (graph->points + 1), 3));
        schedule->cap *= more;
        schedule->most_sweeps = fmin(6000, schedule->most_sweeps * sqrt(more));
        schedule->smallest_region = fmin(more * schedule->smallest_region, schedule->largest_shared_region);
    }
    schedule->width = job->effort == EFFORT_BEST ? BEST_LOADS_WIDTH : LOADS_WIDTH;
    if (control_is_timed(&job->control)) schedule->width = (uint32_t)job->threads;
}

schedule_t schedule_for(const job_t *job, const problem_t *reduced, uint32_t first_sweeps,
                        uint32_t largest_region) {
    const graph_t *graph = &reduced->graph;
    uint32_t territories = (uint32_t)fmax(1, fmin(job->ranks, (double)graph->points / SMALL_TERRITORY));
    while (job->ranks % territories) territories--; /* so that all have as many ranks */
    double usual_yield = usual_yield_for(job) / (1 + job->more_work);
    schedule_t schedule = {.territories = territories,
                           .for_loads = loads_suit(reduced),
                           .usual_yield = usual_yield,
                           .least_yield = job->effort == EFFORT_BEST ? usual_yield / 100 : usual_yield,
                           .largest_region = largest_region ? largest_region : LARGE_REGION,
                           .largest_shared_region = largest_region ? largest_region : SHARED_REGION};
    schedule.smallest_region =
        fmin(fmax(SMALL_REGION, POINTS_PER_LINK * mean_degree(graph)), schedule.largest_region);
    (schedule.for_loads ? pace_loads : pace_lanes)(&schedule, job, reduced);
    /* Only a timed run may shape its rounds to the threads. Any other is as wide as its map allows. */
    double regions = fmin((double)graph->points / territories / LARGE_REGION, MOST_WIDTH);
    if (!control_is_timed(&job->control)) schedule.width = (uint32_t)fmax(schedule.width, regions);
    if (job->whole_points) schedule.width = 1; /* a tile has one thread */
    if (first_sweeps) schedule.first_sweeps = first_sweeps;
    if (job->endless) {
        schedule.least_yield = 0;
        schedule.cap = INFINITY;
    }
    return schedule;
}

/* Seams cost a population of lanes much, so threads share its regions unless there is one for each. */
static void shape_for_lanes(round_t *round, const schedule_t *schedule) {
    double regions = ceil(round->points / schedule->largest_shared_region);
    round->is_shared = regions <= 1 || round->points < (round->width - 1) * schedule->largest_region;
    if (!round->is_shared) return;
    round->smallest = round->largest = regions > 1 ? round->points / regions : INFINITY;
    round->blocks = round->width;
}

/* Where there are too few points to go round, several threads anneal the same region. */
static void shape_for_loads(round_t *round) {
    round->points *= LOADS_COVER;
    uint32_t regions = (uint32_t)(round->points / round->smallest) + 1;
    round->batches = (round->width + regions - 1) / regions;
    round->width = (round->width + round->batches - 1) / round->batches;
}

/* A generation costs as much as a short anneal, so they begin at 70 sweeps, and grow with their root. */
static void set_length(round_t *round, const schedule_t *schedule, double sweeps) {
    round->sweeps = (uint32_t)sweeps;
    round->generations = schedule->for_loads ? 0 : (uint32_t)fmax(0, 0.3 * sqrt(sweeps) - 1.5);
}

double round_work(const round_t *round) {
    return round->sweeps + MERGE_SWEEPS + (double)GENERATION_SWEEPS * round->generations;
}

double schedule_work(const schedule_t *schedule, const round_t *round) {
    return round->points * round->batches * (schedule->for_loads ? round->sweeps : round_work(round));
}

round_t schedule_round(const schedule_t *schedule, uint32_t last_sweeps, double points, double work_left) {
    round_t round = {.points = points,
                     .smallest = schedule->smallest_region,
                     .largest = schedule->largest_region,
                     .width = schedule->width,
                     .batches = 1,
                     .blocks = 1};
    if (!schedule->for_loads) shape_for_lanes(&round, schedule);
    set_length(&round, schedule, schedule->first_sweeps);
    if (!last_sweeps) return round;
    if (schedule->for_loads) shape_for_loads(&round);
    set_length(
        &round, schedule,
        fmax(schedule->first_sweeps, fmin(ceil(last_sweeps * schedule->growth), schedule->most_sweeps)));
    while (round.sweeps && schedule_work(schedule, &round) > work_left)
        set_length(&round, schedule, 0.95 * round.sweeps);
    /* An anneal that is much shorter than the last would find nothing new. */
    if (round.sweeps < fmax(schedule->first_sweeps, last_sweeps / 2.0)) round.sweeps = 0;
    return round;
}

double round_region_size(const round_t *round, double left) {
    return fmax(round->smallest, fmin(round->largest, left / round->width));
}
