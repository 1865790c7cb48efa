#include <limits.h>

#include "api/maps.h"
#include "base/module.h"
#include "exact/prover.h"
#include "run/report.h"
#include "run/run.h"

static void sum_over_ranks(void *cluster, int64_t *numbers, size_t count) {
    ((cluster_t *)cluster)->sum(cluster, numbers, count);
}

static void observe(void *observer, int64_t bound) {
    run_t *run = observer;
    run->checkpoint.bound = bound;
    run_observe(run, NULL, run->handle->instance.tally.score.value, false);
}

/* The search has what its effort buys, within a third of the time; the proof has the rest. */
static bool find_incumbent(run_t *run) {
    job_t whole = run->job;
    run->job.endless = false;
    if (control_is_timed(&whole.control))
        run->job.control.deadline -= (whole.control.deadline - clock_now()) * 2 / 3;
    bool ok = run_search(run);
    run->job = whole;
    return ok;
}

/* The bound is on the map itself. So where the other ranks were sent a steered problem they now get the real
 * one; and a thinned graph, which lacks points, has only the bound from geometry. */
static bool find_bound(run_t *run, proof_t *proof) {
    placard *handle = run->handle;
    instance_t *instance = &handle->instance;
    cluster_t *cluster = handle->cluster;
    struct {
        int64_t bound;
        bool geometric, thinned;
    } map = {INT64_MAX, scene_has_geometry(&instance->map), instance->map.thinned};
    if (!handle_agree(handle, !map.geometric || instance->problem.objective != OBJECTIVE_SELECT ||
                                  map_grid_bound(&instance->map, &instance->problem, &map.bound)))
        return false;
    if (cluster) cluster->broadcast(cluster, &map, sizeof map);
    if (cluster && map.geometric && !cluster_share_problem(cluster, &instance->problem, &handle->fault))
        return false;
    proof->bound = map.bound < proof->bound ? map.bound : proof->bound;
    if (map.thinned) return true;
    instance->tally = problem_recount(&instance->problem, instance->choice, run->job.threads);
    proof->choice = instance->choice;
    topology_unpin(&handle->topology); /* solver processes would inherit a thread's binding */
    if (!handle_agree(handle, proof_run(proof))) return false;
    if (proof->failures)
        handle_notice(handle,
                      "%s died or would not start %u times; the bound is valid, but may be weaker for it",
                      proof->solver_path, proof->failures);
    run->finished = !control_expired(&run->job.control);
    run_observe(run, NULL,
                problem_recount(&instance->problem, instance->choice, run->job.threads).score.value, true);
    return true;
}

static bool report_bound(run_t *run, int64_t bound) {
    placard *handle = run->handle;
    const instance_t *instance = &handle->instance;
    int64_t value = instance->tally.score.value;
    if (bound < value)
        return FAIL(&handle->fault, PLACARD_INTERNAL,
                    "the bound is on the wrong side of a labeling; this is a bug in placard");
    double reached = problem_user_value(&instance->problem, value),
           limit = problem_user_value(&instance->problem, bound);
    double gap = bound == value ? 0 : reached > 0 ? fabs(limit - reached) / reached : 1;
    return run_finish(
        run, json_pack("{so sf sb}", "bound", report_number(limit), "gap", gap, "optimal", bound == value));
}

placard_status placard_prove(placard *handle) {
    if (!handle || !handle_begin(handle)) return PLACARD_BAD_USAGE;
    run_t run;
    setting_value_t parameter[MAX_PARAMETERS];
    char solver[PATH_MAX];
    bool ok = run_open(&run, handle, (parameters_t){proof_settings, parameter}) &&
              handle_agree(handle, module_find(solver, "solver", "prove", "CBC and METIS", &handle->fault));
    if (ok && handle->cluster) handle->cluster->broadcast(handle->cluster, parameter, sizeof parameter);
    proof_t proof = {&run.job, parameter,
                     solver,   {handle->cluster, sum_over_ranks, observe, &run},
                     NULL,     run.checkpoint.bound,
                     0};
    return run_conclude(&run, ok && find_incumbent(&run) && find_bound(&run, &proof) && run_settle(&run) &&
                                  report_bound(&run, proof.bound));
}
