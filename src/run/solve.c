/* The search, and the way back from its problem to the user's. */
#include <stdlib.h>

#include "derived/thinning.h"
#include "parallel/engine.h"
#include "parallel/work.h"
#include "run/course.h"
#include "run/leaders.h"
#include "run/progress.h"
#include "run/split.h"
#include "run/zoom.h"
#include "search/settle.h"

static void observe(void *run, runner_t *runner) {
    progress_observe(run, runner, false);
}

static bool search_alone(run_t *run, runner_t *runner) {
    do {
        if (!runner_step(runner)) return false;
        observe(run, runner);
    } while (!runner_should_stop(runner));
    return true;
}

/* A start keeps its labels wherever the search gained nothing, so the result is never worse and moves little.
 */
static bool keep_result(run_t *run, runner_t *runner) {
    result_t *result = run->result;
    result->choice = malloc((size_t)result->points + 1);
    if (!result->choice) return false;
    memcpy(result->choice, run->job.start ? run->job.start : runner->best, result->points);
    return !run->job.start || merge_choices(&runner->merger, run->job.problem, result->choice, runner->best);
}

static bool search_with(run_t *run, runner_t *runner) {
    cluster_t *cluster = run->runtime->cluster;
    double started = clock_now();
    if (!runtime_agree(run->runtime, runner_open(runner, run->method, &run->job))) return false;
    bool ok = run->job.ranks > 1
                  ? cluster->search(cluster, runner, run->migration, run->seed, observe, run, &run->traffic)
                  : search_alone(run, runner);
    if (!ok || !runtime_agree(run->runtime, keep_result(run, runner))) return false;
    if (runner->search->hurried && !run->job.start) progress_tell_of_hurry(run);
    run->search_seconds = clock_now() - started - run->traffic.communication_seconds;
    if (run->method == &method_auto)
        run->parallelism =
            work_parallelism(run->result->points, (cost_t){runner->search->work, runner->search->span});
    run->is_closed = runner->search->is_optimal;
    run->finished = runner->finished && !control_expired(&run->job.control);
    progress_observe(run, runner, true);
    return true;
}

bool run_settle(run_t *run, position_t *choice) {
    const problem_t *problem = &run->result->problem;
    if (!scene_has_geometry(&run->instance->scene)) return true;
    const mask_t *held = run_holds_labels(run) ? run->derived.held.usable : NULL;
    if (problem->graph.unlisted)
        return thinning_settle(problem, held, &run->instance->candidates, choice,
                               instance_thinning_budget(run->instance), &run->context);
    /* With leaders or layers, a position is preferred for its cost and not for its number. */
    if (scene_has_costs(&run->instance->scene)) problem = &run->derived.near;
    return settle_labeling(problem, held, choice, run->context.threads);
}

static bool search_unsplit(run_t *run) {
    runner_t runner;
    bool ok = search_with(run, &runner);
    runner_close(&runner);
    return ok;
}

/* From the graph's choice, if there is one, to verified labels. */
static bool place_labels(run_t *run) {
    result_t *result = run->result;
    const scene_t *scene = &run->instance->scene;
    if (run->on_graph &&
        !(run_settle(run, result->choice) && result_place_choice(result, run->instance, &run->context)))
        return false;
    if (scene->page.zoom.on && !run_search_levels(run)) return false;
    if (scene->layout.leaders > 0 && !run_search_leaders(run)) return false;
    return result_verify(result, run->instance, &run->context);
}

bool run_search(run_t *run) {
    if (run->result->is_tiled) return run->on_graph ? run_search_split(run) : run_search_tiled_levels(run);
    bool split = runtime_option(run->runtime, OPTION_SPLIT)->whole;
    if (run->on_graph && !(split ? run_search_split(run) : search_unsplit(run))) return false;
    return runtime_agree(run->runtime, !runtime_is_root(run->runtime) || place_labels(run));
}

/* Whether the best labeling of the problem that was searched is the best of the user's. */
static bool searched_users_problem(const run_t *run) {
    const derivation_t *derived = &run->derived;
    bool has_stand_ins =
        derived->near.weight != derived->listed.weight || derived->near.value != derived->listed.value;
    return !run->result->problem.graph.unlisted && !run_holds_labels(run) && !has_stand_ins &&
           (!derived->bonus.bonus || derived->bonus.outweighs);
}

/* A required label may be worth nothing, so the value alone does not tell. */
static bool is_ideal(const result_t *result) {
    const problem_t *problem = &result->problem;
    return result->tally.score.value == problem_ideal(problem).value &&
           problem_unmet(problem, result->choice) == problem_unmet(problem, NULL);
}

/* Leaders reach places where the graph has no candidate, and rounded weights may hide a better labeling. */
static bool is_proven_optimal(const run_t *run) {
    const problem_t *problem = &run->result->problem;
    if (!run->is_closed || run->job.is_refined || problem->rounding > 0) return false;
    if (run->result->is_tiled) return true;
    return searched_users_problem(run) || is_ideal(run->result);
}

static bool report_solve(run_t *run) {
    proven_t proven = {.bound = NAN};
    if (runtime_is_root(run->runtime) && is_proven_optimal(run))
        proven =
            (proven_t){.bound = problem_user_value(&run->result->problem, run->result->tally.score.value),
                       .optimal = true};
    return run_report(run, &proven);
}

bool run_solve(runtime_t *runtime, instance_t *instance, result_t *result) {
    run_t run = {.runtime = runtime, .instance = instance, .result = result, .may_be_tiled = true};
    bool ok = run_open(&run, (parameters_t){0});
    if (ok) ok = run_search(&run);
    if (ok) ok = report_solve(&run);
    return run_close(&run, ok);
}
