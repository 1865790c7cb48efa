#include "search/first_fit.h"

enum { WEIGHT_CLASSES = 2048 };

/* Falls as the weight rises, by a step for every few percent: the leading bits of a float. */
static uint32_t class_of(int64_t weight) {
    const uint32_t bits_of_one = 127U << 23;
    float real = (float)(weight > 0 ? weight : 1);
    uint32_t bits;
    memcpy(&bits, &real, sizeof bits);
    return WEIGHT_CLASSES - 1 - ((bits - bits_of_one) >> 18);
}

static void order_by_weight(const problem_t *problem, point_t *order) {
    uint32_t next[WEIGHT_CLASSES + 1] = {0};
    for (point_t p = 0; p < problem->graph.points; p++) next[class_of(problem_weight(problem, p)) + 1]++;
    for (uint32_t c = 0; c < WEIGHT_CLASSES; c++) next[c + 1] += next[c];
    for (point_t p = 0; p < problem->graph.points; p++)
        order[next[class_of(problem_weight(problem, p))]++] = p;
}

static void show(const problem_t *problem, point_t p, position_t position, mask_t *open) {
    const graph_t *graph = &problem->graph;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
        open[graph->other[link]] &= ~graph_row(graph, link, position);
}

bool first_fit(const problem_t *problem, position_t *choice) {
    uint32_t points = problem->graph.points;
    pool_t pool = {0};
    point_t *order = POOL_ROOM(&pool, point_t, points);
    mask_t *open = POOL_ROOM(&pool, mask_t, points); /* positions that no label overlaps so far */
    bool ok = !pool.failed;
    if (ok) {
        order_by_weight(problem, order);
        memcpy(open, problem->usable, points * sizeof *open);
    }
    for (uint32_t i = 0; ok && i < points; i++) {
        point_t p = order[i];
        choice[p] = problem_best_alone(problem, p, open[p]);
        if (choice[p] != HIDDEN) show(problem, p, choice[p], open);
    }
    for (point_t p = 0; ok && problem->objective != OBJECTIVE_SELECT && p < points; p++)
        if (choice[p] == HIDDEN) choice[p] = problem_least_hit(problem, choice, p);
    pool_release(&pool);
    return ok;
}
