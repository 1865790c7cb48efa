#include "model/reduced.h"

#include "model/draft.h"
#include "model/reduce.h"

#define QUEUED (NO_POINT - 1)

typedef struct {
    const problem_t *whole;
    mask_t *remaining;
    uint32_t *degree; /* per point: links on which remaining positions still overlap */
    uint8_t *live;    /* per link: it is one of those */
    point_t *number;  /* per point: its number in the reduced problem, QUEUED or NO_POINT */
    point_t *seeds;   /* points next to finished cells, where later cells start */
    uint32_t numbered, first_seed, end_seed;
    draft_t draft;
} builder_t;

/* A link between points that still have all their positions needs no look at its matrix. */
static bool is_live(const builder_t *builder, point_t p, link_t link) {
    const graph_t *graph = &builder->whole->graph;
    point_t q = graph->other[link];
    mask_t own = builder->remaining[p], others = builder->remaining[q];
    if (graph->blocks && own == mask_below(graph_positions(graph, p)) &&
        others == mask_below(graph_positions(graph, q)))
        return true;
    return graph_touch(graph, link, own, others);
}

/* Returns how many points are left for the reduced problem. */
static uint32_t settle_points(reduced_problem_t *reduced, builder_t *builder, int threads) {
    const problem_t *whole = builder->whole;
    const graph_t *graph = &whole->graph;
    int64_t value = 0, cost = 0;
    uint32_t left = 0;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 512) reduction(+ : value, cost, left)
    for (point_t p = 0; p < graph->points; p++) {
        uint32_t degree = 0;
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
            degree += builder->live[link] = is_live(builder, p, link);
        builder->degree[p] = degree;
        builder->number[p] = NO_POINT;
        reduced->settled[p] = degree ? HIDDEN : problem_best_alone(whole, p, builder->remaining[p]);
        score_t score = problem_label_score(whole, p, reduced->settled[p], 0);
        value += score.value;
        cost += score.cost;
        left += degree > 0;
    }
    reduced->settled_score = (score_t){value, cost};
    return left;
}

static void number_point(reduced_problem_t *reduced, builder_t *builder, point_t point) {
    builder->number[point] = builder->numbered;
    reduced->origin[builder->numbered++] = point;
    __builtin_prefetch(builder->whole->graph.first_link + point);
}

/* A seed with many links would fill its cell from anywhere within reach. Those that it conflicts with most
 * are the nearest. */
static void gather_nearest(reduced_problem_t *reduced, builder_t *builder, point_t seed) {
    const graph_t *graph = &builder->whole->graph;
    uint64_t nearest[CELL_POINTS]; /* conflicts << 32 | point, falling */
    uint32_t count = 0;
    for (link_t link = graph->first_link[seed]; link < graph->first_link[seed + 1]; link++) {
        if (!builder->live[link] || builder->number[graph->other[link]] < QUEUED) continue;
        uint64_t key = (uint64_t)graph_link_conflicts(graph, seed, link) << 32 | graph->other[link];
        uint32_t place = count;
        for (; place > 0 && nearest[place - 1] < key; place--) nearest[place] = nearest[place - 1];
        nearest[place] = key;
        count += count < CELL_POINTS - 1;
    }
    for (uint32_t i = 0; i < count; i++) number_point(reduced, builder, (point_t)nearest[i]);
}

/* Breadth first from the seed, until the cell is full. */
static void grow_cell(reduced_problem_t *reduced, builder_t *builder, point_t seed) {
    const graph_t *graph = &builder->whole->graph;
    uint32_t first = builder->numbered;
    number_point(reduced, builder, seed);
    if (builder->degree[seed] > 2 * CELL_POINTS) gather_nearest(reduced, builder, seed);
    for (uint32_t next = first; next < builder->numbered; next++) {
        point_t p = reduced->origin[next];
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            point_t q = graph->other[link];
            if (!builder->live[link] || builder->number[q] < QUEUED) continue;
            if (builder->numbered - first < CELL_POINTS) {
                number_point(reduced, builder, q);
            } else if (builder->number[q] == NO_POINT) {
                builder->number[q] = QUEUED;
                builder->seeds[builder->end_seed++] = q;
            }
        }
    }
    reduced->first_point[++reduced->cells] = builder->numbered;
}

static void number_points(reduced_problem_t *reduced, builder_t *builder) {
    for (point_t p = 0; p < reduced->whole_points; p++) {
        if (!builder->degree[p] || builder->number[p] != NO_POINT) continue;
        grow_cell(reduced, builder, p);
        while (builder->first_seed < builder->end_seed) {
            point_t seed = builder->seeds[builder->first_seed++];
            if (builder->number[seed] == QUEUED) grow_cell(reduced, builder, seed);
        }
    }
}

static void copy_point(reduced_problem_t *reduced, const builder_t *builder, point_t i) {
    const problem_t *whole = builder->whole;
    const graph_t *from = &whole->graph;
    problem_t *problem = &reduced->problem;
    graph_t *graph = &problem->graph;
    point_t p = reduced->origin[i];
    draft_copy_point(&builder->draft, i, graph->first_candidate[i], whole, p);
    mask_t own = builder->draft.usable[i] = builder->remaining[p];
    link_t first = graph->first_link[i], copy = first;
    for (link_t link = from->first_link[p]; link < from->first_link[p + 1]; link++) {
        if (!builder->live[link]) continue;
        mask_t others = builder->remaining[from->other[link]];
        graph->matrices[copy] = graph_link_word(graph, from, link);
        if (!graph->blocks) graph->matrices[copy] = matrix_restrict(graph->matrices[copy], own, others);
        graph->other[copy++] = builder->number[from->other[link]];
    }
    links_sort(graph->other + first, graph->matrices + first, copy - first, 1);
}

static bool copy_problem(reduced_problem_t *reduced, builder_t *builder, int threads, fault_t *fault) {
    const problem_t *whole = builder->whole;
    problem_t *problem = &reduced->problem;
    uint32_t points = builder->numbered, *counts = builder->seeds;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (point_t i = 0; i < points; i++) counts[i] = graph_positions(&whole->graph, reduced->origin[i]);
    if (!graph_open(&problem->graph, points, counts, 0, fault)) return false;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (point_t i = 0; i < points; i++)
        problem->graph.first_link[i + 1] = builder->degree[reduced->origin[i]];
    if (!draft_open(&builder->draft, problem, whole, points, graph_candidates(&problem->graph))) return false;
    if (!graph_open_links(&problem->graph, fault)) return false;
    graph_share_blocks(&problem->graph, &whole->graph);
#pragma omp parallel for num_threads(threads) schedule(dynamic, 512)
    for (point_t i = 0; i < points; i++) copy_point(reduced, builder, i);
    return true;
}

bool reduced_build(reduced_problem_t *reduced, const problem_t *whole, const control_t *control, int threads,
                   fault_t *fault) {
    uint32_t points = whole->graph.points;
    *reduced = (reduced_problem_t){.whole_points = points};
    pool_t scratch = {0};
    builder_t builder = {.whole = whole,
                         .remaining = POOL_ROOM(&scratch, mask_t, points),
                         .degree = POOL_ROOM(&scratch, uint32_t, points),
                         .live = POOL_ROOM(&scratch, uint8_t, graph_links(&whole->graph)),
                         .number = POOL_ROOM(&scratch, point_t, points),
                         .seeds = POOL_ROOM(&scratch, point_t, points)};
    reduced->settled = POOL_ARRAY(&reduced->pool, position_t, points);
    bool ok =
        !scratch.failed && reduced->settled && reduce_positions(whole, builder.remaining, control, threads);
    if (ok) {
        uint32_t left = settle_points(reduced, &builder, threads);
        reduced->origin = POOL_ARRAY(&reduced->pool, point_t, left);
        reduced->first_point = POOL_ARRAY(&reduced->pool, point_t, left + 1);
        ok = !reduced->pool.failed;
    }
    if (ok) number_points(reduced, &builder);
    ok = ok && copy_problem(reduced, &builder, threads, fault);
    pool_release(&scratch);
    return ok;
}

void reduced_free(reduced_problem_t *reduced) {
    problem_free(&reduced->problem);
    pool_release(&reduced->pool);
}

void reduced_expand(const reduced_problem_t *reduced, const position_t *part, position_t *whole) {
    memcpy(whole, reduced->settled, reduced->whole_points);
    for (point_t i = 0; i < reduced->problem.graph.points; i++) whole[reduced->origin[i]] = part[i];
}

void reduced_project(const reduced_problem_t *reduced, const position_t *whole, position_t *part) {
    for (point_t i = 0; i < reduced->problem.graph.points; i++) {
        position_t position = whole[reduced->origin[i]];
        part[i] = mask_has(reduced->problem.usable[i], position) ? position : HIDDEN;
    }
    for (point_t i = 0; i < reduced->problem.graph.points; i++)
        if (part[i] == HIDDEN && whole[reduced->origin[i]] != HIDDEN)
            part[i] = problem_least_hit(&reduced->problem, part, i);
}

uint32_t reduced_components(const reduced_problem_t *reduced, point_t *first) {
    const graph_t *graph = &reduced->problem.graph;
    uint32_t count = 0;
    point_t reach = first[0] = 0; /* the last point that those so far are linked to */
    for (point_t p = 0; p < graph->points; p++) {
        point_t last = graph->other[graph->first_link[p + 1] - 1];
        if (last > reach) reach = last;
        if (reach <= p) first[++count] = p + 1;
    }
    return count;
}
