#include "search/annealing.h"

enum {
    BLOCK_PER_LINK = 10,     /* points, at least: most points of a smaller one would wait */
    VISITS_PER_CHECK = 30000 /* of the clock */
};
#define LATER_SHARE 0.3 /* of the sweeps, for the generations after the first */

/* An anneal: its sweeps cool from `first_level` on. */
typedef struct {
    uint32_t first_level, sweeps, turns;
} course_t;

/* Turns are few, since threads wait for each other after each. With fewer, labels would stay behind the walls
 * of their blocks for too long. */
static course_t course_of(const recipe_t *recipe, uint32_t generation) {
    uint32_t later = recipe->generations ? (uint32_t)(LATER_SHARE * recipe->sweeps / recipe->generations) : 0;
    uint32_t sweeps = generation ? later : recipe->sweeps - later * recipe->generations;
    return (course_t){.first_level = generation ? COOLING_LEVELS - 1 : 0,
                      .sweeps = sweeps,
                      .turns = (uint32_t)fmax(2, sqrt(sweeps) * (generation ? 0.5 : 0.8))};
}

/* The noise for the sweeps from `done` on. Returns where they end. */
static uint32_t find_noise(const cooling_t *cooling, const course_t *course, uint32_t done,
                           lane_sweep_t *sweep) {
    uint64_t levels = COOLING_LEVELS - course->first_level, step = done * levels / course->sweeps;
    sweep->noise = cooling->lane_noise[course->first_level + step];
    return (uint32_t)(((step + 1) * course->sweeps + levels - 1) / levels);
}

typedef struct {
    const blocks_t *blocks;
    uint32_t from, to; /* sweeps of the course */
    bool ends;         /* in a quench */
    uint64_t seed;
} turn_t;

/* Block `count` is that of the points that wait. Nothing else moves then, so it has no walls. */
static void sweep_block(const annealing_t *annealing, const course_t *course, const turn_t *turn,
                        uint32_t block) {
    const recipe_t *recipe = annealing->recipe;
    const blocks_t *blocks = turn->blocks;
    const lane_tile_t *tile = &annealing->lanes.tile;
    lane_sweep_t sweep = {.points = blocks->points + blocks->first_point[block],
                          .count = blocks->first_point[block + 1] - blocks->first_point[block]};
    rng_t rng = rng_stream(turn->seed, block, 0);
    if (tile->rule == LANE_SELECT && annealing->division_count > 1)
        recipe->kernels->lanes_wall(tile, &sweep, block < blocks->count ? blocks->block_of : NULL);
    uint32_t at_once = VISITS_PER_CHECK / (sweep.count + 1) + 1;
    for (uint32_t done = turn->from; done < turn->to && !control_expired(recipe->control);
         done += sweep.sweeps) {
        uint32_t end = find_noise(recipe->cooling, course, done, &sweep);
        sweep.sweeps = (uint32_t)fmin(fmin(end, turn->to) - done, at_once);
        sweep.seed = rng_next(&rng);
        recipe->kernels->lanes_sweep(tile, &sweep);
    }
    sweep.noise = recipe->cooling->lane_noise[COOLING_LEVELS];
    sweep.sweeps = 1;
    if (turn->ends) recipe->kernels->lanes_sweep(tile, &sweep);
}

/* Points that wait in the first turn are placed after it, and those of the last are quenched. */
static void take_turn(annealing_t *annealing, const course_t *course, turn_t turn) {
#pragma omp parallel for num_threads(annealing->recipe->threads) schedule(dynamic) if (turn.blocks->count > 1)
    for (uint32_t b = 0; b < turn.blocks->count; b++) sweep_block(annealing, course, &turn, b);
    turn.to = turn.from + (!annealing->turns && turn.from < turn.to);
    if (turn.ends || turn.from < turn.to) sweep_block(annealing, course, &turn, turn.blocks->count);
    annealing->turns++;
}

void annealing_run(annealing_t *annealing, uint32_t generation) {
    const recipe_t *recipe = annealing->recipe;
    course_t course = course_of(recipe, generation);
    uint32_t turns = annealing->division_count > 1 ? course.turns : 1;
    lanes_recount(&annealing->lanes, recipe);
    turn_t turn = {0};
    for (uint32_t i = 1; !turn.ends; i++) {
        turn = (turn_t){.blocks = annealing->divisions + annealing->turns % annealing->division_count,
                        .from = turn.to,
                        .to = (uint32_t)((uint64_t)course.sweeps * i / turns),
                        .ends = i == turns || control_expired(recipe->control),
                        .seed = rng_next(annealing->rng)};
        take_turn(annealing, &course, turn);
    }
    lanes_unpack(&annealing->lanes, recipe, annealing->problem);
}

uint32_t annealing_blocks(const graph_t *graph, double points, uint32_t wanted) {
    double smallest = BLOCK_PER_LINK * (1 + (double)graph_links(graph) / graph->points);
    return (uint32_t)fmin(wanted, fmax(1, points / smallest));
}

bool annealing_open(annealing_t *annealing, const recipe_t *recipe, const problem_t *problem,
                    const position_t *choice, rng_t *rng) {
    uint32_t blocks = annealing_blocks(&problem->graph, problem->graph.points, recipe->blocks);
    uint64_t seed = rng_next(rng);
    annealing->recipe = recipe;
    annealing->problem = problem;
    annealing->rng = rng;
    annealing->turns = 0;
    annealing->division_count = blocks > 1 ? (uint32_t)fmin(MOST_DIVISIONS, course_of(recipe, 0).turns) : 1;
    bool ok = true;
#pragma omp parallel for num_threads(recipe->threads) schedule(dynamic) reduction(&& : ok)
    for (uint32_t d = 0; d < annealing->division_count; d++)
        ok = ok && blocks_divide(annealing->divisions + d, problem, blocks, rng_stream(seed, d, 0));
    return ok && lanes_open(&annealing->lanes, recipe, problem, choice, rng);
}

void annealing_free(annealing_t *annealing) {
    for (size_t d = 0; d < MOST_DIVISIONS; d++) blocks_free(annealing->divisions + d);
    lanes_free(&annealing->lanes);
}
