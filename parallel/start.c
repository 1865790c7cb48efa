#include "parallel/start.h"

#include "model/subproblem.h"
#include "search/falp.h"
#include "search/first_fit.h"
#include "search/loads.h"

enum {
    BLOCK = 1024,             /* points that FALP labels at a time */
    FALP_POINTS = 16 * BLOCK, /* at least */
    FALP_LINKS = 40           /* for each point, at most */
};

/* FALP pays where the first round is long enough to be cut short. On a crowded map it would take far longer
 * than that round, and it knows no weights. */
static bool suits_falp(const problem_t *problem) {
    const graph_t *graph = &problem->graph;
    bool sparse = graph_links(graph) <= (uint64_t)FALP_LINKS * graph->points;
    return graph->points > FALP_POINTS && sparse && !loads_suit(problem);
}

static bool label_block(const job_t *job, const problem_t *problem, subproblem_t *sub, point_t first,
                        const position_t *hidden, uint32_t *local, position_t *choice) {
    point_t points[BLOCK];
    uint32_t count = problem->graph.points - first < BLOCK ? problem->graph.points - first : BLOCK;
    for (uint32_t i = 0; i < count; i++) points[i] = first + i;
    if (!subproblem_extract(sub, problem, hidden, points, count, local)) return false;
    if (control_expired(&job->control)) return first_fit(&sub->problem, choice + first);
    return falp_run(&sub->problem, choice + first, 0);
}

/* Blocks of neighbouring points are labelled at once, each blind to the others, and the seams mended. */
static bool label_blocks(const job_t *job, const problem_t *problem, position_t *choice) {
    uint32_t points = problem->graph.points;
    pool_t pool = {0};
    position_t *hidden = POOL_ROOM(&pool, position_t, points);
    uint32_t *local = POOL_ARRAY(&pool, uint32_t, points);
    bool ok = !pool.failed;
    if (ok) memset(hidden, HIDDEN, points);
#pragma omp parallel num_threads(job->threads) reduction(&& : ok)
    {
        subproblem_t sub = {0};
#pragma omp for schedule(dynamic) nowait
        for (point_t first = 0; first < (pool.failed ? 0 : points); first += BLOCK)
            ok = ok && label_block(job, problem, &sub, first, hidden, local, choice);
        subproblem_free(&sub);
    }
    if (ok) problem_repair(problem, choice);
    pool_release(&pool);
    return ok;
}

bool start_labeling(const job_t *job, const reduced_problem_t *reduced, position_t *choice) {
    const problem_t *problem = &reduced->problem;
    if (!job->start)
        return suits_falp(problem) ? label_blocks(job, problem, choice) : first_fit(problem, choice);
    reduced_project(reduced, job->start, choice);
    return true;
}
