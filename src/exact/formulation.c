#include "exact/formulation.h"

#include "exact/cliques.h"

enum {
    MOST_POINTS_IN_CUT = 12
}; /* a clique's row under `overlaps` has an entry for each pair of its points */

typedef struct {
    mip_t *mip;
    const problem_t *problem;
    uint32_t *first_column; /* per point */
    uint32_t *pair_column;  /* per link to a later point, in the clique model of `overlaps` */
} formulator_t;

/* The x or f of a position. Its d, or the point's z, follow all of those. */
static uint32_t column_of(const formulator_t *builder, point_t p, position_t position) {
    return builder->first_column[p] + mask_count(builder->problem->usable[p] & mask_below(position));
}

static uint32_t choices_of(const formulator_t *builder, point_t p) {
    return mask_count(builder->problem->usable[p]);
}

static void add_positions(const formulator_t *builder, point_t p, mask_t positions) {
    for (; positions; positions &= positions - 1)
        mip_add_entry(builder->mip, column_of(builder, p, mask_first(positions)), 1);
}

static void add_point(const formulator_t *builder, point_t p, formulation_t formulation, bool own) {
    const problem_t *problem = builder->problem;
    mip_t *mip = builder->mip;
    bool counts_free = problem->objective == OBJECTIVE_FREE && problem->usable[p],
         split = counts_free && formulation == FORMULATION_CLIQUE;
    builder->first_column[p] = mip->columns;
    for (int doubtful = 0; doubtful <= split; doubtful++) {
        for (mask_t left = problem->usable[p]; left; left &= left - 1) {
            int64_t cost = own && !doubtful ? problem_label_score(problem, p, mask_first(left), 0).value : 0;
            char kind = (char)(doubtful ? COLUMN_DOUBTFUL : split ? COLUMN_FREE : COLUMN_CHOSEN);
            mip_add_entry(
                mip, mip_add_column(mip, (column_t){cost, p, NO_POINT, kind, mask_first(left), HIDDEN}), 1);
        }
    }
    bool may_hide = problem->objective == OBJECTIVE_SELECT && !problem_requires(problem, p);
    mip_end_row(mip, 1, own && problem->usable[p] && !may_hide);
    if (counts_free && !split)
        mip_add_column(mip, (column_t){own ? -problem_weight(problem, p) : 0, p, NO_POINT, COLUMN_OVERLAPPED,
                                       HIDDEN, HIDDEN});
}

/* "The label at `position`, with any of `rivals`, needs the column `excuse`", or is ruled out if that is
 * UINT32_MAX. */
static void add_conflict(const formulator_t *builder, point_t p, position_t position, point_t q,
                         mask_t rivals, uint32_t excuse) {
    add_positions(builder, p, mask_of(position));
    add_positions(builder, q, rivals);
    if (excuse != UINT32_MAX) mip_add_entry(builder->mip, excuse, -1);
    mip_end_row(builder->mip, 1, false);
}

static void add_paper_row(const formulator_t *builder, point_t p, position_t i, point_t q, mask_t rivals,
                          bool single) {
    const problem_t *problem = builder->problem;
    uint32_t excuse =
        problem->objective == OBJECTIVE_FREE ? builder->first_column[p] + choices_of(builder, p) : UINT32_MAX;
    if (single && q < p && problem->objective != OBJECTIVE_FREE)
        return; /* the other side's row is the same */
    if (problem->objective == OBJECTIVE_OVERLAPS) {
        position_t j = single ? mask_first(rivals) : HIDDEN;
        int64_t loss =
            problem_overlap_loss(problem, p, i) + (single ? problem_overlap_loss(problem, q, j) : 0);
        excuse = mip_add_column(builder->mip, (column_t){-loss, p, q, COLUMN_PAIR, i, j});
    }
    add_conflict(builder, p, i, q, rivals, excuse);
}

static void add_paper_rows(const formulator_t *builder, point_t p, link_t link, bool basic) {
    const problem_t *problem = builder->problem;
    point_t q = problem->graph.other[link];
    for (mask_t own = problem->usable[p]; own; own &= own - 1) {
        mask_t rivals = graph_row(&problem->graph, link, mask_first(own)) & problem->usable[q];
        if (rivals && !basic) add_paper_row(builder, p, mask_first(own), q, rivals, false);
        for (; rivals && basic; rivals &= rivals - 1)
            add_paper_row(builder, p, mask_first(own), q, mask_of(mask_first(rivals)), true);
    }
}

/* The clique model of `overlaps` pays for a pair of points once, and for a position's cost on top. */
static void add_pair_rows(const formulator_t *builder, point_t p, link_t link) {
    const problem_t *problem = builder->problem;
    const graph_t *graph = &problem->graph;
    point_t q = graph->other[link];
    if (p < q && graph_touch(graph, link, problem->usable[p], problem->usable[q]))
        builder->pair_column[link] = mip_add_column(
            builder->mip, (column_t){-COST_UNIT * (problem_weight(problem, p) + problem_weight(problem, q)),
                                     p, q, COLUMN_PAIR, HIDDEN, HIDDEN});
    for (mask_t own = problem->usable[p]; own; own &= own - 1) {
        position_t i = mask_first(own);
        mask_t rivals = graph_row(graph, link, i) & problem->usable[q], alike = 0;
        int64_t surcharge = problem_weight(problem, p) * problem_cost(problem, p, i);
        if (!rivals) continue;
        if (surcharge)
            add_conflict(builder, p, i, q, rivals,
                         mip_add_column(builder->mip, (column_t){-surcharge, p, q, COLUMN_PAIR, i, HIDDEN}));
        for (mask_t left = problem->usable[p]; left; left &= left - 1)
            if (!(rivals & ~graph_row(graph, link, mask_first(left)))) alike |= mask_of(mask_first(left));
        add_positions(builder, p, alike & ~mask_of(i));
        add_conflict(builder, p, i, q, rivals,
                     builder->pair_column[p < q ? link : graph_find_link(graph, q, p)]);
    }
}

static void add_members(const formulator_t *builder, const member_t *members, uint32_t count,
                        int coefficient) {
    for (uint32_t m = 0; m < count; m++)
        mip_add_entry(builder->mip, column_of(builder, members[m].point, members[m].position), coefficient);
}

/* k labels in a clique make k (k - 1) / 2 pairs, which is at least t k - t (t + 1) / 2 for each whole t. */
static void add_pair_cuts(const formulator_t *builder, const member_t *members, uint32_t count) {
    point_t points[MOST_POINTS_IN_CUT];
    int size = 0;
    for (uint32_t m = 0; m < count; m++) {
        if (m && members[m].point == members[m - 1].point) continue;
        if (size == MOST_POINTS_IN_CUT) return;
        points[size++] = members[m].point;
    }
    for (int t = 1; size > 2 && t < size && t <= 3; t++) {
        add_members(builder, members, count, t);
        for (int a = 0; a < size; a++)
            for (int b = a + 1; b < size; b++)
                mip_add_entry(
                    builder->mip,
                    builder->pair_column[graph_find_link(&builder->problem->graph, points[a], points[b])],
                    -1);
        mip_end_row(builder->mip, t * (t + 1) / 2, false);
    }
}

/* Under `free`, for each point of the clique: a free label in it excludes all others, and that point's
 * doubtful ones too. */
static bool add_clique(void *user, const member_t *members, uint32_t count) {
    const formulator_t *builder = user;
    objective_t objective = builder->problem->objective;
    if (objective == OBJECTIVE_OVERLAPS) add_pair_cuts(builder, members, count);
    for (uint32_t m = 0; objective != OBJECTIVE_OVERLAPS && m < count;) {
        add_members(builder, members, count, 1);
        for (point_t q = members[m].point;
             m < count && (members[m].point == q || objective == OBJECTIVE_SELECT); m++)
            if (objective == OBJECTIVE_FREE)
                mip_add_entry(builder->mip,
                              column_of(builder, q, members[m].position) + choices_of(builder, q), 1);
        mip_end_row(builder->mip, 1, false);
    }
    return !builder->mip->failed;
}

bool formulation_check(const problem_t *problem, formulation_t formulation, fault_t *fault) {
    if (formulation == FORMULATION_CLIQUE || !problem->value || problem->objective != OBJECTIVE_FREE)
        return true;
    return FAIL(fault, PLACARD_BAD_USAGE,
                "a point's candidates differ in weight, which under the objective free only the clique model "
                "can state");
}

bool formulate(mip_t *mip, const problem_t *problem, formulation_t formulation, uint32_t own_points,
               const control_t *control) {
    const graph_t *graph = &problem->graph;
    bool cliques = formulation == FORMULATION_CLIQUE,
         pairs = cliques && problem->objective == OBJECTIVE_OVERLAPS;
    pool_t pool = {0};
    formulator_t builder = {mip, problem, POOL_ROOM(&pool, uint32_t, graph->points),
                            POOL_ARRAY(&pool, uint32_t, pairs ? graph_links(graph) : 0)};
    mip->points = graph->points;
    mip->failed |= pool.failed;
    for (point_t p = 0; !mip->failed && p < graph->points; p++)
        add_point(&builder, p, formulation, p < own_points);
    for (point_t p = 0; !mip->failed && (pairs || !cliques) && p < graph->points && !control_expired(control);
         p++) {
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            if (pairs)
                add_pair_rows(&builder, p, link);
            else
                add_paper_rows(&builder, p, link, formulation == FORMULATION_BASIC);
        }
    }
    bool ok = !mip->failed && (!cliques || cliques_visit(problem, control, add_clique, &builder));
    pool_release(&pool);
    return ok;
}
