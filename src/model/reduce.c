#include "model/reduce.h"

/* Blocks of consecutive points are reduced at once, each until nothing more applies, while it is in the
 * cache. A block sees its own removals at once and the others' after the pass. That is safe, since a rule
 * still holds when rivals go, and does not depend on the number of threads. A rule that would change points
 * of two blocks waits for a turn on one thread. */
enum { BLOCK = 1024, MAX_PASSES = 64, MAX_CLIQUE_LINKS = 32, MOST_COMPARED_ROWS = 256 };
#define EVERY_BLOCK UINT32_MAX

typedef struct {
    mask_t remaining;
    mask_t published; /* `remaining` as it was before this pass */
    bool stale;       /* it or a neighbour has lost a position since it was last examined */
    bool waiting;     /* for that turn */
} state_t;

typedef struct {
    bool stale;       /* one of its points is */
    uint32_t thinned; /* points that lost a position in this pass */
    uint32_t waiting;
} block_t;

typedef struct {
    const problem_t *problem;
    const graph_t *graph;
    const control_t *control;
    state_t *state;
    block_t *blocks;
    uint32_t block;      /* being reduced, or EVERY_BLOCK */
    point_t ring[BLOCK]; /* its stale points */
    uint32_t first, count;
} reducer_t;

static bool is_near(const reducer_t *reducer, point_t point) {
    return reducer->block == EVERY_BLOCK || point / BLOCK == reducer->block;
}

static mask_t positions_of(const reducer_t *reducer, point_t point) {
    return is_near(reducer, point) ? reducer->state[point].remaining : reducer->state[point].published;
}

static void mark_stale(reducer_t *reducer, point_t point) {
    if (reducer->block == EVERY_BLOCK || !is_near(reducer, point) || reducer->state[point].stale) return;
    reducer->state[point].stale = true;
    reducer->ring[(reducer->first + reducer->count++) % BLOCK] = point;
}

/* Neighbours that no lost position overlapped are not affected. */
static void narrow_to(reducer_t *reducer, point_t point, mask_t positions) {
    const graph_t *graph = reducer->graph;
    state_t *state = reducer->state + point;
    mask_t lost = state->remaining & ~positions;
    if (!lost) return;
    reducer->blocks[point / BLOCK].thinned += state->remaining == state->published;
    state->remaining = positions;
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++)
        if (graph_touch(graph, link, lost, positions_of(reducer, graph->other[link])))
            mark_stale(reducer, graph->other[link]);
}

/* Bit j of escapes[i] is set if position i overlaps something that j does not. Returns the positions that may
 * have exactly one rival. */
static mask_t compare_narrow(const reducer_t *reducer, point_t point, mask_t *escapes) {
    const graph_t *graph = reducer->graph;
    /* Each of these has a byte for each of the point's positions, which is 0 or not. In beyond[d], that of j
     * has what position j + d, modulo 8, overlaps and j does not. */
    uint64_t beyond[NARROW] = {0}, some = 0, several = 0;
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
        uint64_t matrix = graph_matrix(graph, link) & repeat_byte(positions_of(reducer, graph->other[link]));
#pragma GCC unroll 8
        for (unsigned d = 1; d < NARROW; d++)
            beyond[d] |= (matrix >> 8 * d | matrix << (64 - 8 * d)) & ~matrix;
        uint64_t filled = nonzero_bytes(matrix);
        several |= (some & filled) | drop_lowest_bits(matrix);
        some |= filled;
    }
    uint64_t escaping = 0; /* row i is escapes[i] */
#pragma GCC unroll 8
    for (unsigned d = 1; d < NARROW; d++) {
        uint64_t diagonal = nonzero_bytes(beyond[d]) * 0xff & 0x8040201008040201U;
        escaping |= diagonal << 8 * d | diagonal >> (64 - 8 * d);
    }
    for (uint32_t i = 0; i < NARROW; i++) escapes[i] = matrix_row(escaping, i);
    return gather_low_bits(some & ~nonzero_bytes(several));
}

/* The same by rows. Comparing each pair of many positions on each of many links would take longer than the
 * search, and find next to nothing, so then it only looks for positions that overlap nothing at all. */
static mask_t compare_wide(const reducer_t *reducer, point_t point, mask_t *escapes) {
    const graph_t *graph = reducer->graph;
    mask_t own = reducer->state[point].remaining, clear = own;
    bool by_pairs = graph_degree(graph, point) * mask_count(own) <= MOST_COMPARED_ROWS;
    memset(escapes, 0, MAX_POSITIONS * sizeof *escapes);
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1] && (by_pairs || clear);
         link++) {
        mask_t others = positions_of(reducer, graph->other[link]), rows[MAX_POSITIONS], hit = 0;
        for (mask_t left = by_pairs ? own : clear; left; left &= left - 1) {
            rows[mask_first(left)] = graph_row(graph, link, mask_first(left)) & others;
            hit |= (mask_t)(rows[mask_first(left)] != 0) << mask_first(left);
        }
        clear &= ~hit;
        for (mask_t left = by_pairs ? hit : 0; left; left &= left - 1) {
            position_t i = mask_first(left);
            escapes[i] |= ~hit;
            for (mask_t rest = hit & ~escapes[i]; rest; rest &= rest - 1)
                escapes[i] |= (mask_t)((rows[i] & ~rows[mask_first(rest)]) != 0) << mask_first(rest);
        }
    }
    for (mask_t left = by_pairs ? 0 : own & ~clear; left; left &= left - 1)
        escapes[mask_first(left)] = UINT64_MAX;
    return by_pairs ? UINT64_MAX : 0;
}

static bool has_narrow_links(const graph_t *graph, point_t point) {
    for (link_t link = graph->first_link[point]; graph->blocks && link < graph->first_link[point + 1]; link++)
        if (!graph_is_narrow(graph, link)) return false;
    return graph_positions(graph, point) <= NARROW;
}

/* Returns the positions left that may have exactly one rival. */
static mask_t drop_dominated(reducer_t *reducer, point_t point) {
    mask_t escapes[MAX_POSITIONS], kept = reducer->state[point].remaining;
    mask_t lonely =
        (has_narrow_links(reducer->graph, point) ? compare_narrow : compare_wide)(reducer, point, escapes);
    for (mask_t left = kept; left; left &= (left - 1) & kept) {
        position_t i = mask_first(left);
        mask_t worse = kept & ~escapes[i] & ~mask_of(i);
        kept ^= worse & ~problem_preferable(reducer->problem, point, i, worse);
    }
    narrow_to(reducer, point, kept);
    return lonely & kept;
}

static bool is_best(const reducer_t *reducer, point_t point, position_t position) {
    return !problem_preferable(reducer->problem, point, position, reducer->state[point].remaining);
}

/* The link that holds a position's only rival, or NO_LINK. */
static link_t sole_rival(const reducer_t *reducer, point_t point, position_t position) {
    const graph_t *graph = reducer->graph;
    link_t found = NO_LINK;
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
        mask_t rivals = graph_row(graph, link, position) & positions_of(reducer, graph->other[link]);
        if (!rivals) continue;
        if (found != NO_LINK || !mask_is_single(rivals)) return NO_LINK;
        found = link;
    }
    return found;
}

static void wait_for_turn(reducer_t *reducer, point_t point) {
    reducer->state[point].waiting = true;
    reducer->blocks[reducer->block].waiting++;
}

static void apply_rule_2(reducer_t *reducer, point_t p, mask_t lonely) {
    const graph_t *graph = reducer->graph;
    for (; lonely; lonely &= lonely - 1) {
        position_t i = mask_first(lonely);
        link_t link = sole_rival(reducer, p, i);
        if (link == NO_LINK || !is_best(reducer, p, i)) continue;
        point_t q = graph->other[link];
        if (!is_near(reducer, q)) {
            wait_for_turn(reducer, p);
            continue;
        }
        for (mask_t left = reducer->state[q].remaining & ~graph_row(graph, link, i); left; left &= left - 1) {
            position_t j = mask_first(left);
            link_t back = sole_rival(reducer, q, j);
            if (back == NO_LINK || graph->other[back] != p || !is_best(reducer, q, j)) continue;
            narrow_to(reducer, p, mask_of(i));
            narrow_to(reducer, q, mask_of(j));
            return;
        }
    }
}

static bool all_overlap(const graph_t *graph, point_t a, mask_t of_a, point_t b, mask_t of_b) {
    link_t link = graph_find_link(graph, a, b);
    for (; link != NO_LINK && of_a; of_a &= of_a - 1)
        if (of_b & ~graph_row(graph, link, mask_first(of_a))) return false;
    return link != NO_LINK;
}

static void apply_rule_3(reducer_t *reducer, point_t p) {
    const graph_t *graph = reducer->graph;
    position_t position = mask_first(reducer->state[p].remaining);
    score_t worth = problem_label_score(reducer->problem, p, position, 0);
    point_t owner[MAX_CLIQUE_LINKS];
    mask_t rivals[MAX_CLIQUE_LINKS];
    uint32_t count = 0;
    bool near = true;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
        point_t q = graph->other[link];
        mask_t row = graph_row(graph, link, position) & positions_of(reducer, q);
        if (!row) continue;
        if (count == MAX_CLIQUE_LINKS || problem_requires(reducer->problem, q)) return;
        for (mask_t left = row; left; left &= left - 1)
            if (score_better(problem_label_score(reducer->problem, q, mask_first(left), 0), worth)) return;
        for (uint32_t k = 0; k < count; k++)
            if (!all_overlap(graph, q, row, owner[k], rivals[k])) return;
        near &= is_near(reducer, q);
        owner[count] = q;
        rivals[count++] = row;
    }
    if (!near) wait_for_turn(reducer, p);
    for (uint32_t k = 0; near && k < count; k++) {
        narrow_to(reducer, owner[k], reducer->state[owner[k]].remaining & ~rivals[k]);
        mark_stale(reducer, owner[k]);
    }
}

static void examine(reducer_t *reducer, point_t point) {
    const mask_t *remaining = &reducer->state[point].remaining;
    mask_t lonely = *remaining & (*remaining - 1) ? drop_dominated(reducer, point) : 0;
    if (!mask_is_single(*remaining))
        apply_rule_2(reducer, point, lonely);
    else if (reducer->problem->objective == OBJECTIVE_SELECT)
        apply_rule_3(reducer, point);
}

#define EACH_POINT(point, graph, block)                                                                      \
    for (point_t point = (block)*BLOCK; (point) < (graph)->points && (point) / BLOCK == (block); (point)++)

static void reduce_block(reducer_t *reducer, uint32_t block) {
    reducer->block = block;
    reducer->blocks[block].stale = false;
    EACH_POINT(p, reducer->graph, block) {
        reducer->ring[(reducer->first + reducer->count) % BLOCK] = p;
        reducer->count += reducer->state[p].stale;
    }
    while (reducer->count) {
        point_t p = reducer->ring[reducer->first++ % BLOCK];
        reducer->count--;
        reducer->state[p].stale = false;
        examine(reducer, p);
    }
}

/* Shows a block's removals to the others, or with `everywhere` to itself as well. */
static void publish_block(const reducer_t *reducer, uint32_t block, bool everywhere) {
    const graph_t *graph = reducer->graph;
    EACH_POINT(p, graph, block) {
        state_t *state = reducer->state + p;
        mask_t lost = state->published ^ state->remaining;
        state->published = state->remaining;
        for (link_t link = graph->first_link[p]; lost && link < graph->first_link[p + 1]; link++) {
            state_t *other = reducer->state + graph->other[link];
            if ((graph->other[link] / BLOCK == block && !everywhere) ||
                !graph_touch(graph, link, lost, other->remaining))
                continue;
            __atomic_store_n(&other->stale, true, __ATOMIC_RELAXED);
            __atomic_store_n(&reducer->blocks[graph->other[link] / BLOCK].stale, true, __ATOMIC_RELAXED);
        }
    }
}

static void take_turns(reducer_t *reducer, uint32_t blocks) {
    reducer->block = EVERY_BLOCK;
    for (uint32_t b = 0; b < blocks; b++) {
        if (!reducer->blocks[b].waiting) continue;
        reducer->blocks[b].waiting = 0;
        EACH_POINT(p, reducer->graph, b) {
            if (reducer->state[p].waiting) examine(reducer, p);
            reducer->state[p].waiting = false;
        }
    }
}

/* Returns how many points lost a position. */
static uint32_t run_pass(reducer_t *shared, bool turns, int threads) {
    uint32_t blocks = (shared->graph->points + BLOCK - 1) / BLOCK, thinned = 0;
    if (turns) take_turns(shared, blocks);
#pragma omp parallel num_threads(threads) if (blocks > 1)
    {
        reducer_t reducer = *shared;
#pragma omp for schedule(dynamic)
        for (uint32_t b = 0; b < blocks; b++)
            if (!turns && reducer.blocks[b].stale && !control_expired(reducer.control))
                reduce_block(&reducer, b);
#pragma omp for schedule(dynamic) reduction(+ : thinned)
        for (uint32_t b = 0; b < blocks; b++) {
            if (reducer.blocks[b].thinned) publish_block(&reducer, b, turns);
            thinned += reducer.blocks[b].thinned;
            reducer.blocks[b].thinned = 0;
        }
    }
    return thinned;
}

bool reduce_positions(const problem_t *problem, mask_t *remaining, const control_t *control, int threads) {
    const graph_t *graph = &problem->graph;
    uint32_t points = graph->points;
    pool_t pool = {0};
    reducer_t reducer = {.problem = problem,
                         .graph = graph,
                         .control = control,
                         .state = POOL_ROOM(&pool, state_t, points),
                         .blocks = POOL_ROOM(&pool, block_t, points / BLOCK + 1)};
    bool ok = !pool.failed;
    if (ok) {
#pragma omp parallel for num_threads(threads) schedule(static)
        for (uint32_t b = 0; b <= points / BLOCK; b++) {
            reducer.blocks[b] = (block_t){true, 0, 0};
            EACH_POINT(p, graph, b)
            reducer.state[p] = (state_t){problem->usable[p], problem->usable[p], true, false};
        }
        /* A pass looks at every point of a block that has a stale one, so stop once it would find next to
         * nothing. */
        uint32_t few = points / 256 * (points > BLOCK);
        for (int pass = 0; pass < MAX_PASSES && !control_expired(control); pass++)
            if (run_pass(&reducer, false, threads) <= few && run_pass(&reducer, true, threads) <= few) break;
#pragma omp parallel for num_threads(threads) schedule(static)
        for (point_t p = 0; p < points; p++) remaining[p] = reducer.state[p].remaining;
    }
    pool_release(&pool);
    return ok;
}
