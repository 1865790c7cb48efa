#include "parallel/cluster.h"

const setting_t migration_settings[] = {
    {"interval", SETTING_WHOLE, "N", "1", 0, 1e9,
     "steps between migrations; with 0, ranks only merge at the end", NULL},
    {"migrants", SETTING_WHOLE, "N", "1", 1, 1024,
     "labelings in a migration: the best, then a population's fittest", NULL},
    {"topology", SETTING_CHOICE, "random|ring", "random", 0, 0,
     "send to a rank at a new random distance each time, or always to the next", NULL},
    {0}};

typedef struct {
    uint32_t points, objective, weighted, costed;
    double weight_scale;
} outline_t;

static bool agree(cluster_t *cluster, bool ok, fault_t *fault) {
    if (!ok) fault_set(fault, PLACARD_NO_MEMORY, "out of memory");
    return cluster->agree(cluster, ok, fault) && ok;
}

static bool open_copy(problem_t *problem, const outline_t *outline, const uint32_t *counts, fault_t *fault) {
    problem_free(problem);
    if (!problem_open(problem, outline->points, counts, 0, fault)) return false;
    problem->objective = (objective_t)outline->objective;
    problem->weight_scale = outline->weight_scale;
    memcpy(problem->graph.first_link + 1, counts + outline->points, outline->points * sizeof *counts);
    if (outline->weighted) problem->weight = POOL_ARRAY(&problem->pool, uint32_t, outline->points);
    return !problem->pool.failed && problem_set_preferences(problem, outline->costed) &&
           graph_open_links(&problem->graph, fault);
}

bool cluster_share_problem(cluster_t *cluster, problem_t *problem, fault_t *fault) {
    graph_t *graph = &problem->graph;
    outline_t outline = {graph->points, problem->objective, problem->weight != NULL, problem->cost != NULL,
                         problem->weight_scale};
    cluster->broadcast(cluster, &outline, sizeof outline);
    size_t points = outline.points;
    pool_t scratch = {0};
    uint32_t *counts = POOL_ARRAY(&scratch, uint32_t, 2 * points); /* of candidates, then of links */
    bool ok = agree(cluster, counts != NULL, fault);
    for (point_t p = 0; ok && cluster->rank == 0 && p < points; p++) {
        counts[p] = graph_positions(graph, p);
        counts[points + p] = graph_degree(graph, p);
    }
    if (ok) cluster->broadcast(cluster, counts, 2 * points * sizeof *counts);
    ok = ok && agree(cluster, cluster->rank == 0 || open_copy(problem, &outline, counts, fault), fault);
    pool_release(&scratch);
    if (!ok) return false;
    cluster->broadcast(cluster, graph->other, graph_links(graph) * sizeof *graph->other);
    cluster->broadcast(cluster, graph->matrices,
                       graph_links(graph) * graph_matrix_words(graph) * sizeof *graph->matrices);
    cluster->broadcast(cluster, problem->usable, points * sizeof *problem->usable);
    if (outline.weighted) cluster->broadcast(cluster, problem->weight, points * sizeof *problem->weight);
    return true;
}

/* Code 0 is a hidden label where the objective lets one hide. Elsewhere a hidden label has no usable
 * position, so any code will do for it. */
static uint32_t first_code(const problem_t *problem) {
    return problem->objective == OBJECTIVE_SELECT;
}

packing_t packing_for(const problem_t *problem) {
    uint32_t bits = 1;
    for (point_t p = 0; p < problem->graph.points; p++)
        while (graph_positions(&problem->graph, p) + first_code(problem) > 1U << bits) bits++;
    return (packing_t){problem, bits, ((size_t)problem->graph.points * bits + 7) / 8};
}

void packing_pack(const packing_t *packing, const position_t *choice, uint8_t *bytes) {
    uint32_t pending = 0, count = 0, first = first_code(packing->problem);
    for (point_t p = 0; p < packing->problem->graph.points; p++) {
        pending |= (choice[p] == HIDDEN ? 0 : choice[p] + first) << count;
        count += packing->bits;
        for (; count >= 8; count -= 8, pending >>= 8) *bytes++ = (uint8_t)pending;
    }
    if (count) *bytes = (uint8_t)pending;
}

void packing_unpack(const packing_t *packing, const uint8_t *bytes, position_t *choice) {
    const problem_t *problem = packing->problem;
    uint32_t pending = 0, count = 0;
    for (point_t p = 0; p < problem->graph.points; p++) {
        for (; count < packing->bits; count += 8) pending |= (uint32_t)*bytes++ << count;
        uint32_t position = (pending & ((1U << packing->bits) - 1)) - first_code(problem);
        choice[p] = position < graph_positions(&problem->graph, p) ? (position_t)position : HIDDEN;
        pending >>= packing->bits;
        count -= packing->bits;
    }
    problem_repair(problem, choice);
}
