#include "search/exhaustive.h"

typedef struct {
    const problem_t *problem;
    point_t first;
    uint32_t count;
    point_t order[EXHAUSTIVE_POINTS];               /* heaviest first */
    position_t trial[EXHAUSTIVE_POINTS];            /* by place in `order` */
    uint8_t hits[EXHAUSTIVE_POINTS][MAX_POSITIONS]; /* by point, from the labels of the trial so far */
    position_t *choice;
    score_t best;
    int64_t nodes_left;
} branching_t;

static score_t score_at(const branching_t *tree, point_t p, position_t position) {
    uint32_t hits = position == HIDDEN ? 0 : tree->hits[p - tree->first][position];
    return problem_label_score(tree->problem, p, position, hits);
}

static bool may_hide(const branching_t *tree, point_t p) {
    return tree->problem->objective == OBJECTIVE_SELECT || !tree->problem->usable[p];
}

static bool may_take(const branching_t *tree, point_t p, position_t position) {
    return tree->problem->objective != OBJECTIVE_SELECT || !tree->hits[p - tree->first][position];
}

/* More labels only add overlaps, so no completion of the first `depth` labels scores better than this. */
static score_t best_case(const branching_t *tree, uint32_t depth) {
    score_t sum = {0, 0};
    for (uint32_t i = 0; i < depth; i++) sum = score_add(sum, score_at(tree, tree->order[i], tree->trial[i]));
    for (uint32_t i = depth; i < tree->count; i++) {
        point_t p = tree->order[i];
        score_t best = {may_hide(tree, p) ? 0 : INT64_MIN, 0};
        for (mask_t left = tree->problem->usable[p]; left; left &= left - 1) {
            score_t score = score_at(tree, p, mask_first(left));
            if (may_take(tree, p, mask_first(left)) && score_better(score, best)) best = score;
        }
        sum = score_add(sum, best);
    }
    return sum;
}

static void count_hits(branching_t *tree, point_t p, position_t position, int change) {
    const graph_t *graph = &tree->problem->graph;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
        uint8_t *hits = tree->hits[graph->other[link] - tree->first];
        for (mask_t row = graph_row(graph, link, position); row; row &= row - 1)
            hits[mask_first(row)] = (uint8_t)(hits[mask_first(row)] + change);
    }
}

static void branch(branching_t *tree, uint32_t depth) {
    if (tree->nodes_left-- <= 0) return;
    score_t score = best_case(tree, depth);
    if (!score_better(score, tree->best)) return;
    if (depth == tree->count) {
        tree->best = score;
        for (uint32_t i = 0; i < tree->count; i++) tree->choice[tree->order[i]] = tree->trial[i];
        return;
    }
    point_t p = tree->order[depth];
    for (mask_t left = tree->problem->usable[p]; left; left &= left - 1) {
        position_t position = tree->trial[depth] = mask_first(left);
        if (!may_take(tree, p, position)) continue;
        count_hits(tree, p, position, 1);
        branch(tree, depth + 1);
        count_hits(tree, p, position, -1);
    }
    tree->trial[depth] = HIDDEN;
    if (may_hide(tree, p)) branch(tree, depth + 1);
}

bool exhaustive_improve(const problem_t *problem, point_t first, point_t end, position_t *choice,
                        int64_t nodes) {
    if (end - first > EXHAUSTIVE_POINTS) return false;
    branching_t tree = {.problem = problem, .first = first, .choice = choice, .nodes_left = nodes};
    for (point_t p = first; p < end; p++) {
        uint32_t place = tree.count++;
        for (; place > 0 && problem_weight(problem, tree.order[place - 1]) < problem_weight(problem, p);
             place--)
            tree.order[place] = tree.order[place - 1];
        tree.order[place] = p;
        uint32_t hits = problem_hits(problem, choice, p, choice[p]);
        tree.best = score_add(tree.best, problem_label_score(problem, p, choice[p], hits));
    }
    branch(&tree, 0);
    return tree.nodes_left >= 0;
}
