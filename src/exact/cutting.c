#include "exact/cutting.h"

#include "exact/formulation.h"

enum {
    ITERATIONS = 100,      /* of a round */
    PLAIN_ROUNDS = 4,      /* the first, which only find the model's rows that bind */
    STRETCH = 10,          /* rounds, over which progress is judged */
    NORMAL_WORK = 40000000 /* rounds past the first stretch, times the entries of the model */
};
#define FEW_CUTS 0.1    /* for each window: it is then time to reach further */
#define LEAST_GAIN 0.03 /* of the gap, in a stretch */

bool cutter_open(cutter_t *cutter, prover_t *prover) {
    const job_t *job = prover->proof->job;
    uint32_t points = prover->problem->graph.points;
    *cutter = (cutter_t){.prover = prover,
                         .separator = {.reach = 1, .threads = job->threads, .control = &job->control}};
    cutter->share = POOL_ROOM(&cutter->pool, double, points);
    cutter->open = POOL_ROOM(&cutter->pool, bool, points);
    if (cutter->pool.failed ||
        !formulate(&cutter->mip, prover->problem, FORMULATION_CLIQUE, points, &job->control))
        return false;
    return relaxation_open(&cutter->relaxation, &cutter->mip);
}

void cutter_free(cutter_t *cutter) {
    relaxation_free(&cutter->relaxation);
    mip_free(&cutter->mip);
    pool_release(&cutter->pool);
}

static bool renew_rows(cutter_t *cutter) {
    const prover_t *prover = cutter->prover;
    relaxation_t *relaxation = &cutter->relaxation;
    separator_t *separator = &cutter->separator;
    uint32_t known = cutter->mip.rows;
    if (cutter->rounds++ >= PLAIN_ROUNDS && !zero_half_separate(separator, &cutter->mip, &relaxation->working,
                                                                &relaxation->columns, relaxation->x_step))
        return false;
    uint32_t added = cutter->mip.rows - known;
    if (added < FEW_CUTS * separator->windows)
        separator->reach = fmin(separator->reach * 1.15, ZERO_HALF_MOST_REACH);
    for (const component_t *component = prover->component; component < prover->component + prover->components;
         component++)
        memset(cutter->open + component->first, component_needs_model(component),
               component->end - component->first);
    return relaxation_renew(relaxation, cutter->open, added, separator->threads);
}

/* Returns the gap of those that stay open, before any rounding. */
static double bound_components(cutter_t *cutter) {
    prover_t *prover = cutter->prover;
    double gap = 0;
    relaxation_shares(&cutter->relaxation, cutter->share);
    for (component_t *component = prover->component; component < prover->component + prover->components;
         component++) {
        double bound = 0;
        for (point_t p = component->first; p < component->end; p++) bound += cutter->share[p];
        component_bound(component, bound);
        if (component_needs_model(component)) gap += bound - (double)component->value;
    }
    return gap;
}

bool cutter_run(cutter_t *cutter) {
    prover_t *prover = cutter->prover;
    const job_t *job = prover->proof->job;
    uint64_t most = prover_is_endless(prover)
                        ? UINT64_MAX
                        : STRETCH + job_scale(job, NORMAL_WORK) / (cutter->mip.entries + 1);
    double earlier = INFINITY, least = INFINITY;
    for (uint64_t round = 1;; round++) {
        if (!prover_agree(prover, renew_rows(cutter))) return false;
        relaxation_run(&cutter->relaxation, ITERATIONS, job->threads, &job->control);
        least = fmin(least, bound_components(cutter));
        if (!prover_continues(prover, 0, 1) || round == most) return true;
        if (round % STRETCH) continue;
        if (least > (1 - LEAST_GAIN) * earlier) return true;
        earlier = least;
    }
}
