#include <stdlib.h>

#include "run/run.h"

/* A start keeps its labels wherever the search gained nothing, so the result is never worse and moves little.
 */
static bool keep_result(run_t *run, runner_t *runner) {
    instance_t *instance = &run->handle->instance;
    size_t points = instance->problem.graph.points;
    instance->choice = malloc(points + 1);
    if (!instance->choice) return false;
    memcpy(instance->choice, run->job.start ? run->job.start : runner->best, points);
    return !run->job.start ||
           merge_choices(&runner->merger, &instance->problem, instance->choice, runner->best);
}

static int64_t own_value(const run_t *run, const runner_t *runner) {
    if (!run_is_reweighted(run)) return runner->score.value;
    problem_t view = *run->job.problem;
    view.weight = run->steering.weight;
    return problem_recount(&view, runner->best, run->job.threads).score.value;
}

static void observe(void *run, runner_t *runner) {
    run_observe(run, runner, own_value(run, runner), false);
}

static bool search_alone(run_t *run, runner_t *runner) {
    do {
        if (!runner_step(runner)) return false;
        observe(run, runner);
    } while (!runner_should_stop(runner));
    return true;
}

bool run_search(run_t *run) {
    placard *handle = run->handle;
    cluster_t *cluster = handle->cluster;
    runner_t runner;
    double started = clock_now();
    bool ok = handle_agree(handle, runner_open(&runner, run->method, &run->job)) &&
              (run->job.ranks > 1
                   ? cluster->search(cluster, &runner, run->migration, run->seed, observe, run, &run->traffic)
                   : search_alone(run, &runner)) &&
              handle_agree(handle, keep_result(run, &runner));
    run->search_seconds = clock_now() - started - run->traffic.communication_seconds;
    run->finished = runner.finished && !control_expired(&run->job.control);
    if (ok) run_observe(run, &runner, own_value(run, &runner), true);
    runner_close(&runner);
    steering_end(&run->steering, &handle->instance.problem);
    return ok;
}

placard_status placard_solve(placard *handle) {
    if (!handle || !handle_begin(handle)) return PLACARD_BAD_USAGE;
    run_t run;
    return run_conclude(&run, run_open(&run, handle, (parameters_t){0}) && run_search(&run) &&
                                  run_settle(&run) && run_finish(&run, json_object()));
}
