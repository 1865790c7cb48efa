#include "search/blocks.h"

enum { POINT_WORK = 6 }; /* visiting a point, apart from its links */

#define UNSEEN UINT32_MAX
#define UNUSABLE (UINT32_MAX - 1)
#define WAITING (UINT32_MAX - 2)
#define UNCLAIMED UINT32_MAX

typedef struct {
    blocks_t *blocks; /* its `points` are the queue of the search, and its `count` is the open block */
    const graph_t *graph;
    uint32_t queued;
    double work; /* of the open block */
} divider_t;

double sweep_work(const graph_t *graph, point_t first, point_t end) {
    return (double)POINT_WORK * (end - first) + (graph->first_link[end] - graph->first_link[first]);
}

static bool make_room(blocks_t *blocks, uint32_t points) {
    if (points < blocks->room) return true;
    pool_release(&blocks->pool);
    size_t room = (size_t)points + points / 8 + 1;
    blocks->points = POOL_ROOM(&blocks->pool, point_t, room);
    blocks->first_point = POOL_ROOM(&blocks->pool, uint32_t, room + 3);
    blocks->block_of = POOL_ROOM(&blocks->pool, uint32_t, room);
    blocks->claim = POOL_ROOM(&blocks->pool, uint32_t, room);
    blocks->room = blocks->pool.failed ? 0 : room;
    return !blocks->pool.failed;
}

void blocks_free(blocks_t *blocks) {
    pool_release(&blocks->pool);
    *blocks = (blocks_t){0};
}

/* Adds the point to the open block, unless an earlier block is too near. Queues its unseen neighbours. */
static void try_point(divider_t *divider, point_t point) {
    blocks_t *blocks = divider->blocks;
    const graph_t *graph = divider->graph;
    uint32_t block = blocks->count;
    link_t first = graph->first_link[point], end = graph->first_link[point + 1];
    bool is_near = blocks->claim[point] < block;
    for (link_t link = first; link < end; link++) is_near |= blocks->claim[graph->other[link]] < block;
    blocks->block_of[point] = is_near ? WAITING : block;
    if (is_near) return;
    blocks->claim[point] = block;
    for (link_t link = first; link < end; link++) {
        point_t other = blocks->points[divider->queued] = graph->other[link];
        divider->queued += blocks->claim[other] == UNCLAIMED && blocks->block_of[other] == UNSEEN;
        blocks->claim[other] = block;
    }
    divider->work += sweep_work(graph, point, point + 1);
}

/* Breadth first from the seed, until the open block has the given work. */
static void grow_from(divider_t *divider, point_t seed, double size) {
    divider->blocks->points[0] = seed;
    divider->queued = 1;
    for (uint32_t next = 0; next < divider->queued && divider->work < size; next++)
        try_point(divider, divider->blocks->points[next]);
}

/* A stride with no factor in common with `count` visits every number below that once. */
static uint32_t draw_stride(uint32_t count, rng_t *rng) {
    for (uint32_t stride = rng_below(rng, count) + 1;; stride++) {
        uint32_t a = stride, b = count;
        while (b) {
            uint32_t rest = a % b;
            a = b;
            b = rest;
        }
        if (a == 1) return stride;
    }
}

static void grow_blocks(blocks_t *blocks, const graph_t *graph, uint32_t wanted, rng_t *rng) {
    divider_t divider = {.blocks = blocks, .graph = graph};
    double size = sweep_work(graph, 0, graph->points) / wanted;
    uint32_t stride = draw_stride(graph->points, rng), seed = rng_below(rng, graph->points);
    memset(blocks->claim, 0xff, graph->points * sizeof *blocks->claim);
    for (uint32_t i = 0; i < graph->points; i++, seed = (seed + stride) % graph->points) {
        if (blocks->block_of[seed] != UNSEEN) continue;
        grow_from(&divider, seed, size);
        if (divider.work < size) continue;
        blocks->count++;
        divider.work = 0;
    }
    blocks->count += divider.work > 0;
}

/* A counting sort of the points by their blocks. */
static void list_points(blocks_t *blocks, uint32_t points) {
    uint32_t *first = blocks->first_point;
    memset(first, 0, ((size_t)blocks->count + 3) * sizeof *first);
    for (point_t p = 0; p < points; p++) {
        if (blocks->block_of[p] == WAITING) blocks->block_of[p] = blocks->count;
        if (blocks->block_of[p] != UNUSABLE) first[blocks->block_of[p] + 2]++;
    }
    for (uint32_t b = 1; b <= blocks->count; b++) first[b + 1] += first[b];
    for (point_t p = 0; p < points; p++)
        if (blocks->block_of[p] != UNUSABLE) blocks->points[first[blocks->block_of[p] + 1]++] = p;
}

bool blocks_divide(blocks_t *blocks, const problem_t *problem, uint32_t wanted, rng_t rng) {
    uint32_t points = problem->graph.points;
    if (!make_room(blocks, points)) return false;
    bool is_whole = wanted == 1;
    blocks->count = is_whole;
    for (point_t p = 0; p < points; p++)
        blocks->block_of[p] = !problem->usable[p] ? UNUSABLE : is_whole ? 0 : UNSEEN;
    if (!is_whole) grow_blocks(blocks, &problem->graph, wanted, &rng);
    list_points(blocks, points);
    return true;
}
