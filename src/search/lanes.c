#include "search/lanes.h"

enum {
    TRANSPOSED = 16,    /* points that the kernel unpacks at a time */
    POINTS_A_TASK = 256 /* a multiple of that, and of a cache line */
};

static size_t stride_for(uint32_t points) {
    return ((size_t)points + TRANSPOSED - 1) / TRANSPOSED * TRANSPOSED;
}

static bool make_room(lanes_t *lanes, const graph_t *graph) {
    if (stride_for(graph->points) < lanes->point_room && graph_links(graph) <= lanes->link_room) return true;
    pool_t *pool = &lanes->pool;
    pool_release(pool);
    size_t points = stride_for(graph->points + graph->points / 8) + 1;
    size_t links = (size_t)graph_links(graph) + graph_links(graph) / 8;
    lanes->point = POOL_ROOM(pool, lane_point_t, points);
    lanes->link = POOL_ROOM(pool, lane_link_t, links);
    lanes->tile.state = POOL_ROOM(pool, lane_state_t, points);
    lanes->burdened = POOL_ROOM(pool, uint8_t, points);
    lanes->positions = POOL_ROOM(pool, uint8_t, points * LANES);
    lanes->free_flags = POOL_ROOM(pool, uint8_t, points * LANES);
    lanes->slots = POOL_ROOM(pool, uint8_t, points * LANE_POSITIONS);
    lanes->losses = POOL_ROOM(pool, uint64_t, links);
    lanes->point_room = pool->failed ? 0 : points;
    lanes->link_room = links;
    return !pool->failed;
}

void lanes_free(lanes_t *lanes) {
    pool_release(&lanes->pool);
    *lanes = (lanes_t){0};
}

static uint32_t four_times(uint32_t byte) {
    return (uint32_t)repeat_byte(byte);
}

static uint8_t slot_of(const lane_point_t *point, uint32_t option) {
    return (uint8_t)point->position[option];
}

/* A lane holds one of eight slots. In a narrow graph the slots are the positions. In a wider one they stand
 * for the point's current position and a random draw of its others. */
static void fill_slots(lanes_t *lanes, const problem_t *problem, point_t p, position_t current, rng_t *rng) {
    lane_point_t *point = lanes->point + p;
    uint8_t *slots = lanes->slots + (size_t)p * LANE_POSITIONS;
    mask_t offered = problem->usable[p];
    while (mask_count(offered) > LANE_POSITIONS) {
        position_t dropped = (position_t)rng_below(rng, graph_positions(&problem->graph, p));
        if (dropped != current) offered &= ~mask_of(dropped);
    }
    for (point->options = 0; offered; offered &= offered - 1, point->options++) {
        uint8_t slot = problem->graph.width == NARROW ? mask_first(offered) : (uint8_t)point->options;
        point->position[point->options] = four_times(slot);
        slots[slot] = mask_first(offered);
    }
}

static position_t position_of(const lanes_t *lanes, point_t p, uint32_t option) {
    return lanes->slots[(size_t)p * LANE_POSITIONS + slot_of(lanes->point + p, option)];
}

static uint64_t overlap_table(const lanes_t *lanes, const problem_t *problem, point_t p, link_t link) {
    const graph_t *graph = &problem->graph;
    point_t q = graph->other[link];
    if (graph->width == NARROW)
        return matrix_transpose(
            matrix_restrict(graph->matrices[link], problem->usable[p], problem->usable[q]));
    uint64_t table = 0;
    for (uint32_t i = 0; i < lanes->point[p].options; i++) {
        mask_t row = graph_row(graph, link, position_of(lanes, p, i));
        for (uint32_t j = 0; row && j < lanes->point[q].options; j++)
            table |= (row >> position_of(lanes, q, j) & 1) << (8 * j + i);
    }
    return table;
}

/* Rounds to a byte, four times over. Only nothing rounds to 0. */
static uint32_t energy_of(double amount) {
    return four_times(amount >= 255 ? 255 : amount > 0 && amount < 1 ? 1 : (uint32_t)(amount + 0.5));
}

/* Returns the energy of one unit of value at this point. Measuring by the point's own weight gives heavy and
 * light points each the temperature that suits them. */
static double describe_point(lanes_t *lanes, const problem_t *problem, point_t p) {
    lane_point_t *point = lanes->point + p;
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
    int64_t least_burden = INT64_MAX;
    for (uint32_t c = 0; c < point->options; c++) {
        int64_t burden = problem_burden(problem, p, position_of(lanes, p, c));
        least_burden = burden < least_burden ? burden : least_burden;
    }
    lanes->burdened[p] = 0;
    for (uint32_t c = 0; c < point->options; c++) {
        position_t position = position_of(lanes, p, c);
        int64_t cost = problem_cost(problem, p, position), burden = problem_burden(problem, p, position);
        int64_t value = problem_value(problem, p, position);
        point->bit[c] = four_times(1U << slot_of(point, c));
        point->base[c] = energy_of(pairs ? scale * (double)(weight * cost + burden - least_burden)
                                         : scale * (double)(weight - value) + (double)cost / 24);
        point->own[c] = energy_of(pairs ? scale * (double)problem_overlap_loss(problem, p, position)
                                        : scale * (double)value);
        lanes->burdened[p] |= (uint8_t)((burden != 0) << slot_of(point, c));
    }
    return scale;
}

static uint64_t loss_table(const lanes_t *lanes, const problem_t *problem, point_t q, double scale) {
    uint64_t table = 0;
    for (uint32_t c = 0; c < lanes->point[q].options; c++)
        table |=
            (uint64_t)(energy_of(scale * (double)problem_overlap_loss(problem, q, position_of(lanes, q, c))) &
                       0xff)
            << 8 * slot_of(lanes->point + q, c);
    return table;
}

/* Points with a single position never move, unless they can hide, so they start on it. */
static void build_point(lanes_t *lanes, const problem_t *problem, point_t p) {
    const graph_t *graph = &problem->graph;
    lane_point_t *point = lanes->point + p;
    double scale = describe_point(lanes, problem, p);
    uint32_t links = point->first_link = graph->first_link[p];
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
        point_t q = graph->other[link];
        lanes->link[links] = (lane_link_t){overlap_table(lanes, problem, p, link), q,
                                           energy_of(scale * (double)problem_weight(problem, q))};
        if (problem->objective == OBJECTIVE_OVERLAPS)
            lanes->losses[links] = loss_table(lanes, problem, q, scale);
        links += lanes->link[links].overlapped != 0;
    }
    point->end_link = links;
    bool fixed = point->options == 1 && problem->objective != OBJECTIVE_SELECT;
    memset(lanes->tile.state[p].position, fixed ? slot_of(point, 0) : LANE_HIDDEN, LANES);
    memset(lanes->tile.state[p].hits, 0, LANES);
}

/* A swap with one rival costs LANE_UNIT. Short anneals do better if that is a little likelier than hiding,
 * and long ones if it is a little less likely. */
static uint32_t idle_energy(const recipe_t *recipe) {
    return energy_of(recipe->generations > 1 ? LANE_UNIT - 1 : LANE_UNIT + 2);
}

bool lanes_open(lanes_t *lanes, const recipe_t *recipe, const problem_t *problem, const position_t *choice,
                rng_t *rng) {
    static const lane_rule_t rules[] = {LANE_FREE, LANE_SELECT, LANE_OVERLAPS};
    uint32_t points = problem->graph.points;
    if (!make_room(lanes, &problem->graph)) return false;
    lanes->stride = stride_for(points);
    lanes->tile = (lane_tile_t){.rule = rules[problem->objective],
                                .is_even = !problem->weight,
                                .idle = idle_energy(recipe),
                                .point = lanes->point,
                                .link = lanes->link,
                                .burdened = lanes->burdened,
                                .losses = lanes->losses,
                                .state = lanes->tile.state};
    lanes->points = points;
    uint64_t seed = rng_next(rng);
#pragma omp parallel num_threads(recipe->threads)
    {
#pragma omp for schedule(static)
        for (point_t p = 0; p < points; p++)
            fill_slots(lanes, problem, p, choice[p], &(rng_t){rng_mix(seed + p)});
#pragma omp for schedule(dynamic, POINTS_A_TASK) nowait
        for (point_t p = 0; p < points; p++) build_point(lanes, problem, p);
    }
    memset(lanes->tile.state + points, 0, (lanes->stride - points) * sizeof *lanes->tile.state);
    return true;
}

static point_t end_of_task(const lanes_t *lanes, point_t first) {
    return lanes->points - first < POINTS_A_TASK ? lanes->points : first + POINTS_A_TASK;
}

void lanes_recount(const lanes_t *lanes, const recipe_t *recipe) {
    if (lanes->tile.rule != LANE_FREE) return;
#pragma omp parallel for num_threads(recipe->threads) schedule(dynamic)
    for (point_t first = 0; first < lanes->points; first += POINTS_A_TASK)
        recipe->kernels->lanes_count(&lanes->tile, first, end_of_task(lanes, first));
}

static void slots_to_positions(const lanes_t *lanes, point_t first, point_t end) {
    for (size_t lane = 0; lane < LANES; lane++) {
        position_t *labeling = lanes_labeling(lanes, lane);
        for (size_t p = first; p < end; p++)
            if (labeling[p] != HIDDEN) labeling[p] = lanes->slots[p * LANE_POSITIONS + labeling[p]];
    }
}

/* The counts that sweeps keep may have overflowed, so they are taken afresh. */
void lanes_unpack(lanes_t *lanes, const recipe_t *recipe, const problem_t *problem) {
#pragma omp parallel for num_threads(recipe->threads) schedule(dynamic)
    for (point_t first = 0; first < lanes->points; first += POINTS_A_TASK) {
        point_t end = end_of_task(lanes, first);
        if (lanes->tile.rule != LANE_SELECT) recipe->kernels->lanes_count(&lanes->tile, first, end);
        recipe->kernels->lanes_split(&lanes->tile, first, end, lanes->positions, lanes->free_flags,
                                     lanes->stride);
        if (problem->graph.width != NARROW) slots_to_positions(lanes, first, end);
    }
}

void lanes_repack(const lanes_t *lanes, size_t lane, point_t point) {
    position_t position = lanes_labeling(lanes, lane)[point];
    uint8_t slot = LANE_HIDDEN;
    for (uint32_t option = 0; option < lanes->point[point].options; option++)
        if (position_of(lanes, point, option) == position) slot = slot_of(lanes->point + point, option);
    lanes->tile.state[point].position[lane] = slot;
}
