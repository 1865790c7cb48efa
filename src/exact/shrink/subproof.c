#include "exact/shrink/subproof.h"

/* `reduced` has no removed vertices. problem_free follows, even after a failure. */
static bool state_problem(problem_t *problem, const reduced_graph_t *reduced, fault_t *fault) {
    pool_t scratch = {0};
    candidate_t *pairs = POOL_ROOM(&scratch, candidate_t, 2 * reduced->edges), *pair = pairs;
    int64_t *weight = POOL_ROOM(&problem->pool, int64_t, reduced->vertices);
    bool ok = pairs && weight && graph_open(&problem->graph, reduced->vertices, NULL, 1, fault);
    for (uint32_t v = 0; ok && v < reduced->vertices; v++) {
        weight[v] = reduced->vertex[v].weight;
        for (uint32_t i = 0; i < reduced->vertex[v].degree; i++) {
            if (reduced_graph_neighbours(reduced, v)[i] < v) continue;
            *pair++ = v;
            *pair++ = reduced_graph_neighbours(reduced, v)[i];
        }
    }
    problem->objective = OBJECTIVE_SELECT;
    problem->weight = weight;
    problem->weight_scale = 1;
    ok = ok && graph_link_pairs(&problem->graph, reduced->edges, pairs, fault) && problem_allow_all(problem);
    pool_release(&scratch);
    return ok;
}

/* Keeps the whole proof's progress and checkpoints going. */
static void observe(void *whole, __attribute__((unused)) int64_t bound) {
    const proof_t *proof = whole;
    if (proof->team.observe) proof->team.observe(proof->team.observer, proof->bound);
}

/* Writes the best `set` that it finds, and returns INT64_MIN after a failure, or else the bound. */
static int64_t prove_problem(const prover_t *prover, const problem_t *problem, uint32_t passes, double share,
                             position_t *set) {
    proof_t *whole = prover->proof;
    job_t job = *whole->job;
    job.problem = problem;
    job.control = control_share(&job.control, share);
    job.control.target = INT64_MAX;
    setting_value_t parameter[MAX_PARAMETERS] = {[PROOF_PASSES] = {.given = true, .whole = passes}};
    memset(set, HIDDEN, problem->graph.points);
    proof_t proof = {.job = &job,
                     .parameter = parameter,
                     .solver_path = whole->solver_path,
                     .team = {whole->team.ranks, whole->team.sum, observe, whole},
                     .of_reduced_graph = true,
                     .choice = set,
                     .bound = INT64_MAX};
    bool ok = prover_agree(prover, proof_run(&proof));
    whole->failures += proof.failures;
    pool_release(&proof.pool);
    /* The deadline may have met the ranks at different steps, so all take what the first has. */
    prover_broadcast(prover, &proof.bound, sizeof proof.bound);
    prover_broadcast(prover, set, problem->graph.points);
    return ok ? proof.bound : INT64_MIN;
}

bool subproof_run(prover_t *prover, component_t *component, const reduced_graph_t *reduced, uint32_t passes,
                  double share) {
    uint32_t points = prover->problem->graph.points;
    reduced_graph_t dense = {0};
    problem_t problem = {0};
    position_t *set = POOL_ARRAY(&problem.pool, position_t, (size_t)reduced->alive + sizeof(int64_t));
    position_t *choice = POOL_ROOM(&problem.pool, position_t, points);
    bool ok = prover_agree(prover, !problem.pool.failed && reduced_graph_copy(&dense, reduced) &&
                                       state_problem(&problem, &dense, prover->proof->job->fault));
    reduced_graph_free(&dense);
    int64_t bound = ok ? prove_problem(prover, &problem, passes, share, set) : INT64_MIN;
    ok = bound != INT64_MIN;
    if (ok) {
        if (bound < component->bound - reduced->taken) component->bound = reduced->taken + bound;
        memcpy(choice, prover->choice, points);
        ok = prover_agree(prover, reduced_graph_lift(reduced, set, prover->problem, component->first,
                                                     component->end, choice) &&
                                      prover_offer(prover, choice));
    }
    problem_free(&problem);
    return ok;
}
