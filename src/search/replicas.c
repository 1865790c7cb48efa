#include "search/replicas.h"

#include <assert.h>

enum {
    QUENCH_SWEEPS = 2,
    HURRIED_LANES = 4,       /* merged when time is up */
    LINKS_PER_CHECK = 500000 /* of the clock */
};

static size_t stride_for(uint32_t points) {
    return ((size_t)points + 15) / 16 * 16;
}

static bool make_room(replicas_t *replicas, const graph_t *graph) {
    if (stride_for(graph->points) < replicas->point_room && graph_links(graph) <= replicas->link_room)
        return true;
    pool_t *pool = &replicas->pool;
    pool_release(pool);
    size_t points = 2 * stride_for(graph->points) + 1, links = 2 * (size_t)graph_links(graph);
    replicas->point = POOL_ROOM(pool, lane_point_t, points);
    replicas->link = POOL_ROOM(pool, lane_link_t, links);
    replicas->state = POOL_ROOM(pool, lane_state_t, points);
    replicas->losses = POOL_ROOM(pool, uint64_t, links);
    replicas->burdened = POOL_ROOM(pool, uint8_t, points);
    replicas->positions = POOL_ROOM(pool, uint8_t, points * LANES);
    replicas->free_flags = POOL_ROOM(pool, uint8_t, points * LANES);
    replicas->kept_flags = POOL_ROOM(pool, uint8_t, points);
    replicas->slots = POOL_ROOM(pool, uint8_t, points * LANE_POSITIONS);
    replicas->yield = POOL_ROOM(pool, int8_t, points);
    replicas->point_room = pool->failed ? 0 : points;
    replicas->link_room = links;
    return !pool->failed;
}

void replicas_free(replicas_t *replicas) {
    merger_free(&replicas->merger);
    pool_release(&replicas->pool);
}

/* A lane holds one of eight slots. In a narrow graph the slots are the positions. In a wider one they stand
 * for the point's current position and a random draw of its others. */
static void fill_slots(replicas_t *replicas, const problem_t *problem, point_t p, position_t current,
                       rng_t *rng) {
    lane_point_t *point = replicas->point + p;
    uint8_t *slots = replicas->slots + (size_t)p * LANE_POSITIONS;
    mask_t offered = problem->usable[p];
    while (mask_count(offered) > LANE_POSITIONS) {
        position_t dropped = (position_t)rng_below(rng, graph_positions(&problem->graph, p));
        if (dropped != current) offered &= ~mask_of(dropped);
    }
    for (point->options = 0; offered; offered &= offered - 1, point->options++) {
        uint8_t slot = problem->graph.width == NARROW ? mask_first(offered) : (uint8_t)point->options;
        point->position[point->options] = slot;
        slots[slot] = mask_first(offered);
    }
}

static position_t position_of(const replicas_t *replicas, point_t p, uint32_t option) {
    return replicas->slots[(size_t)p * LANE_POSITIONS + replicas->point[p].position[option]];
}

static uint64_t overlap_table(const replicas_t *replicas, const problem_t *problem, point_t p, link_t link) {
    const graph_t *graph = &problem->graph;
    point_t q = graph->other[link];
    if (graph->width == NARROW)
        return matrix_transpose(
            matrix_restrict(graph->matrices[link], problem->usable[p], problem->usable[q]));
    uint64_t table = 0;
    for (uint32_t i = 0; i < replicas->point[p].options; i++) {
        mask_t row = graph_row(graph, link, position_of(replicas, p, i));
        for (uint32_t j = 0; row && j < replicas->point[q].options; j++)
            table |= (row >> position_of(replicas, q, j) & 1) << (8 * j + i);
    }
    return table;
}

static uint32_t four_times(uint32_t byte) {
    return (uint32_t)repeat_byte(byte);
}

/* Rounds to a byte, four times over. Only nothing rounds to 0. */
static uint32_t energy_of(double amount) {
    return four_times(amount >= 255 ? 255 : amount > 0 && amount < 1 ? 1 : (uint32_t)(amount + 0.5));
}

/* Returns the energy of one unit of value at this point. Measuring by the point's own weight gives heavy and
 * light points each the temperature that suits them. */
static double describe_point(replicas_t *replicas, const problem_t *problem, point_t p) {
    lane_point_t *point = replicas->point + p;
    bool pairs = problem->objective == OBJECTIVE_OVERLAPS;
    int64_t weight = problem_weight(problem, p);
    double measure = (double)weight, degree = graph_degree(&problem->graph, p);
    /* An overlap costs both its labels, so there the measure is the mean of the pair. */
    for (link_t link = problem->graph.first_link[p];
         pairs && problem->weight && link < problem->graph.first_link[p + 1]; link++)
        measure += (double)(problem->weight[problem->graph.other[link]] - weight) / (2 * degree);
    double scale = LANE_UNIT / fmax(measure, 0.5);
    point->doublings = 0;
    while (pairs && point->doublings < 4 && graph_degree(&problem->graph, p) > 12U << point->doublings)
        point->doublings++;
    if (pairs) scale /= 2 * COST_UNIT << point->doublings;
    point->idle = energy_of(LANE_UNIT + 2); /* a swap with one rival is a little likelier than hiding */
    int64_t least_burden = INT64_MAX;
    for (uint32_t c = 0; c < point->options; c++) {
        int64_t burden = problem_burden(problem, p, position_of(replicas, p, c));
        least_burden = burden < least_burden ? burden : least_burden;
    }
    replicas->burdened[p] = 0;
    for (uint32_t c = 0; c < point->options; c++) {
        position_t position = position_of(replicas, p, c);
        int64_t cost = problem_cost(problem, p, position), burden = problem_burden(problem, p, position);
        int64_t value = problem_value(problem, p, position);
        point->bit[c] = four_times(1U << point->position[c]);
        point->base[c] = energy_of(pairs ? scale * (double)(weight * cost + burden - least_burden)
                                         : scale * (double)(weight - value) + (double)cost / 24);
        point->own[c] = energy_of(pairs ? scale * (double)problem_overlap_loss(problem, p, position)
                                        : scale * (double)value);
        replicas->burdened[p] |= (uint8_t)((burden != 0) << point->position[c]);
    }
    return scale;
}

static uint64_t loss_table(const replicas_t *replicas, const problem_t *problem, point_t q, double scale) {
    uint64_t table = 0;
    for (uint32_t c = 0; c < replicas->point[q].options; c++)
        table |= (uint64_t)(energy_of(scale *
                                      (double)problem_overlap_loss(problem, q, position_of(replicas, q, c))) &
                            0xff)
                 << 8 * replicas->point[q].position[c];
    return table;
}

/* Every lane starts with no labels: the first sweep places them. Points with a single position never move,
 * unless they can hide, so they start on it. */
static lane_tile_t build_tile(replicas_t *replicas, const problem_t *problem, const position_t *choice,
                              rng_t *rng) {
    static const lane_rule_t rules[] = {LANE_FREE, LANE_SELECT, LANE_OVERLAPS};
    const graph_t *graph = &problem->graph;
    for (point_t p = 0; p < graph->points; p++) fill_slots(replicas, problem, p, choice[p], rng);
    uint32_t links = 0;
    for (point_t p = 0; p < graph->points; p++) {
        lane_point_t *point = replicas->point + p;
        double scale = describe_point(replicas, problem, p);
        point->first_link = links;
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            point_t q = graph->other[link];
            replicas->link[links] = (lane_link_t){overlap_table(replicas, problem, p, link), q,
                                                  energy_of(scale * (double)problem_weight(problem, q))};
            if (problem->objective == OBJECTIVE_OVERLAPS)
                replicas->losses[links] = loss_table(replicas, problem, q, scale);
            links += replicas->link[links].overlapped != 0;
        }
        point->end_link = links;
        bool fixed = point->options == 1 && problem->objective != OBJECTIVE_SELECT;
        memset(replicas->state[p].position, fixed ? point->position[0] : LANE_HIDDEN, LANES);
    }
    memset(replicas->state + graph->points, 0,
           (stride_for(graph->points) - graph->points) * sizeof *replicas->state);
    return (lane_tile_t){rules[problem->objective], graph->points,    replicas->point, replicas->link,
                         replicas->burdened,        replicas->losses, replicas->state};
}

/* Ends in a quench even if it is cut short. */
static void anneal(const recipe_t *recipe, const lane_tile_t *tile, uint32_t links, rng_t *rng) {
    const kernels_t *kernels = recipe->kernels;
    uint32_t at_once = LINKS_PER_CHECK / (links + 1) + 1;
    if (tile->rule == LANE_FREE) kernels->lanes_count(tile);
    for (uint32_t level = 0, done = 0; level < COOLING_LEVELS; level++) {
        uint32_t due = (uint32_t)((uint64_t)recipe->sweeps * (level + 1) / COOLING_LEVELS);
        while (done < due && !control_expired(recipe->control)) {
            uint32_t sweeps = due - done < at_once ? due - done : at_once;
            kernels->lanes_sweep(tile, recipe->cooling->lane_noise[level], sweeps, rng_next(rng));
            done += sweeps;
        }
    }
    kernels->lanes_sweep(tile, recipe->cooling->lane_noise[COOLING_LEVELS], QUENCH_SWEEPS, 0);
    kernels->lanes_count(tile);
}

static void slots_to_positions(replicas_t *replicas, uint32_t points, size_t stride) {
    for (uint8_t *lane = replicas->positions; lane < replicas->positions + LANES * stride; lane += stride)
        for (size_t p = 0; p < points; p++)
            if (lane[p] != HIDDEN) lane[p] = replicas->slots[p * LANE_POSITIONS + lane[p]];
}

static void measure_yield(replicas_t *replicas, uint32_t points, size_t stride) {
    int8_t *restrict yield = replicas->yield;
    const uint8_t *restrict flags = replicas->free_flags;
    memset(yield, 0, points);
    for (size_t lane = 0; lane < LANES; lane++)
        for (size_t p = 0; p < points; p++) yield[p] = (int8_t)(yield[p] + flags[lane * stride + p]);
}

bool replicas_improve(replicas_t *replicas, const recipe_t *recipe, const problem_t *problem,
                      position_t *choice, float *doubt, rng_t *rng) {
    uint32_t points = problem->graph.points;
    size_t stride = stride_for(points);
    if (!make_room(replicas, &problem->graph)) return false;
    lane_tile_t tile = build_tile(replicas, problem, choice, rng);
    anneal(recipe, &tile, graph_links(&problem->graph), rng);
    recipe->kernels->lanes_split(&tile, replicas->positions, replicas->free_flags, stride);
    if (problem->graph.width != NARROW) slots_to_positions(replicas, points, stride);
    merge_set_flags(problem, choice, replicas->kept_flags);
    /* The lanes are merged among themselves, and the old labeling last. Ties then go to the new labels, and
     * the labeling drifts along plateaus, where later rounds find more. */
    position_t *child = replicas->positions;
    uint8_t *flags = replicas->free_flags;
    measure_yield(replicas, points, stride);
    size_t lanes = control_expired(recipe->control) ? HURRIED_LANES : LANES;
    for (size_t lane = 1; lane < lanes; lane++)
        if (!merge_flagged(&replicas->merger, problem, child, flags, child + lane * stride,
                           flags + lane * stride))
            return false;
    if (!merge_flagged(&replicas->merger, problem, child, flags, choice, replicas->kept_flags)) return false;
    assert(problem_find_breach(problem, child) == NO_POINT);
    assert(problem_recount(problem, child, 1).score.value >= problem_recount(problem, choice, 1).score.value);
    memcpy(choice, child, points);
    for (point_t p = 0; p < points; p++) doubt[p] = (float)flags[p] - (float)replicas->yield[p] / LANES;
    return true;
}
