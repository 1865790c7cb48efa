#include "split/graph_split.h"

#include "model/subproblem.h"
#include "split/bins.h"
#include "split/tiles.h"

enum { SEAM_LINKS = 5 }; /* by which a border moves */
#define NO_TILE UINT32_MAX

static void reach_further(const graph_split_t *split, nearby_tiles_t *next) {
    const graph_t *graph = &split->problem->graph;
#pragma omp parallel for num_threads(split->threads) schedule(static)
    for (point_t p = 0; p < graph->points; p++) {
        nearby_tiles_t nearby = split->nearby[p];
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            nearby_tiles_t theirs = split->nearby[graph->other[link]];
            nearby.low = theirs.low < nearby.low ? theirs.low : nearby.low;
            nearby.high = theirs.high > nearby.high ? theirs.high : nearby.high;
        }
        next[p] = nearby;
    }
    memcpy(split->nearby, next, graph->points * sizeof *next);
}

bool graph_split_open(graph_split_t *split, fault_t *fault) {
    const graph_t *graph = &split->problem->graph;
    pool_t scratch = {0};
    double links = graph_links(graph), area = graph->points * tiles_area_of(links / (graph->points + 1));
    split->tiles = tiles_count((tiles_load_t){.points = graph->points, .links = links, .area = area});
    split->tile = POOL_ROOM(&split->pool, uint32_t, graph->points);
    split->nearby = POOL_ROOM(&split->pool, nearby_tiles_t, graph->points);
    split->local = POOL_ARRAY(&split->pool, uint32_t, graph->points);
    nearby_tiles_t *spare = POOL_ROOM(&scratch, nearby_tiles_t, graph->points);
    bool ok = spare && !split->pool.failed && tiles_grow(split->problem, split->tiles, split->tile);
    for (point_t p = 0; ok && p < graph->points; p++)
        split->nearby[p] = (nearby_tiles_t){split->tile[p], split->tile[p]};
    for (int step = 0; ok && step < SEAM_LINKS; step++) reach_further(split, spare);
    pool_release(&scratch);
    return cluster_agree(split->cluster, ok, fault);
}

typedef struct {
    const graph_split_t *split;
    const split_round_t *round;
    bins_t movers;    /* by task */
    position_t *news; /* per point: how its position changes, modulo 256 */
} graph_round_t;

static uint32_t task_of(const graph_round_t *now, point_t p) {
    nearby_tiles_t nearby = now->split->nearby[p];
    if (!now->round->direction) return now->split->tile[p];
    if (now->round->seams_only && nearby.low == nearby.high) return NO_TILE;
    return now->round->direction > 0 ? nearby.high : nearby.low;
}

static uint32_t task_that_moves(const void *user, point_t p, uint32_t *task) {
    const graph_round_t *now = user;
    const graph_t *graph = &now->split->problem->graph;
    *task = task_of(now, p);
    if (*task == NO_TILE) return 0;
    for (link_t link = graph->first_link[p]; !now->round->is_blind && link < graph->first_link[p + 1]; link++)
        if (task_of(now, graph->other[link]) < *task) return 0;
    return 1;
}

static bool run_task(const graph_round_t *now, uint32_t tile, subproblem_t *sub) {
    const graph_split_t *split = now->split;
    const point_t *movers = now->movers.points + now->movers.first[tile];
    uint32_t count = bins_count(&now->movers, tile);
    if (!count) return true;
    if (!subproblem_extract(sub, split->problem, split->choice, movers, count, split->local)) return false;
    if (now->round->is_blind) sub->problem.burden = NULL;
    if (!split_search_task(now->round, tile, &sub->problem, sub->choice)) return false;
    for (uint32_t i = 0; i < count; i++)
        now->news[movers[i]] = (position_t)(sub->choice[i] - split->choice[movers[i]]);
    return true;
}

static bool run_tasks(const graph_round_t *now, split_effort_t *effort) {
    const graph_split_t *split = now->split;
    uint32_t rank = cluster_rank(split->cluster), ranks = cluster_ranks(split->cluster);
    uint32_t first = tiles_first_of(split->tiles, rank, ranks),
             end = tiles_first_of(split->tiles, rank + 1, ranks);
    double busy = 0;
    bool ok = true;
#pragma omp parallel num_threads(split->threads) reduction(&& : ok) reduction(+ : busy)
    {
        subproblem_t sub = {0};
#pragma omp for schedule(dynamic) nowait
        for (uint32_t tile = first; tile < end; tile++) {
            double started = clock_of_thread();
            ok = ok && run_task(now, tile, &sub);
            busy += clock_of_thread() - started;
        }
        subproblem_free(&sub);
    }
    effort->busy_seconds += busy;
    return ok;
}

/* Each byte of the news is 0 on all ranks but one, so a sum of words carries nothing. */
bool graph_split_search(graph_split_t *split, const split_round_t *round, split_effort_t *effort,
                        fault_t *fault) {
    uint32_t points = split->problem->graph.points;
    size_t words = points / sizeof(int64_t) + 1;
    pool_t scratch = {0};
    int64_t *news = POOL_ARRAY(&scratch, int64_t, words);
    graph_round_t now = {.split = split, .round = round, .news = (position_t *)news};
    bool ok = news && bins_fill(&now.movers, &(binning_t){task_that_moves, &now, split->tiles}, 0, points,
                                split->threads);
    ok = cluster_agree(split->cluster, ok && run_tasks(&now, effort), fault);
    if (ok) cluster_sum(split->cluster, news, words);
    for (point_t p = 0; ok && p < points; p++)
        split->choice[p] = (position_t)(split->choice[p] + now.news[p]);
    bins_free(&now.movers);
    pool_release(&scratch);
    return ok;
}
