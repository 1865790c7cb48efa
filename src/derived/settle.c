#include "derived/settle.h"

#include <stdlib.h>

#include "model/labeling.h"

/* Points that may have a move, as a ring. Each move either shows a label at the cost of lower ones only, or
 * takes a better position, so the work ends. */
typedef struct {
    const scene_t *map;
    const problem_t *problem;
    position_t *choice;
    point_t *ring;
    uint8_t *queued;
    size_t first, count;
} finisher_t;

static void enqueue(finisher_t *finisher, point_t p) {
    if (finisher->queued[p]) return;
    finisher->queued[p] = true;
    finisher->ring[(finisher->first + finisher->count++) % finisher->map->points] = p;
}

/* Only those whose positions the label overlapped can gain by its leaving. */
static void move(finisher_t *finisher, point_t p, position_t to) {
    const graph_t *graph = &finisher->problem->graph;
    position_t from = finisher->choice[p];
    finisher->choice[p] = to;
    if (to == HIDDEN) enqueue(finisher, p);
    for (link_t link = graph->first_link[p]; from != HIDDEN && link < graph->first_link[p + 1]; link++) {
        position_t others = finisher->choice[graph->other[link]];
        if (graph_row(graph, link, from) & mask_below(others)) enqueue(finisher, graph->other[link]);
    }
}

/* The point's usable positions that no label of at least this rank overlaps. */
static mask_t clear_positions(const finisher_t *finisher, point_t p, uint32_t rank) {
    const graph_t *graph = &finisher->problem->graph;
    mask_t clear = finisher->problem->usable[p];
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
        point_t q = graph->other[link];
        if (!rank || map_rank(finisher->map, q) >= rank)
            clear &= ~graph_column(graph, link, finisher->choice[q]);
    }
    return clear;
}

/* What showing the label at `position` costs: nothing for a label in its way that can step aside, and 1 + its
 * rank for one that has to go. UINT64_MAX if one of at least its own rank has to. With `commit`, it is done.
 */
static uint64_t push_in(finisher_t *finisher, point_t p, position_t position, bool commit) {
    enum { MOST_MOVED = 16 };
    const graph_t *graph = &finisher->problem->graph;
    position_t *choice = finisher->choice, before[MOST_MOVED];
    point_t moved[MOST_MOVED];
    uint32_t count = 0;
    uint64_t cost = 0;
    choice[p] = position;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1] && cost != UINT64_MAX; link++) {
        point_t q = graph->other[link];
        if (!graph_overlap(graph, link, position, choice[q])) continue;
        mask_t aside = count < MOST_MOVED ? clear_positions(finisher, q, 0) : 0;
        uint32_t rank = map_rank(finisher->map, q);
        if (!aside) cost = rank < map_rank(finisher->map, p) ? cost + 1 + rank : UINT64_MAX;
        if (aside) {
            moved[count] = q;
            before[count++] = choice[q];
        }
        if (commit)
            move(finisher, q, aside ? mask_first(aside) : HIDDEN);
        else if (aside)
            choice[q] = mask_first(aside);
        if (commit) enqueue(finisher, q);
    }
    if (commit) return cost;
    choice[p] = HIDDEN;
    while (count--) choice[moved[count]] = before[count];
    return cost;
}

static void show_by_rank(finisher_t *finisher, point_t p) {
    uint64_t least = UINT64_MAX;
    position_t best = HIDDEN;
    /* Labels are asked to step aside only for a position that is this one's by right. */
    for (mask_t left = clear_positions(finisher, p, map_rank(finisher->map, p)); left; left &= left - 1) {
        uint64_t cost = push_in(finisher, p, mask_first(left), false);
        if (cost >= least) continue;
        least = cost;
        best = mask_first(left);
    }
    if (best == HIDDEN) return;
    push_in(finisher, p, best, true);
    enqueue(finisher, p);
}

static void settle(finisher_t *finisher, point_t p) {
    position_t position = finisher->choice[p];
    mask_t better = finisher->problem->usable[p] & mask_below(position);
    if (better) better &= clear_positions(finisher, p, 0);
    if (better)
        move(finisher, p, mask_first(better));
    else if (position == HIDDEN && map_rank(finisher->map, p) > 0)
        show_by_rank(finisher, p);
}

static int compare_ranks(const void *a, const void *b, void *ranks) {
    point_t first = *(const point_t *)a, second = *(const point_t *)b;
    uint32_t of_first = ((uint32_t *)ranks)[first], of_second = ((uint32_t *)ranks)[second];
    return of_first != of_second ? (of_first < of_second ? 1 : -1) : (first > second) - (first < second);
}

static bool finish_selection(const linking_t *linking, position_t *choice) {
    const scene_t *map = linking->map;
    const problem_t *problem = linking->problem;
    pool_t pool = {0};
    finisher_t finisher = {
        map, problem, choice, POOL_ROOM(&pool, point_t, map->points), POOL_ROOM(&pool, uint8_t, map->points),
        0,   0};
    uint32_t points = pool.failed ? 0 : map->points;
#pragma omp parallel for num_threads(linking->threads) schedule(static)
    for (point_t p = 0; p < points; p++) {
        mask_t better = problem->usable[p] & mask_below(choice[p]);
        finisher.queued[p] =
            better && (better & clear_positions(&finisher, p, choice[p] == HIDDEN ? map_rank(map, p) : 0));
    }
    for (point_t p = 0; p < points; p++)
        if (finisher.queued[p]) finisher.ring[finisher.count++] = p;
    if (map->rank && points)
        qsort_r(finisher.ring, finisher.count, sizeof *finisher.ring, compare_ranks, map->rank);
    while (finisher.count) {
        point_t p = finisher.ring[finisher.first];
        finisher.first = (finisher.first + 1) % points;
        finisher.count--;
        finisher.queued[p] = false;
        settle(&finisher, p);
    }
    bool ok = !pool.failed;
    pool_release(&pool);
    return ok;
}

/* Where all labels are shown, a move to a preferred position must lose nothing and add no overlap. */
static bool finish_full_labeling(const problem_t *problem, position_t *choice) {
    labeling_t labeling;
    bool ok = labeling_open(&labeling, problem);
    if (ok) labeling_assign(&labeling, choice);
    for (bool moved = ok; moved;) {
        moved = false;
        for (point_t p = 0; p < problem->graph.points; p++) {
            for (mask_t left = problem->usable[p]; left && mask_first(left) < choice[p]; left &= left - 1) {
                if (labeling_hits(&labeling, p, mask_first(left)) > labeling_hits(&labeling, p, choice[p]) ||
                    labeling_delta(&labeling, p, mask_first(left)).value < 0)
                    continue;
                labeling_move(&labeling, p, choice[p] = mask_first(left));
                moved = true;
            }
        }
    }
    labeling_free(&labeling);
    return ok;
}

bool map_finish(const linking_t *linking, position_t *choice) {
    if (linking->problem->objective != OBJECTIVE_SELECT)
        return finish_full_labeling(linking->problem, choice);
    for (bool more = true; more;) {
        more = linking->map->thinned;
        if (!finish_selection(linking, choice) || (more && !map_admit_deserving(linking, choice, &more)))
            return false;
    }
    return true;
}
