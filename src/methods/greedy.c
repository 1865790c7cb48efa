/* Greedy: each point in turn takes its first position among those that the labels so far overlap least. */
#include "methods/baselines.h"

static bool step(search_t *search) {
    const job_t *job = search->job;
    const problem_t *problem = job->problem;
    memset(search->best, HIDDEN, problem->graph.points);
    if (job->start) memcpy(search->best, job->start, problem->graph.points);
    for (point_t p = 0; p < problem->graph.points; p++)
        if (search->best[p] == HIDDEN || problem_hits(problem, search->best, p, search->best[p]))
            search->best[p] = problem_least_hit(problem, search->best, p);
    search->score = problem_recount(problem, search->best, job->threads).score;
    search->finished = true;
    return true;
}

const method_t method_greedy = {.name = "greedy",
                                .help = "one pass, each label where it is overlapped least",
                                .objectives = SERVES_ALL,
                                .size = sizeof(search_t),
                                .step = step};
