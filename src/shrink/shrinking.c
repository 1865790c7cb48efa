#include "shrink/shrinking.h"

#include <stdlib.h>

enum { MOST_FAILURES = 48 }; /* blow-up phases in a row; each slack has then had its turn */

struct shrinking {
    const problem_t *problem;
    point_t first, end;
    shrunk_t shrunk;
    uint64_t first_size;
};

/* It grows with the square of a point's conflicts. */
double shrinking_expected_work(const problem_t *problem, point_t first, point_t end) {
    double conflicts = (double)graph_conflict_ends(&problem->graph, first, end);
    return 2 * conflicts * conflicts / (end - first);
}

shrinking_t *shrinking_new(const problem_t *problem, point_t first, point_t end) {
    shrinking_t *shrinking = malloc(sizeof *shrinking);
    if (!shrinking) return NULL;
    *shrinking = (shrinking_t){.problem = problem, .first = first, .end = end};
    if (!reduced_graph_open(&shrinking->shrunk.reduced, problem, first, end)) {
        shrinking_free(shrinking);
        return NULL;
    }
    shrinking->first_size = reduced_graph_size(&shrinking->shrunk.reduced);
    return shrinking;
}

void shrinking_free(shrinking_t *shrinking) {
    if (shrinking) reduced_graph_free(&shrinking->shrunk.reduced);
    free(shrinking);
}

/* One blow-up phase after another, while there is credit. */
static bool blow_up(shrunk_t *shrunk, shrink_allowance_t allowance) {
    reduced_graph_t copy = {0};
    bool ok = true;
    while (ok && shrunk->reduced.alive && shrunk->credit > 0 && shrunk->failures < MOST_FAILURES &&
           !control_expired(allowance.control)) {
        bool succeeded =
            shrunk_try_blow_up(shrunk, 0, allowance.seed, &copy, allowance.room, allowance.control);
        ok = !copy.failed && (!succeeded || reduced_graph_adopt(&shrunk->reduced, &copy));
        shrunk->credit -= (double)copy.work;
        shrunk->blow_ups++;
        shrunk->failures = succeeded ? 0 : shrunk->failures + 1;
    }
    reduced_graph_free(&copy);
    return ok;
}

shrink_outcome_t shrinking_continue(shrinking_t *shrinking, shrink_allowance_t allowance,
                                    position_t *choice) {
    shrunk_t *shrunk = &shrinking->shrunk;
    reduced_graph_t *reduced = &shrunk->reduced;
    reduced->work = 0;
    shrink_plainly(reduced, allowance.room, allowance.control, (uint64_t)allowance.work);
    if (reduced->failed) return SHRINK_FAILED;
    if (reduced->queued && reduced->alive) return SHRINK_UNFINISHED;
    if (2 * reduced_graph_size(reduced) > shrinking->first_size) return SHRINK_HOPELESS;
    shrunk->credit += allowance.work - (double)reduced->work;
    if (!blow_up(shrunk, allowance)) return SHRINK_FAILED;
    if (reduced->alive) return shrunk->failures < MOST_FAILURES ? SHRINK_UNFINISHED : SHRINK_HOPELESS;
    bool ok = reduced_graph_lift(reduced, NULL, shrinking->problem, shrinking->first, shrinking->end, choice);
    return ok ? SHRINK_SOLVED : SHRINK_FAILED;
}
