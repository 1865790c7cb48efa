#include "model/reduce.h"

/* Dominance runs on blocks of points at once. A block sees its own removals at once and other blocks'
 * after the pass, which is safe, since a position stays dominated when rivals go, and does not depend on
 * the number of threads. */
enum { BLOCK = 1024, MAX_PASSES = 64, MAX_CLIQUE_LINKS = 32 };

typedef struct {
    const problem_t *problem;
    const graph_t *graph;
    mask_t *remaining;
    mask_t *published; /* `remaining` as it was before this pass */
    uint8_t *stale;    /* per point: it or a neighbour has lost a position since it was last examined */
    uint8_t *pairable; /* per point: a position had a single rival when it was last examined */
    uint32_t *thinned; /* per block: points that lost a position in this pass */
} reducer_t;

static mask_t seen_from(const reducer_t *reducer, point_t point, point_t other) {
    return point / BLOCK == other / BLOCK ? reducer->remaining[other] : reducer->published[other];
}

/* Bit j of escapes[i] is set if position i overlaps something that j does not. Returns whether some position
 * has exactly one rival. */
static bool compare_narrow(const reducer_t *reducer, point_t point, mask_t *escapes) {
    const graph_t *graph = reducer->graph;
    const uint64_t ones = 0x0101010101010101U, sevens = 0x7f * ones;
    uint32_t positions = graph_positions(graph, point);
    uint64_t beyond[NARROW] = {0}, some = 0, several = 0;
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
        uint64_t matrix = graph->matrices[link] & seen_from(reducer, point, graph->other[link]) * ones;
        for (uint32_t i = 0; i < positions; i++) beyond[i] |= (matrix >> 8 * i & 0xff) * ones & ~matrix;
        uint64_t filled = (((matrix & sevens) + sevens) | matrix) >> 7 & ones;
        several |= (some & filled) | (matrix & (matrix - filled));
        some |= filled;
    }
    for (uint32_t i = 0; i < positions; i++)
        escapes[i] = ((((beyond[i] & sevens) + sevens) | beyond[i]) >> 7 & ones) * 0x0102040810204080U >> 56;
    return (some & ~((((several & sevens) + sevens) | several) >> 7)) != 0;
}

static bool compare_wide(const reducer_t *reducer, point_t point, mask_t *escapes) {
    const graph_t *graph = reducer->graph;
    uint32_t positions = graph_positions(graph, point);
    memset(escapes, 0, positions * sizeof *escapes);
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
        for (mask_t left = seen_from(reducer, point, graph->other[link]); left; left &= left - 1) {
            mask_t column = graph_column(graph, link, mask_first(left));
            for (mask_t own = column; own; own &= own - 1) escapes[mask_first(own)] |= ~column;
        }
    }
    return true;
}

static bool drop_dominated(reducer_t *reducer, point_t point) {
    mask_t escapes[MAX_POSITIONS], before = reducer->remaining[point], kept = before;
    reducer->pairable[point] = reducer->graph->width == NARROW ? compare_narrow(reducer, point, escapes)
                                                               : compare_wide(reducer, point, escapes);
    for (mask_t left = kept; left; left &= (left - 1) & kept) {
        position_t i = mask_first(left);
        int64_t cost = problem_cost(reducer->problem, point, i);
        for (mask_t worse = kept & ~escapes[i] & ~mask_of(i); worse; worse &= worse - 1)
            if (problem_cost(reducer->problem, point, mask_first(worse)) >= cost)
                kept ^= mask_of(mask_first(worse));
    }
    reducer->remaining[point] = kept;
    return kept != before;
}

/* Publishes a point's positions, and has its neighbours examined again. */
static void publish(reducer_t *reducer, point_t point) {
    const graph_t *graph = reducer->graph;
    reducer->published[point] = reducer->remaining[point];
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
#pragma omp atomic write
        reducer->stale[graph->other[link]] = 1;
    }
}

static uint32_t dominance_pass(reducer_t *reducer, int threads) {
    uint32_t points = reducer->graph->points, blocks = (points + BLOCK - 1) / BLOCK, thinned = 0;
#pragma omp parallel num_threads(threads) if (blocks > 1)
    {
#pragma omp for schedule(dynamic) reduction(+ : thinned)
        for (uint32_t b = 0; b < blocks; b++) {
            uint32_t count = 0;
            for (point_t p = b * BLOCK; p < points && p < (b + 1) * BLOCK; p++) {
                if (!reducer->stale[p]) continue;
                reducer->stale[p] = 0;
                if (!mask_is_single(reducer->remaining[p])) count += drop_dominated(reducer, p);
            }
            thinned += reducer->thinned[b] = count;
        }
#pragma omp for schedule(dynamic)
        for (uint32_t b = 0; b < blocks; b++)
            for (point_t p = b * BLOCK; reducer->thinned[b] && p < points && p < (b + 1) * BLOCK; p++)
                if (reducer->published[p] != reducer->remaining[p]) publish(reducer, p);
    }
    return thinned;
}

static void narrow_to(reducer_t *reducer, point_t point, mask_t positions) {
    if (reducer->remaining[point] == positions) return;
    reducer->remaining[point] = positions;
    publish(reducer, point);
}

static bool is_cheapest(const reducer_t *reducer, point_t point, position_t position) {
    for (mask_t left = reducer->remaining[point]; left && reducer->problem->cost; left &= left - 1)
        if (problem_cost(reducer->problem, point, mask_first(left)) <
            problem_cost(reducer->problem, point, position))
            return false;
    return true;
}

/* The link that holds a position's only rival, or NO_LINK. */
static link_t sole_rival(const reducer_t *reducer, point_t point, position_t position) {
    const graph_t *graph = reducer->graph;
    link_t found = NO_LINK;
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
        mask_t rivals = graph_row(graph, link, position) & reducer->remaining[graph->other[link]];
        if (!rivals) continue;
        if (found != NO_LINK || !mask_is_single(rivals)) return NO_LINK;
        found = link;
    }
    return found;
}

static bool apply_rule_2(reducer_t *reducer, point_t p) {
    const graph_t *graph = reducer->graph;
    for (mask_t own = reducer->remaining[p]; own; own &= own - 1) {
        position_t i = mask_first(own);
        link_t link = sole_rival(reducer, p, i);
        if (link == NO_LINK || !is_cheapest(reducer, p, i)) continue;
        point_t q = graph->other[link];
        for (mask_t left = reducer->remaining[q] & ~graph_row(graph, link, i); left; left &= left - 1) {
            position_t j = mask_first(left);
            link_t back = sole_rival(reducer, q, j);
            if (back == NO_LINK || graph->other[back] != p || !is_cheapest(reducer, q, j)) continue;
            narrow_to(reducer, p, mask_of(i));
            narrow_to(reducer, q, mask_of(j));
            return true;
        }
    }
    return false;
}

static bool all_overlap(const graph_t *graph, point_t a, mask_t of_a, point_t b, mask_t of_b) {
    link_t link = graph_find_link(graph, a, b);
    for (; link != NO_LINK && of_a; of_a &= of_a - 1)
        if (of_b & ~graph_row(graph, link, mask_first(of_a))) return false;
    return link != NO_LINK;
}

static bool apply_rule_3(reducer_t *reducer, point_t p) {
    const graph_t *graph = reducer->graph;
    position_t position = mask_first(reducer->remaining[p]);
    score_t worth = problem_label_score(reducer->problem, p, position, 0);
    point_t owner[MAX_CLIQUE_LINKS];
    mask_t rivals[MAX_CLIQUE_LINKS];
    uint32_t count = 0;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
        point_t q = graph->other[link];
        mask_t row = graph_row(graph, link, position) & reducer->remaining[q];
        if (!row) continue;
        if (count == MAX_CLIQUE_LINKS) return false;
        for (mask_t left = row; left; left &= left - 1)
            if (score_better(problem_label_score(reducer->problem, q, mask_first(left), 0), worth))
                return false;
        for (uint32_t k = 0; k < count; k++)
            if (!all_overlap(graph, q, row, owner[k], rivals[k])) return false;
        owner[count] = q;
        rivals[count++] = row;
    }
    for (uint32_t k = 0; k < count; k++)
        narrow_to(reducer, owner[k], reducer->remaining[owner[k]] & ~rivals[k]);
    return count > 0;
}

/* These rules change two points at once, so they run on one thread. */
static uint32_t wagner_pass(reducer_t *reducer) {
    uint32_t applied = 0;
    for (point_t p = 0; p < reducer->graph->points; p++) {
        if (!mask_is_single(reducer->remaining[p]))
            applied += reducer->pairable[p] && apply_rule_2(reducer, p);
        else if (reducer->problem->objective == OBJECTIVE_SELECT)
            applied += apply_rule_3(reducer, p);
        reducer->pairable[p] = 0;
    }
    return applied;
}

bool reduce_positions(const problem_t *problem, mask_t *remaining, int threads) {
    uint32_t points = problem->graph.points;
    pool_t pool = {0};
    reducer_t reducer = {problem,
                         &problem->graph,
                         remaining,
                         POOL_ARRAY(&pool, mask_t, points),
                         POOL_ARRAY(&pool, uint8_t, points),
                         POOL_ARRAY(&pool, uint8_t, points),
                         POOL_ARRAY(&pool, uint32_t, points / BLOCK + 1)};
    bool ok = !pool.failed;
    if (ok) {
        memcpy(remaining, problem->usable, points * sizeof *remaining);
        memcpy(reducer.published, remaining, points * sizeof *remaining);
        memset(reducer.stale, 1, points);
        /* A pass scans every point, so stop once it would find next to nothing. */
        uint32_t few = points / 2048;
        for (int pass = 0; pass < MAX_PASSES; pass++)
            if (dominance_pass(&reducer, threads) <= few && wagner_pass(&reducer) <= few) break;
    }
    pool_release(&pool);
    return ok;
}
