#include "search/settle.h"

#include <stdlib.h>

#include "base/order.h"
#include "model/labeling.h"

/* Points that may have a move, as a ring. Each move either shows a label at the cost of lower ones only, or
 * takes a better position, so the work ends. */
typedef struct {
    const problem_t *problem;
    const mask_t *held;
    position_t *choice;
    point_t *ring;
    point_t *spare; /* for sorting the ring */
    uint8_t *queued;
    size_t first, count;
} settler_t;

static void enqueue(settler_t *settler, point_t p) {
    if (settler->queued[p]) return;
    settler->queued[p] = true;
    settler->ring[(settler->first + settler->count++) % settler->problem->graph.points] = p;
}

static bool is_held(const mask_t *held, point_t p, position_t position) {
    return held && position != HIDDEN && held[p] == mask_of(position);
}

/* The usable positions that a label would rather have than its own: those worth more, and earlier ones that
 * are worth as much. */
static mask_t better_positions(const settler_t *settler, point_t p, position_t position) {
    const problem_t *problem = settler->problem;
    if (is_held(settler->held, p, position)) return 0;
    if (!problem->value || position == HIDDEN) return problem->usable[p] & mask_below(position);
    mask_t better = 0;
    for (mask_t left = problem->usable[p]; left; left &= left - 1) {
        int64_t gain = problem_value(problem, p, mask_first(left)) - problem_value(problem, p, position);
        if (gain > 0 || (gain == 0 && mask_first(left) < position)) better |= mask_of(mask_first(left));
    }
    return better;
}

/* Only those whose positions the label overlapped can gain by its leaving. */
static void move(settler_t *settler, point_t p, position_t to) {
    const graph_t *graph = &settler->problem->graph;
    position_t from = settler->choice[p];
    settler->choice[p] = to;
    if (to == HIDDEN) enqueue(settler, p);
    for (link_t link = graph->first_link[p]; from != HIDDEN && link < graph->first_link[p + 1]; link++) {
        point_t q = graph->other[link];
        mask_t freed = graph_row(graph, link, from);
        if (freed && (freed & better_positions(settler, q, settler->choice[q]))) enqueue(settler, q);
    }
}

/* The point's usable positions that no label of at least this precedence overlaps. */
static mask_t clear_positions(const settler_t *settler, point_t p, uint32_t precedence) {
    const graph_t *graph = &settler->problem->graph;
    mask_t clear = settler->problem->usable[p];
    for (link_t link = graph->first_link[p]; clear && link < graph->first_link[p + 1]; link++) {
        point_t q = graph->other[link];
        if (!precedence || problem_precedence(settler->problem, q) >= precedence)
            clear &= ~graph_column(graph, link, clear, settler->choice[q]);
    }
    return clear;
}

/* What showing the label at `position` costs: nothing for a label in its way that can step aside, and 1 + its
 * precedence for one that has to go. UINT64_MAX if one of at least its own has to, or two required ones. With
 * `commit`, it is done.
 */
static uint64_t push_in(settler_t *settler, point_t p, position_t position, bool commit) {
    enum { MOST_MOVED = 16 };
    const graph_t *graph = &settler->problem->graph;
    position_t *choice = settler->choice, before[MOST_MOVED];
    point_t moved[MOST_MOVED];
    uint32_t count = 0, required_lost = 0;
    uint64_t cost = 0;
    choice[p] = position;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1] && cost != UINT64_MAX; link++) {
        point_t q = graph->other[link];
        if (!graph_overlap(graph, link, position, choice[q])) continue;
        mask_t aside = count < MOST_MOVED ? clear_positions(settler, q, 0) : 0;
        uint32_t precedence = problem_precedence(settler->problem, q);
        required_lost += !aside && problem_requires(settler->problem, q);
        bool yields = precedence < problem_precedence(settler->problem, p) && required_lost <= 1;
        if (!aside) cost = yields ? cost + 1 + precedence : UINT64_MAX;
        if (aside) {
            moved[count] = q;
            before[count++] = choice[q];
        }
        if (commit)
            move(settler, q, aside ? mask_first(aside) : HIDDEN);
        else if (aside)
            choice[q] = mask_first(aside);
        if (commit) enqueue(settler, q);
    }
    if (commit) return cost;
    choice[p] = HIDDEN;
    while (count--) choice[moved[count]] = before[count];
    return cost;
}

static void enforce_priority(settler_t *settler, point_t p) {
    uint64_t least = UINT64_MAX;
    position_t best = HIDDEN;
    /* Labels are asked to step aside only for a position that is this one's by right. */
    for (mask_t left = clear_positions(settler, p, problem_precedence(settler->problem, p)); left;
         left &= left - 1) {
        uint64_t cost = push_in(settler, p, mask_first(left), false);
        if (cost >= least) continue;
        least = cost;
        best = mask_first(left);
    }
    if (best == HIDDEN) return;
    push_in(settler, p, best, true);
    enqueue(settler, p);
}

static void settle(settler_t *settler, point_t p) {
    position_t position = settler->choice[p];
    mask_t better = better_positions(settler, p, position);
    if (better) better &= clear_positions(settler, p, 0);
    if (better) move(settler, p, mask_first(better));
    if (better && settler->problem->value) enqueue(settler, p); /* the first need not be the best */
    if (!better && position == HIDDEN && problem_precedence(settler->problem, p) > 0)
        enforce_priority(settler, p);
}

static bool has_precedence(const void *problem, point_t first, point_t second) {
    return problem_precedence(problem, first) > problem_precedence(problem, second);
}

static bool may_have_move(const settler_t *settler, point_t p) {
    position_t position = settler->choice[p];
    mask_t better = better_positions(settler, p, position);
    uint32_t precedence = position == HIDDEN ? problem_precedence(settler->problem, p) : 0;
    return better && (better & clear_positions(settler, p, precedence));
}

static void settle_all(settler_t *settler, int threads) {
    const problem_t *problem = settler->problem;
    uint32_t points = problem->graph.points;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (point_t p = 0; p < points; p++) settler->queued[p] = may_have_move(settler, p);
    for (point_t p = 0; p < points; p++)
        if (settler->queued[p]) settler->ring[settler->count++] = p;
    if (problem->rank || problem->required)
        order_numbers(settler->ring, settler->count, settler->spare, has_precedence, problem);
    while (settler->count) {
        point_t p = settler->ring[settler->first];
        settler->first = settler->first + 1 == points ? 0 : settler->first + 1;
        settler->count--;
        settler->queued[p] = false;
        settle(settler, p);
    }
}

static bool settle_selection(const problem_t *problem, const mask_t *held, position_t *choice, int threads) {
    pool_t pool = {0};
    settler_t settler = {.problem = problem,
                         .held = held,
                         .choice = choice,
                         .ring = POOL_ROOM(&pool, point_t, problem->graph.points),
                         .spare = POOL_ROOM(&pool, point_t, problem->graph.points / 2),
                         .queued = POOL_ROOM(&pool, uint8_t, problem->graph.points)};
    bool ok = !pool.failed;
    if (ok) settle_all(&settler, threads);
    pool_release(&pool);
    return ok;
}

/* Where all labels are shown, a move to a preferred position must lose nothing and add no overlap. */
static bool settle_full_labeling(const problem_t *problem, const mask_t *held, position_t *choice) {
    labeling_t labeling;
    bool ok = labeling_open(&labeling, problem);
    if (ok) labeling_assign(&labeling, choice);
    for (bool moved = ok; moved;) {
        moved = false;
        for (point_t p = 0; p < problem->graph.points; p++) {
            if (is_held(held, p, choice[p])) continue;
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

bool settle_labeling(const problem_t *problem, const mask_t *held, position_t *choice, int threads) {
    if (problem->objective == OBJECTIVE_SELECT) return settle_selection(problem, held, choice, threads);
    return settle_full_labeling(problem, held, choice);
}
