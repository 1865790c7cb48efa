#include "parallel/cluster.h"

#include "model/draft.h"

const setting_t migration_settings[] = {
    {"interval", SETTING_WHOLE, "N", "1", 0, 1e9,
     "steps between migrations; with 0, ranks only merge at the end", NULL},
    {"migrants", SETTING_WHOLE, "N", "1", 1, 1024,
     "labelings in a migration: the best, then a population's fittest", NULL},
    {"topology", SETTING_CHOICE, "random|ring", "random", 0, 0,
     "send to a rank at a new random distance each time, or always to the next", NULL},
    {0}};

/* Of `outline`, which is rank 0's problem, the pointers only tell which arrays there are. */
static bool open_copy(problem_t *copy, const problem_t *outline, const uint32_t *counts, fault_t *fault) {
    graph_t *graph = &copy->graph;
    uint32_t points = outline->graph.points;
    if (!graph_open(graph, points, counts, 0, fault)) return false;
    memcpy(graph->first_link + 1, counts + points, points * sizeof *counts);
    draft_t draft;
    if (!graph_open_links(graph, fault) || !graph_open_blocks(graph, outline->graph.block_words, fault))
        return false;
    return draft_open(&draft, copy, outline, points, graph_candidates(graph));
}

/* Rank 0 only reads its array, and the others fill a copy that they have just made. */
static void share_array(cluster_t *cluster, const void *array, size_t count, size_t size) {
    if (array) cluster->broadcast(cluster, (void *)array, count * size);
}

bool cluster_share_problem(cluster_t *cluster, const problem_t *problem, problem_t *copy, fault_t *fault) {
    bool root = !cluster || cluster->rank == 0;
    problem_t outline = *copy = root ? problem_borrow(problem) : (problem_t){0};
    if (!cluster) return true;
    cluster->broadcast(cluster, &outline, sizeof outline);
    size_t points = outline.graph.points;
    const graph_t *graph = &copy->graph;
    pool_t scratch = {0};
    uint32_t *counts = POOL_ARRAY(&scratch, uint32_t, 2 * points); /* of candidates, then of links */
    if (!cluster_agree(cluster, counts != NULL, fault) || !counts) {
        pool_release(&scratch);
        return false;
    }
    for (point_t p = 0; root && p < points; p++) {
        counts[p] = graph_positions(graph, p);
        counts[points + p] = graph_degree(graph, p);
    }
    cluster->broadcast(cluster, counts, 2 * points * sizeof *counts);
    bool ok = cluster_agree(cluster, root || open_copy(copy, &outline, counts, fault), fault);
    pool_release(&scratch);
    if (!ok) return false;
    share_array(cluster, graph->other, graph_links(graph), sizeof *graph->other);
    share_array(cluster, graph->matrices, graph_links(graph), sizeof *graph->matrices);
    share_array(cluster, graph->blocks, graph->block_words, sizeof *graph->blocks);
    share_array(cluster, copy->usable, points, sizeof *copy->usable);
    share_array(cluster, copy->weight, points, sizeof *copy->weight);
    share_array(cluster, copy->required, points, sizeof *copy->required);
    share_array(cluster, copy->value, graph_candidates(graph), sizeof *copy->value);
    share_array(cluster, copy->cost, graph_candidates(graph), sizeof *copy->cost);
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
