#include <stdlib.h>

#include "api/report.h"
#include "api/run.h"
#include "search/runner.h"

#define PROGRESS_INTERVAL 0.1 /* seconds */

static bool read_start(run_t *run) {
    const value_t *start = handle_option(run->handle, OPTION_START);
    if (!start->given) return true;
    position_t *choice = POOL_ARRAY(&run->pool, position_t, run->job.problem->graph.points);
    if (!choice || !handle_read_labeling(run->handle, start->text, choice, false)) return false;
    problem_repair(run->job.problem, choice);
    run->job.start = choice;
    return true;
}

/* The search ends early enough to recount and write within the limit, which takes less time than loading did.
 */
static control_t make_control(const run_t *run) {
    const value_t *limit = handle_option(run->handle, OPTION_TIME_LIMIT),
                  *target = handle_option(run->handle, OPTION_TARGET);
    control_t control = {INFINITY, &run->handle->stop, INT64_MAX};
    if (limit->given)
        control.deadline =
            run->started + limit->real - fmin((clock_now() - run->started) / 2 + 0.005, limit->real / 4);
    if (target->given) control.target = problem_target_value(run->job.problem, target->real);
    return control;
}

bool run_open(run_t *run, placard *handle, parameters_t extra) {
    instance_t *instance = &handle->instance;
    const value_t *algorithm = handle_option(handle, OPTION_ALGORITHM),
                  *effort = handle_option(handle, OPTION_EFFORT);
    *run = (run_t){.handle = handle,
                   .method = method_find(algorithm->given ? algorithm->text : "auto"),
                   .started = clock_now() - instance->seconds};
    instance->seconds = 0;
    run->job = (job_t){.problem = &instance->problem,
                       .seed = handle_option(handle, OPTION_SEED)->whole,
                       .effort = (effort_t)effort->whole,
                       .endless = handle_option(handle, OPTION_TIME_LIMIT)->given && !effort->given,
                       .threads = handle_threads(handle),
                       .kernels = handle_kernels(handle),
                       .fault = &handle->fault};
    handle_drop_labeling(handle);
    handle_pin(handle);
    parameters_t sets[] = {{run->method->parameters, run->job.parameter}, extra};
    if (!options_assign(&handle->options, sets, 2, run->method->name, &handle->fault) ||
        !handle_prepare(handle))
        return false;
    if (!(run->method->objectives >> instance->problem.objective & 1))
        return FAIL(&handle->fault, PLACARD_BAD_USAGE,
                    "%s cannot serve the objective %s; choose another --objective or --algorithm",
                    run->method->name, objective_name(instance->problem.objective));
    run->job.control = make_control(run);
    return read_start(run);
}

void run_close(run_t *run) {
    topology_unpin(&run->handle->topology);
    atomic_store(&run->handle->stop, false);
    pool_release(&run->pool);
}

void run_progress(run_t *run, int64_t value) {
    placard *handle = run->handle;
    if (!handle->on_progress || clock_now() < run->last_progress + PROGRESS_INTERVAL) return;
    run->last_progress = clock_now();
    handle->on_progress(handle->progress_user, run->last_progress - run->started,
                        problem_user_value(run->job.problem, value));
}

/* A start keeps its labels wherever the search gained nothing, so the result is never worse and moves little.
 */
static bool keep_result(run_t *run, const position_t *best) {
    instance_t *instance = &run->handle->instance;
    size_t points = instance->problem.graph.points;
    instance->choice = malloc(points + 1);
    if (!instance->choice) return false;
    memcpy(instance->choice, run->job.start ? run->job.start : best, points);
    merger_t merger = {0};
    bool ok = !run->job.start || merge_choices(&merger, &instance->problem, instance->choice, best);
    merger_free(&merger);
    return ok;
}

bool run_search(run_t *run) {
    runner_t runner;
    bool ok = runner_open(&runner, run->method, &run->job);
    for (bool more = ok; more; more = ok && !runner_should_stop(&runner)) {
        ok = runner_step(&runner);
        if (ok) run_progress(run, runner.score.value);
    }
    ok = ok && keep_result(run, runner.best);
    runner_close(&runner);
    return ok;
}

bool run_finish(run_t *run, json_t *extra) {
    placard *handle = run->handle;
    instance_t *instance = &handle->instance;
    instance->tally = problem_recount(&instance->problem, instance->choice, run->job.threads);
    if (!report_make(handle, run->method->name, clock_now() - run->started, extra)) return false;
    return problem_find_breach(&instance->problem, instance->choice) == NO_POINT ||
           FAIL(&handle->fault, PLACARD_INTERNAL,
                "%s made a labeling that breaks the objective's rule; this is a bug in placard",
                run->method->name);
}

placard_status placard_solve(placard *handle) {
    if (!handle || !handle_begin(handle)) return PLACARD_BAD_USAGE;
    run_t run;
    bool ok =
        run_open(&run, handle, (parameters_t){0}) && run_search(&run) && run_finish(&run, json_object());
    if (!ok) handle_drop_labeling(handle);
    run_close(&run);
    return handle_end(handle, ok);
}

placard_status placard_prove(placard *handle) {
    return handle_end(handle, handle && handle_begin(handle) &&
                                  FAIL(&handle->fault, PLACARD_UNAVAILABLE, "this build cannot prove"));
}
