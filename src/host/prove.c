/* A proof about the user's problem. It runs on a derived one, with a bonus for each required label and
 * without a thinned map's crowded cells, and its bound is mapped back. Priorities and held labels only narrow
 * down the labelings, so it leaves them out. */
#include <limits.h>

#include "base/module.h"
#include "derived/area_bound.h"
#include "derived/crowds.h"
#include "derived/thinning.h"
#include "exact/prover.h"
#include "host/commands.h"
#include "run/course.h"
#include "run/derive.h"
#include "run/progress.h"
#include "run/report.h"

/* All but `proven` and `proof` are rank 0's alone. */
typedef struct {
    run_t *run;
    problem_t forced;  /* the user's, with the bonus */
    problem_t thinned; /* from that, if its graph is unlisted */
    problem_t calm;    /* without the crowded cells, and with only the certain requirements */
    problem_t proven;  /* that, on every rank */
    bonus_t bonus;
    int64_t crowded_bound; /* on what `calm` leaves out */
    int64_t plain_bound;   /* on the user's value, whatever is required */
    position_t *found;     /* room for a labeling */
    proof_t proof;
} proving_t;

/* The search has what its effort buys, within a third of the time; the proof has the rest. */
static bool find_incumbent(run_t *run) {
    job_t whole = run->job;
    run->job.endless = false;
    run->job.control = control_share(&whole.control, 1.0 / 3);
    bool ok = run_search(run);
    run->job = whole;
    return ok;
}

static bool meets_all_it_can(const result_t *result) {
    return problem_unmet(&result->problem, result->choice) == problem_unmet(&result->problem, NULL);
}

static bool derive_calm(proving_t *proving) {
    const run_t *run = proving->run;
    const candidates_t *candidates = &run->instance->candidates;
    const position_t *choice = run->result->choice, *starts[] = {choice, NULL};
    if (!thinning_derive(&proving->thinned, &proving->forced, candidates, starts,
                         instance_thinning_budget(run->instance), &run->context))
        return false;
    /* A required label that was left out might join any group. */
    if (derive_showable(&proving->thinned) < derive_showable(&proving->forced))
        proving->thinned.required = NULL;
    if (!standin_keep_certain(&proving->thinned, choice)) return false;
    if (!crowds_grid_bound(&run->result->problem, candidates, &proving->plain_bound)) return false;
    return crowds_set_apart(&proving->calm, &proving->thinned, &proving->forced, candidates,
                            &proving->crowded_bound);
}

static bool derive_for_proof(proving_t *proving) {
    const run_t *run = proving->run;
    const problem_t *problem = &run->result->problem;
    proving->plain_bound = problem_ideal(problem).value;
    if (!standin_for_requirements(&proving->forced, problem, &proving->bonus)) return false;
    if (problem->graph.unlisted) return derive_calm(proving);
    if (problem->objective == OBJECTIVE_SELECT && scene_has_geometry(&run->instance->scene) &&
        !crowds_grid_bound(problem, &run->instance->candidates, &proving->plain_bound))
        return false;
    proving->calm = problem_borrow(&proving->forced);
    return standin_keep_certain(&proving->calm, run->result->choice);
}

static int64_t bonus_earned(const proving_t *proving) {
    const result_t *result = proving->run->result;
    uint32_t missed = problem_unmet(&result->problem, result->choice) - problem_unmet(&result->problem, NULL);
    return proving->bonus.bonus * (derive_showable(&result->problem) - missed);
}

/* The least bound on the user's value that is known without the proof. A checkpoint's is one only for
 * labelings that meet all that they can. */
static int64_t known_bound(const proving_t *proving) {
    const run_t *run = proving->run;
    int64_t stored = meets_all_it_can(run->result) ? run->checkpoint.bound : INT64_MAX;
    return stored < proving->plain_bound ? stored : proving->plain_bound;
}

/* What the proof's bound says of the user's value. */
static int64_t map_back(const proving_t *proving, int64_t bound) {
    int64_t known = known_bound(proving);
    if (bound == INT64_MAX) return known;
    bound += proving->crowded_bound - bonus_earned(proving);
    return bound < known ? bound : known;
}

/* Held labels return to their places, and the labels in their way give way. */
static void put_back_held(const run_t *run, position_t *found) {
    const problem_t *held = &run->derived.held;
    for (point_t p = 0; p < held->graph.points; p++) {
        if (!mask_has(held->usable[p], found[p])) found[p] = HIDDEN;
        if (mask_is_single(held->usable[p])) found[p] = run->result->choice[p];
    }
    problem_repair(held, found);
}

/* The proof's labeling knows nothing of priorities, of held labels or of crowded cells, so once settled it
 * may be worse. */
static bool take_if_better(proving_t *proving) {
    run_t *run = proving->run;
    result_t *result = run->result;
    position_t *found = proving->found;
    for (point_t p = 0; p < result->points; p++)
        found[p] = proving->calm.usable[p] ? proving->proof.choice[p] : result->choice[p];
    if (memcmp(found, result->choice, result->points) == 0) return true;
    if (result->problem.graph.unlisted) problem_repair(&proving->thinned, found);
    if (run_holds_labels(run)) put_back_held(run, found);
    tally_t tally;
    point_t breach = NO_POINT;
    if (!run_settle(run, found)) return false;
    if (!instance_recount(run->instance, &result->problem, found, &tally, &breach, &run->context))
        return false;
    uint32_t unmet = problem_unmet(&result->problem, found),
             before = problem_unmet(&result->problem, result->choice);
    if (unmet > before || (unmet == before && !score_better(tally.score, result->tally.score))) return true;
    memcpy(result->choice, found, result->points);
    return result_place_choice(result, run->instance, &run->context) &&
           result_verify(result, run->instance, &run->context);
}

static void note_proof(proving_t *proving, int64_t bound) {
    run_t *run = proving->run;
    if (!runtime_is_root(run->runtime)) return;
    if (meets_all_it_can(run->result)) run->checkpoint.bound = map_back(proving, bound);
    run->checkpoint.records = proving->proof.records;
    run->checkpoint.record_count = proving->proof.record_count;
}

/* A component stays closed only with the labeling that closed it. If that cannot be taken now, it is at the
 * end. */
static void observe(void *observer, int64_t bound) {
    proving_t *proving = observer;
    run_t *run = proving->run;
    if (runtime_is_root(run->runtime) && progress_is_due(run, false)) take_if_better(proving);
    note_proof(proving, bound);
    progress_observe(run, NULL, false);
}

static void sum_over_ranks(void *cluster, int64_t *numbers, size_t count) {
    ((cluster_t *)cluster)->sum(cluster, numbers, count);
}

static bool share_records(proving_t *proving) {
    run_t *run = proving->run;
    proof_t *proof = &proving->proof;
    proof->record_count = run->checkpoint.record_count;
    runtime_broadcast(run->runtime, &proof->record_count, sizeof proof->record_count);
    if (!proof->record_count) return true;
    proof->records = runtime_is_root(run->runtime)
                         ? run->checkpoint.records
                         : POOL_ROOM(&run->pool, component_record_t, proof->record_count);
    if (!runtime_agree(run->runtime, proof->records != NULL)) return false;
    runtime_broadcast(run->runtime, proof->records, proof->record_count * sizeof *proof->records);
    return true;
}

/* Gives all ranks the problem, the incumbent, the target and the bound to start from. */
static bool share_proof(proving_t *proving, job_t *job) {
    run_t *run = proving->run;
    proof_t *proof = &proving->proof;
    bool root = runtime_is_root(run->runtime);
    proof->choice = POOL_ROOM(&run->pool, position_t, run->result->points);
    proving->found = POOL_ROOM(&run->pool, position_t, run->result->points);
    if (!runtime_agree(run->runtime, proof->choice && proving->found && (!root || derive_for_proof(proving))))
        return false;
    if (!cluster_share_problem(run->runtime->cluster, &proving->calm, &proving->proven, job->fault))
        return false;
    job->problem = &proving->proven;
    job->control.target = proof->bound = INT64_MAX;
    for (point_t p = 0; root && p < run->result->points; p++)
        proof->choice[p] = proving->calm.usable[p] ? run->result->choice[p] : HIDDEN;
    if (root && !run->result->problem.graph.unlisted) {
        job->control.target = derive_target(run, proving->bonus);
        proof->bound = known_bound(proving) + proving->bonus.bonus * derive_showable(&run->result->problem);
    }
    runtime_broadcast(run->runtime, proof->choice, run->result->points);
    runtime_broadcast(run->runtime, &proof->bound, sizeof proof->bound);
    runtime_broadcast(run->runtime, &job->control.target, sizeof job->control.target);
    return share_records(proving);
}

static bool find_bound(proving_t *proving) {
    run_t *run = proving->run;
    proof_t *proof = &proving->proof;
    job_t job = run->job;
    if (!share_proof(proving, &job)) return false;
    topology_unpin(&run->runtime->topology); /* solver processes would inherit a thread's binding */
    proof->job = &job;
    bool ok = proof_run(proof);
    proof->job = NULL;
    if (!runtime_agree(run->runtime, ok)) return false;
    if (proof->failures)
        notify(&run->context,
               "%s died or would not start %u times; the bound is valid, but may be weaker for it",
               proof->solver_path, proof->failures);
    run->finished = !control_expired(&job.control);
    if (!runtime_agree(run->runtime, !runtime_is_root(run->runtime) || take_if_better(proving))) return false;
    note_proof(proving, proof->bound);
    progress_observe(run, NULL, true);
    return true;
}

/* Whether no labeling has fewer unmet requirements. */
static bool has_fewest_unmet(const proving_t *proving) {
    if (meets_all_it_can(proving->run->result)) return true;
    return proving->bonus.outweighs &&
           proving->proof.bound + proving->crowded_bound < bonus_earned(proving) + proving->bonus.bonus;
}

static bool describe_bound(const run_t *run, int64_t bound, bool fewest_unmet, proven_t *proven) {
    const problem_t *problem = &run->result->problem;
    int64_t value = run->result->tally.score.value;
    bound += (int64_t)ceil(problem->rounding);
    if (bound < value)
        return FAIL(run->context.fault, PLACARD_INTERNAL,
                    "the bound is on the wrong side of a labeling; this is a bug in placard");
    if (problem->objective == OBJECTIVE_OVERLAPS && bound > 0) bound = 0;
    double reached = problem_user_value(problem, value);
    proven->bound = problem_user_value(problem, bound);
    proven->gap = bound == value ? 0 : reached > 0 ? fabs(proven->bound - reached) / reached : 1;
    proven->optimal = bound == value && fewest_unmet;
    if (!proven->optimal && run_holds_labels(run))
        notify(&run->context,
               "the bound also holds if held labels move, so it may be out of reach; --hold=false lets them");
    return true;
}

/* A label with a leader may stand anywhere, so no list of candidates bounds what a search can find. */
static bool bound_by_area(const run_t *run, proven_t *proven) {
    int64_t bound = 0;
    if (!area_bound(&run->result->problem, &run->instance->scene, &bound)) return false;
    if (!describe_bound(run, bound, !report_count_unmet(run->result, run->instance), proven)) return false;
    if (!proven->optimal)
        notify(&run->context, "with --leaders a label may stand anywhere, so the bound only counts the "
                              "labels that the page has room for, and may be weak");
    return true;
}

static bool prove(proving_t *proving, setting_value_t *parameter, char *solver) {
    run_t *run = proving->run;
    runtime_t *runtime = run->runtime;
    bool root = runtime_is_root(runtime), has_leaders = run->instance->scene.layout.leaders > 0;
    bool has_levels = run->instance->scene.page.zoom.on;
    runtime_broadcast(runtime, &has_leaders, sizeof has_leaders);
    if (!runtime_agree(runtime, !has_levels || FAIL(&runtime->fault, PLACARD_BAD_USAGE,
                                                    "there are no proofs with --zoom")))
        return false;
    if (!run_open(run, (parameters_t){proof_settings, parameter})) return false;
    proven_t proven = {0};
    if (has_leaders)
        return run_search(run) && runtime_agree(runtime, !root || bound_by_area(run, &proven)) &&
               run_report(run, &proven);

    if (!runtime_agree(runtime, module_find(solver, "solver", "prove", "CBC and METIS", &runtime->fault)))
        return false;
    runtime_broadcast(runtime, parameter, MAX_PARAMETERS * sizeof *parameter);
    if (!find_incumbent(run)) return false;
    if (!find_bound(proving)) return false;
    bool ok = !root || describe_bound(run, map_back(proving, proving->proof.bound), has_fewest_unmet(proving),
                                      &proven);
    return runtime_agree(runtime, ok) && run_report(run, &proven);
}

bool command_prove(runtime_t *runtime, instance_t *instance, result_t *result) {
    run_t run = {.runtime = runtime, .instance = instance, .result = result};
    setting_value_t parameter[MAX_PARAMETERS] = {0};
    char solver[PATH_MAX];
    proving_t proving = {.run = &run};
    proving.proof = (proof_t){.parameter = parameter,
                              .solver_path = solver,
                              .team = {runtime->cluster, sum_over_ranks, observe, &proving}};
    bool ok = prove(&proving, parameter, solver);
    pool_release(&proving.proof.pool);
    problem_free(&proving.proven);
    problem_free(&proving.calm);
    problem_free(&proving.thinned);
    problem_free(&proving.forced);
    return run_close(&run, ok);
}
