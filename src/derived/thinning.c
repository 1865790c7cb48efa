#include "derived/thinning.h"

#include <math.h>

#include "candidates/conflicts.h"
#include "candidates/label_index.h"
#include "derived/cells.h"
#include "search/settle.h"

enum { ADMITTED_IN_CELL = 2 }; /* in each round of the way back */

double thinning_budget(uint32_t points, uint64_t whole_points) {
    return (points < whole_points ? 100000.0 * points / (double)whole_points : 100000) + 0.5 * points;
}

/* A pair stands for some 64 links. */
uint64_t thinning_threshold(uint32_t points, double budget) {
    return (uint64_t)fmin(MAX_LINKS, 64 * budget + 32.0 * points);
}

/* Returns the part's usable positions, all 0, for the caller to set before link_part. */
static mask_t *open_part(problem_t *part, const problem_t *whole) {
    *part = problem_borrow(whole);
    mask_t *usable = POOL_ARRAY(&part->pool, mask_t, whole->graph.points);
    part->usable = usable;
    return usable;
}

static bool link_part(problem_t *part, const candidates_t *candidates, const context_t *context) {
    return conflicts_build(&part->graph, candidates, part->usable, ANY_LINKS, context);
}

static void admit_shown(mask_t *usable, const problem_t *whole, const position_t *choice) {
    for (point_t p = 0; p < whole->graph.points; p++)
        if (choice[p] != HIDDEN) usable[p] = whole->usable[p];
}

static bool thin(mask_t *usable, const problem_t *whole, const candidates_t *candidates, uint32_t kept,
                 double budget) {
    cells_t cells = cells_for(candidates, usable);
    return cells_keep_best(&cells, whole, usable, kept, budget);
}

bool thinning_derive(problem_t *thinned, const problem_t *whole, const candidates_t *candidates,
                     const position_t *const *starts, double budget, const context_t *context) {
    mask_t *usable = open_part(thinned, whole);
    if (!usable) return false;
    memcpy(usable, whole->usable, whole->graph.points * sizeof *usable);
    if (!thin(usable, whole, candidates, MOST_IN_CELL, budget)) return false;
    for (; *starts; starts++) admit_shown(usable, whole, *starts);
    return link_part(thinned, candidates, context);
}

/* Whether settle.h gives the hidden label this position. */
static bool is_due(const label_index_t *labels, const problem_t *whole, point_t p, position_t position) {
    uint32_t required = 0;
    point_t blocker = 0;
    for (blockers_t blockers =
             label_index_blockers(labels, p, candidates_shape(labels->candidates, p, position));
         blockers_next(&blockers, &blocker);) {
        required += problem_requires(whole, blocker);
        if (required > 1 || problem_precedence(whole, blocker) >= problem_precedence(whole, p)) return false;
    }
    return true;
}

static bool deserves_place(const label_index_t *labels, const problem_t *whole, point_t p) {
    for (mask_t left = whole->usable[p]; left; left &= left - 1)
        if (is_due(labels, whole, p, mask_first(left))) return true;
    return false;
}

/* Makes the hidden labels that deserve a place usable, and sets `any` if there is one. */
static bool admit_deserving(mask_t *usable, const problem_t *whole, const candidates_t *candidates,
                            const position_t *choice, int threads, bool *any) {
    label_index_t labels;
    bool ok = label_index_build(&labels, candidates, choice, threads), found = false;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 256) reduction(|| : found)
    for (point_t p = 0; p < (ok ? whole->graph.points : 0); p++) {
        if (choice[p] != HIDDEN || !deserves_place(&labels, whole, p)) continue;
        usable[p] = whole->usable[p];
        found = true;
    }
    label_index_free(&labels);
    *any = found;
    return ok;
}

static bool settle_round(problem_t *part, const problem_t *whole, const mask_t *held,
                         const candidates_t *candidates, position_t *choice, double budget,
                         const context_t *context, bool *any) {
    mask_t *usable = open_part(part, whole);
    if (!usable || !admit_deserving(usable, whole, candidates, choice, context->threads, any)) return false;
    if (!thin(usable, whole, candidates, ADMITTED_IN_CELL, budget)) return false;
    admit_shown(usable, whole, choice);
    return link_part(part, candidates, context) && settle_labeling(part, held, choice, context->threads);
}

bool thinning_settle(const problem_t *whole, const mask_t *held, const candidates_t *candidates,
                     position_t *choice, double budget, const context_t *context) {
    bool ok = true;
    /* Labels that move to positions they prefer may make room, so only a later round can be the last. */
    for (bool more = true, first = true; ok && more; first = false) {
        problem_t part;
        ok = settle_round(&part, whole, held, candidates, choice, budget, context, &more);
        problem_free(&part);
        more |= first;
    }
    return ok;
}

bool thinning_derive_shown(problem_t *shown, const problem_t *whole, const candidates_t *candidates,
                           const position_t *choice, const context_t *context) {
    mask_t *usable = open_part(shown, whole);
    if (!usable) return false;
    admit_shown(usable, whole, choice);
    return link_part(shown, candidates, context);
}
