#include "search/replicas.h"

#include <assert.h>
#include <stdlib.h>

#include "base/threads.h"

enum {
    LANE_BITS = 6,
    DOUBTED_CROSSINGS = 2, /* after the first; later ones find too little to tell places apart */
    MOST_CHAINS = 16,      /* of merges */
    HURRIED_LANES = 4      /* merged when time is up */
};
_Static_assert(1 << LANE_BITS == LANES, "pairs of lanes differ in one bit");

typedef struct {
    replicas_t *replicas;
    const recipe_t *recipe;
    const problem_t *problem;
    uint32_t crossings; /* so far */
} population_t;

static bool make_room(replicas_t *replicas, uint32_t points, int threads) {
    if (threads > replicas->threads) {
        merger_t *mergers = realloc(replicas->mergers, (size_t)threads * sizeof *mergers);
        if (!mergers) return false;
        for (replicas->mergers = mergers; replicas->threads < threads; replicas->threads++)
            mergers[replicas->threads] = (merger_t){0};
    }
    return array_reserve(&replicas->disputes, &replicas->dispute_room, (size_t)points + 1,
                         sizeof *replicas->disputes);
}

void replicas_free(replicas_t *replicas) {
    for (int t = 0; t < replicas->threads; t++) merger_free(replicas->mergers + t);
    free(replicas->mergers);
    free(replicas->disputes);
    annealing_free(&replicas->annealing);
}

/* Where the last merge found one parent better. It is one of so many `samples` that are added up. */
static void note_disputes(const population_t *population, const merger_t *merger, size_t samples) {
    for (uint32_t i = 0; i < merger->changes; i++)
        __atomic_fetch_add(population->replicas->disputes + merger->changed[i], (uint32_t)(LANES / samples),
                           __ATOMIC_RELAXED);
}

/* The lane takes from the other whatever is better there. */
static bool merge_lanes(const population_t *population, merger_t *merger, size_t lane, size_t other) {
    const lanes_t *lanes = &population->replicas->annealing.lanes;
    return merge_flagged(merger, population->problem, lanes_labeling(lanes, lane), lanes_flags(lanes, lane),
                         lanes_labeling(lanes, other), lanes_flags(lanes, other));
}

static void repack_changes(const population_t *population, const merger_t *merger, size_t lane) {
    for (uint32_t i = 0; i < merger->changes; i++)
        lanes_repack(&population->replicas->annealing.lanes, lane, merger->changed[i]);
    if (population->crossings > 0 && population->crossings <= DOUBTED_CROSSINGS)
        note_disputes(population, merger, LANES);
}

static bool cross_pair(const population_t *population, size_t lane, size_t other) {
    const lanes_t *lanes = &population->replicas->annealing.lanes;
    merger_t *merger = population->replicas->mergers + thread_number();
    if (!merge_lanes(population, merger, lane, other)) return false;
    repack_changes(population, merger, lane);
    if (!merge_back(merger, population->problem, lanes_labeling(lanes, lane), lanes_flags(lanes, lane),
                    lanes_labeling(lanes, other), lanes_flags(lanes, other)))
        return false;
    repack_changes(population, merger, other);
    return true;
}

/* Partners differ in the next bit of their numbers, so in LANE_BITS generations each lane hears of all. */
static bool cross_lanes(population_t *population) {
    size_t bit = (size_t)1 << population->crossings % LANE_BITS;
    bool ok = true;
#pragma omp parallel for num_threads(population->recipe->threads) schedule(dynamic) reduction(&& : ok)
    for (size_t lane = 0; lane < LANES; lane++)
        if (!(lane & bit) && !control_expired(population->recipe->control))
            ok = ok && cross_pair(population, lane, lane | bit);
    population->crossings++;
    return ok;
}

/* Merges `length` lanes, `step` apart, into the first. What the first merge of all finds, any second try
 * would. */
static bool merge_chain(const population_t *population, size_t first, size_t step, size_t length) {
    merger_t *merger = population->replicas->mergers + thread_number();
    for (size_t lane = first + step; lane < first + step * length && lane < LANES; lane += step) {
        if (lane >= HURRIED_LANES && control_expired(population->recipe->control)) break;
        if (!merge_lanes(population, merger, first, lane)) return false;
        if (lane > first + 1) note_disputes(population, merger, LANES / length);
    }
    return true;
}

/* Leaves the merge of all lanes in lane 0. A merge is quicker the better one parent is than the other, so
 * long chains cost less than a tree, and there are no more of them than threads are expected. */
static bool gather_lanes(const population_t *population) {
    size_t length = LANES / MOST_CHAINS;
    while (length < LANES && LANES / length > population->recipe->blocks / 2) length *= 2;
    bool ok = true;
    for (size_t step = 1; ok && step < LANES; step *= length) {
#pragma omp parallel for num_threads(population->recipe->threads) schedule(dynamic) reduction(&& : ok)
        for (size_t first = 0; first < LANES; first += step * length)
            ok = ok && merge_chain(population, first, step, length);
    }
    return ok;
}

/* The old labeling is merged last. Ties then go to the new labels, and the labeling drifts along plateaus,
 * where later rounds find more. */
static bool merge_old_labeling(const population_t *population, position_t *choice) {
    const lanes_t *lanes = &population->replicas->annealing.lanes;
    const problem_t *problem = population->problem;
    memcpy(lanes_labeling(lanes, 1), choice, problem->graph.points);
    merge_set_flags(problem, choice, lanes_flags(lanes, 1));
    if (!merge_lanes(population, population->replicas->mergers, 0, 1)) return false;
    const position_t *child = lanes_labeling(lanes, 0);
    assert(problem_find_breach(problem, child) == NO_POINT);
    assert(problem_recount(problem, child, 1).score.value >= problem_recount(problem, choice, 1).score.value);
    memcpy(choice, child, problem->graph.points);
    return true;
}

bool replicas_improve(replicas_t *replicas, const recipe_t *recipe, const problem_t *problem,
                      position_t *choice, float *doubt, rng_t *rng) {
    uint32_t points = problem->graph.points;
    if (!points) return true;
    population_t population = {.replicas = replicas, .recipe = recipe, .problem = problem};
    if (!make_room(replicas, points, recipe->threads) ||
        !annealing_open(&replicas->annealing, recipe, problem, choice, rng))
        return false;
    memset(replicas->disputes, 0, points * sizeof *replicas->disputes);
    annealing_run(&replicas->annealing, 0);
    for (uint32_t g = 1; g <= recipe->generations && !control_expired(recipe->control); g++) {
        if (!cross_lanes(&population)) return false;
        annealing_run(&replicas->annealing, g);
    }
    if (!gather_lanes(&population) || !merge_old_labeling(&population, choice)) return false;
    for (point_t p = 0; p < points; p++) doubt[p] = (float)replicas->disputes[p] / LANES;
    return true;
}
