#include "exact/shrink/shrinker.h"

#include <omp.h>

#include "exact/shrink/subproof.h"
#include "shrink/blow_up.h"

enum {
    MOST_MEAN_DEGREE = 100, /* beyond this the rules hardly ever apply */
    PASS_WORK = 300, /* for each unit of a component's first size; three times as much with each pass */
    SHRUNKEN = 3,    /* a reduced graph that many times smaller than its component gives the better bound */
    FIRST_PASSES = 3 /* of that reduced graph's proof; one more with each pass */
};

static bool is_sparse(const graph_t *graph, const component_t *component) {
    uint64_t degrees = graph_conflict_ends(graph, component->first, component->end);
    return degrees <= (uint64_t)MOST_MEAN_DEGREE *
                          (graph->first_candidate[component->end] - graph->first_candidate[component->first]);
}

bool shrinker_open(shrinker_t *shrinker, prover_t *prover) {
    pool_t *pool = &shrinker->pool;
    *shrinker = (shrinker_t){.prover = prover};
    if (prover->problem->objective != OBJECTIVE_SELECT || prover->proof->of_reduced_graph) return true;
    shrinker->choice = POOL_ROOM(pool, position_t, prover->problem->graph.points);
    shrinker->shrunk = POOL_ARRAY(pool, shrunk_t, prover->components);
    shrinker->wanted = POOL_ARRAY(pool, bool, prover->components);
    shrinker->first_size = POOL_ARRAY(pool, uint64_t, prover->components);
    for (uint32_t c = 0; !pool->failed && c < prover->components; c++)
        shrinker->wanted[c] = is_sparse(&prover->problem->graph, prover->component + c);
    return prover_agree(prover, !pool->failed) && blow_up_batch_open(&shrinker->batch, prover);
}

void shrinker_free(shrinker_t *shrinker) {
    for (uint32_t c = 0; shrinker->shrunk && c < shrinker->prover->components; c++)
        reduced_graph_free(&shrinker->shrunk[c].reduced);
    blow_up_batch_free(&shrinker->batch);
    pool_release(&shrinker->pool);
}

static bool is_wanted(const shrinker_t *shrinker, uint32_t c) {
    return shrinker->wanted[c] && component_is_open(shrinker->prover->component + c);
}

static bool apply_plain_rules(shrinker_t *shrinker, uint32_t c, const control_t *control) {
    const component_t *component = shrinker->prover->component + c;
    if (!is_wanted(shrinker, c) || control_expired(control)) return true;
    reduced_graph_t reduced = shrinker->shrunk[c].reduced; /* away from other threads' cache lines */
    if (!shrinker->first_size[c] &&
        reduced_graph_open(&reduced, shrinker->prover->problem, component->first, component->end))
        shrinker->first_size[c] = reduced_graph_size(&reduced);
    shrink_plainly(&reduced, shrinker->batch.worker[omp_get_thread_num()].room, control, UINT64_MAX);
    shrinker->shrunk[c].reduced = reduced;
    return !reduced.failed;
}

static bool close_finished(shrinker_t *shrinker) {
    prover_t *prover = shrinker->prover;
    bool ok = true;
    memcpy(shrinker->choice, prover->choice, prover->problem->graph.points);
    for (uint32_t c = 0; c < prover->components; c++) {
        component_t *component = prover->component + c;
        reduced_graph_t *reduced = &shrinker->shrunk[c].reduced;
        if (is_wanted(shrinker, c) && reduced->alive) continue;
        if (is_wanted(shrinker, c)) {
            ok = ok && reduced_graph_lift(reduced, NULL, prover->problem, component->first, component->end,
                                          shrinker->choice);
            component->bound = reduced->taken;
        }
        shrinker->wanted[c] = false;
        reduced_graph_free(reduced);
    }
    return prover_agree(prover, ok && prover_offer(prover, shrinker->choice));
}

/* Each gets a share of the remaining time, by its points. At a fixed effort, that is its one proof. */
static bool bound_reduced_graphs(shrinker_t *shrinker, uint32_t pass) {
    prover_t *prover = shrinker->prover;
    double open_points = 0;
    for (uint32_t c = 0; c < prover->components; c++)
        if (component_is_open(prover->component + c))
            open_points += prover->component[c].end - prover->component[c].first;
    for (uint32_t c = 0; c < prover->components; c++) {
        component_t *component = prover->component + c;
        const reduced_graph_t *reduced = &shrinker->shrunk[c].reduced;
        if (!is_wanted(shrinker, c) || SHRUNKEN * reduced_graph_size(reduced) > shrinker->first_size[c])
            continue;
        double points = component->end - component->first;
        component->shrunken = true;
        shrinker->wanted[c] = prover_is_endless(prover);
        if (!subproof_run(prover, component, reduced, pass + FIRST_PASSES, points / open_points))
            return false;
        open_points -= points;
    }
    return true;
}

bool shrinker_run(shrinker_t *shrinker, uint32_t pass) {
    prover_t *prover = shrinker->prover;
    if (!shrinker->shrunk) return true;
    control_t control = control_share(&prover->proof->job->control, pass ? 0.5 : 0.1);
    bool ok = true;
#pragma omp parallel for num_threads(prover->proof->job->threads) schedule(dynamic) reduction(&& : ok)
    for (uint32_t c = 0; c < prover->components; c++) ok = ok && apply_plain_rules(shrinker, c, &control);
    if (!prover_agree(prover, ok)) return false;
    /* Until the plain rules have ended on all ranks, their reduced graphs may differ. */
    if (!prover_agree(prover, !control_expired(&control))) return true;
    for (uint32_t c = 0; c < prover->components; c++) {
        shrunk_t *shrunk = shrinker->shrunk + c;
        if (!is_wanted(shrinker, c)) continue;
        shrunk->credit =
            fmax(shrunk->credit, 0) + PASS_WORK * pow(3, fmin(pass, 20)) * (double)shrinker->first_size[c];
        if (!blow_up_batch_run(&shrinker->batch, shrunk, &control)) return false;
    }
    return close_finished(shrinker) && bound_reduced_graphs(shrinker, pass);
}
