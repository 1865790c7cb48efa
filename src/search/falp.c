#include "search/falp.h"

#define NONE UINT32_MAX

/* The points with active candidates, in buckets by their least degree and, within a degree, by how many
 * positions they have left, which is the paper's tie-break. */
typedef struct {
    const graph_t *graph;
    uint32_t stride;          /* keys for each degree */
    uint32_t lowest;          /* no bucket below this has an entry */
    mask_t *active;           /* per point */
    uint32_t *rivals;         /* per candidate: active candidates of other points that overlap it */
    uint32_t *key;            /* per point: the least key of its candidates, or NONE */
    point_t *head;            /* per key */
    point_t *next, *previous; /* per point */
} queue_t;

static void unlink_point(queue_t *queue, point_t point) {
    if (queue->key[point] == NONE) return;
    point_t next = queue->next[point], previous = queue->previous[point];
    *(previous == NO_POINT ? &queue->head[queue->key[point]] : &queue->next[previous]) = next;
    if (next != NO_POINT) queue->previous[next] = previous;
}

/* The least count of rivals among the point's active positions, times MAX_POSITIONS, plus that position. */
static uint32_t least_rivalled(const queue_t *queue, point_t point) {
    const uint32_t *rivals = queue->rivals + queue->graph->first_candidate[point];
    uint32_t least = UINT32_MAX, positions = graph_positions(queue->graph, point);
    for (uint32_t i = 0; i < positions; i++) {
        uint32_t all_ones_if_inactive = (uint32_t)(queue->active[point] >> i & 1) - 1;
        uint32_t rank = (rivals[i] * MAX_POSITIONS + i) | all_ones_if_inactive;
        least = rank < least ? rank : least;
    }
    return least;
}

/* The paper's degree counts the point's own other positions too. */
static uint32_t key_of(const queue_t *queue, point_t point) {
    if (!queue->active[point]) return NONE;
    uint32_t siblings = mask_count(queue->active[point]) - 1;
    return (least_rivalled(queue, point) / MAX_POSITIONS + siblings) * queue->stride + siblings;
}

static void requeue(queue_t *queue, point_t point) {
    uint32_t key = key_of(queue, point);
    if (key == queue->key[point]) return;
    unlink_point(queue, point);
    queue->key[point] = key;
    if (key == NONE) return;
    queue->previous[point] = NO_POINT;
    queue->next[point] = queue->head[key];
    if (queue->head[key] != NO_POINT) queue->previous[queue->head[key]] = point;
    queue->head[key] = point;
    if (key < queue->lowest) queue->lowest = key;
}

/* Adds `sign` to the count of each candidate across the link, for each of the `positions` that overlaps it.
 */
static void count_across(queue_t *queue, link_t link, mask_t positions, uint32_t sign) {
    const graph_t *graph = queue->graph;
    uint32_t *rivals = queue->rivals + graph->first_candidate[graph->other[link]];
    uint32_t count = graph_positions(graph, graph->other[link]);
    if (graph_is_narrow(graph, link)) {
        uint64_t counts =
            byte_counts(matrix_transpose(matrix_restrict(graph_matrix(graph, link), positions, 0xff)));
        for (; count; count--, counts >>= 8) *rivals++ += sign * (uint8_t)counts;
        return;
    }
    for (; positions; positions &= positions - 1)
        for (mask_t row = graph_row(graph, link, mask_first(positions)); row; row &= row - 1)
            rivals[mask_first(row)] += sign;
}

static void deactivate(queue_t *queue, point_t point, mask_t positions) {
    const graph_t *graph = queue->graph;
    queue->active[point] &= ~positions;
    requeue(queue, point);
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
        if (!graph_touch(graph, link, positions, queue->active[graph->other[link]])) continue;
        count_across(queue, link, positions, UINT32_MAX);
        requeue(queue, graph->other[link]);
    }
}

/* Returns the greatest count. */
static uint32_t count_rivals(queue_t *queue) {
    const graph_t *graph = queue->graph;
    for (point_t p = 0; p < graph->points; p++)
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
            count_across(queue, link, queue->active[p], 1);
    uint32_t most = 0;
    for (candidate_t c = 0; c < graph_candidates(graph); c++)
        most = queue->rivals[c] > most ? queue->rivals[c] : most;
    return most;
}

static void choose_until_empty(queue_t *queue, uint32_t keys, position_t *choice) {
    const graph_t *graph = queue->graph;
    memset(queue->head, 0xff, keys * sizeof *queue->head);
    memset(queue->key, 0xff, graph->points * sizeof *queue->key);
    for (point_t p = graph->points; p-- > 0;) requeue(queue, p);
    while (queue->lowest < keys) {
        point_t p = queue->head[queue->lowest];
        if (p == NO_POINT) {
            queue->lowest++;
            continue;
        }
        choice[p] = (position_t)(least_rivalled(queue, p) % MAX_POSITIONS);
        deactivate(queue, p, queue->active[p]);
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            mask_t overlapped = graph_row(graph, link, choice[p]) & queue->active[graph->other[link]];
            if (overlapped) deactivate(queue, graph->other[link], overlapped);
        }
    }
}

bool falp_choose_free_labels(const problem_t *problem, position_t *choice) {
    const graph_t *graph = &problem->graph;
    pool_t pool = {0};
    queue_t queue = {.graph = graph,
                     .stride = graph->width,
                     .active = POOL_ARRAY(&pool, mask_t, graph->points),
                     .rivals = POOL_ARRAY(&pool, uint32_t, graph_candidates(graph)),
                     .key = POOL_ARRAY(&pool, uint32_t, graph->points),
                     .next = POOL_ARRAY(&pool, point_t, graph->points),
                     .previous = POOL_ARRAY(&pool, point_t, graph->points)};
    if (!pool.failed) {
        memcpy(queue.active, problem->usable, graph->points * sizeof *queue.active);
        memset(choice, HIDDEN, graph->points);
        size_t keys = ((size_t)count_rivals(&queue) + queue.stride) * queue.stride;
        queue.head = keys / queue.stride < NONE / MAX_POSITIONS ? POOL_ARRAY(&pool, point_t, keys) : NULL;
        if (queue.head) choose_until_empty(&queue, (uint32_t)keys, choice);
    }
    pool_release(&pool);
    return queue.head != NULL;
}

/* Step 3: each overlapped label in turn goes where it is overlapped least. The best pass is kept. */
static bool improve(const problem_t *problem, position_t *choice, uint32_t passes) {
    uint32_t points = problem->graph.points;
    pool_t pool = {0};
    position_t *trial = POOL_ARRAY(&pool, position_t, points);
    if (!trial) return false;
    memcpy(trial, choice, points);
    score_t best = problem_recount(problem, choice, 1).score;
    for (bool moved = true; moved && passes > 0; passes--) {
        moved = false;
        for (point_t p = 0; p < points; p++) {
            if (!problem_hits(problem, trial, p, trial[p])) continue;
            position_t to = problem_least_hit(problem, trial, p);
            moved |= to != trial[p];
            trial[p] = to;
        }
        score_t score = problem_recount(problem, trial, 1).score;
        if (!score_better(score, best)) continue;
        best = score;
        memcpy(choice, trial, points);
    }
    pool_release(&pool);
    return true;
}

bool falp_complete(const problem_t *problem, position_t *choice, uint32_t passes) {
    for (point_t p = 0; p < problem->graph.points; p++)
        if (choice[p] == HIDDEN) choice[p] = problem_least_hit(problem, choice, p);
    return problem->objective == OBJECTIVE_SELECT || !passes || improve(problem, choice, passes);
}

bool falp_run(const problem_t *problem, position_t *choice, uint32_t passes) {
    return falp_choose_free_labels(problem, choice) && falp_complete(problem, choice, passes);
}
