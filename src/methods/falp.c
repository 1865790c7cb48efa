/* `--algorithm falp`: the construction that also starts the engine, on its own. */
#include "search/falp.h"

#include "methods/baselines.h"

/* A start takes the place of step 1. */
static bool step(search_t *search) {
    const job_t *job = search->job;
    if (job->start)
        memcpy(search->best, job->start, job->problem->graph.points);
    else if (!falp_choose_free_labels(job->problem, search->best))
        return false;
    if (!falp_complete(job->problem, search->best, (uint32_t)job->parameter[0].whole)) return false;
    search->score = problem_recount(job->problem, search->best, job->threads).score;
    search->finished = true;
    return true;
}

static const setting_t parameters[] = {
    {"passes", SETTING_WHOLE, "N", "5", 0, 1e6, "passes of the local search, the paper's T", NULL}, {0}};

const method_t method_falp = {.name = "falp",
                              .help = "Yamamoto, Camara and Lorena's fast construction",
                              .objectives = SERVES_ALL,
                              .parameters = parameters,
                              .size = sizeof(search_t),
                              .step = step};
