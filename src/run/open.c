/* From the options to a job. */
#include "methods/evolution.h"
#include "methods/multistart.h"
#include "parallel/engine.h"
#include "run/catalog.h"
#include "run/course.h"
#include "run/derive.h"
#include "run/parts.h"

#define SHARE_BEFORE_REFINING 0.4 /* of a time limit */

static bool choose_method(run_t *run, parameters_t extra) {
    runtime_t *runtime = run->runtime;
    const setting_value_t *algorithm = runtime_option(runtime, OPTION_ALGORITHM);
    run->named = run->method = method_find(algorithm->given ? algorithm->text : "auto");
    setting_value_t unused[MAX_PARAMETERS];
    parameters_t sets[] = {extra,
                           {NULL, run->job.parameter},
                           {NULL, unused},
                           {runtime->cluster ? migration_settings : NULL, run->migration}};
    if (run->named == &method_mixed) {
        if (!runtime->cluster)
            return FAIL(&runtime->fault, PLACARD_BAD_USAGE, "--algorithm mixed needs placard-mpi");
        run->method = run->job.rank % 2 ? &method_tabu : &method_loga;
        sets[2].table = (run->job.rank % 2 ? &method_loga : &method_tabu)->parameters;
    }
    if (runtime_option(runtime, OPTION_SPLIT)->whole && run->named != &method_auto)
        return FAIL(&runtime->fault, PLACARD_BAD_USAGE,
                    "--split runs the engine, and so cannot have --algorithm %s", run->named->name);
    sets[1].table = run->method->parameters;
    return options_assign(&runtime->options, sets, sizeof sets / sizeof *sets, run->named->name,
                          &runtime->fault);
}

/* The search ends early enough to recount and write within the limit, which takes less time than loading did.
 */
static double find_deadline(const run_t *run, double share) {
    const setting_value_t *limit = runtime_option(run->runtime, OPTION_TIME_LIMIT);
    const setting_value_t *total = runtime_option(run->runtime, OPTION_TOTAL_TIME);
    double seconds = limit->given ? limit->real : INFINITY;
    if (total->given)
        seconds = fmin(seconds, fmax(total->real - (double)run->checkpoint.microseconds / 1e6, 0));
    seconds *= share;
    return run->started + seconds - fmin((clock_now() - run->started) / 2 + 0.005, seconds / 4);
}

static void set_limits(run_t *run) {
    run->last_deadline = find_deadline(run, 1);
    run->job.control.deadline =
        run->job.is_refined ? find_deadline(run, SHARE_BEFORE_REFINING) : run->last_deadline;
    run->job.control.target = derive_target(run, run->derived.bonus);
}

static bool prepare_parts(run_t *run) {
    if (!parts_resume(run, &run->labelled)) return false;
    run->derived.searched = problem_borrow(&run->result->problem);
    set_limits(run);
    return true;
}

static bool prepare_root(run_t *run) {
    problem_t *problem = &run->result->problem;
    if (run->instance->scene.page.zoom.on)
        return FAIL(run->context.fault, PLACARD_BAD_USAGE, "there are no proofs with --zoom");
    if (!instance_state_problem(run->instance, &run->runtime->options, false, problem, &run->context))
        return false;
    run->result->points = problem->graph.points;
    if (!(run->named->objectives >> problem->objective & 1))
        return FAIL(run->context.fault, PLACARD_BAD_USAGE,
                    "%s cannot serve the objective %s; choose another --objective or --algorithm",
                    run->named->name, objective_name(problem->objective));
    if (!derive_for_search(run)) return false;
    run->job.is_refined = run->refines && run->instance->candidates.has_leaders;
    set_limits(run);
    return true;
}

static bool share_start(run_t *run) {
    position_t *start = POOL_ROOM(&run->pool, position_t, run->result->points);
    if (!runtime_agree(run->runtime, start != NULL)) return false;
    if (run->job.start) memcpy(start, run->job.start, run->result->points);
    runtime_broadcast(run->runtime, start, run->result->points);
    run->job.start = start;
    return true;
}

/* What ranks must have in common not to wait for each other in vain comes from rank 0. */
static bool share_job(run_t *run) {
    job_t *job = &run->job;
    struct {
        double elapsed, left;
        int64_t target;
        uint64_t progress, seed;
        uint32_t points;
        bool has_start, reweighted, is_refined;
    } news = {clock_now() - run->started,
              job->control.deadline - clock_now(),
              job->control.target,
              job->progress,
              job->seed,
              run->result->points,
              job->start != NULL,
              run->derived.reweighted,
              job->is_refined};
    runtime_broadcast(run->runtime, &news, sizeof news);
    runtime_broadcast(run->runtime, run->migration, sizeof run->migration);
    run->started = clock_now() - news.elapsed;
    job->control.deadline = clock_now() + news.left;
    job->control.target = news.target;
    job->progress = run->named == &method_mixed && job->rank % 2 ? 0 : news.progress;
    run->seed = news.seed;
    job->is_refined = news.is_refined;
    run->result->points = news.points;
    run->derived.reweighted = news.reweighted;
    if (job->rank) job->seed = rng_stream(news.seed, job->rank, UINT64_MAX).state;
    return !news.has_start || share_start(run);
}

static job_t plain_job(run_t *run) {
    runtime_t *runtime = run->runtime;
    const setting_value_t *effort = runtime_option(runtime, OPTION_EFFORT);
    bool timed = runtime_option(runtime, OPTION_TIME_LIMIT)->given ||
                 runtime_option(runtime, OPTION_TOTAL_TIME)->given;
    return (job_t){.problem = &run->derived.searched,
                   .rank = runtime->cluster ? runtime->cluster->rank : 0,
                   .ranks = runtime->cluster ? runtime->cluster->ranks : 1,
                   .seed = run->seed,
                   .effort = (effort_t)effort->whole,
                   .endless = timed && !effort->given,
                   .threads = run->context.threads,
                   .kernels = run->context.kernels,
                   .control = {.deadline = INFINITY, .stop = &runtime->stop, .target = INT64_MAX},
                   .fault = &runtime->fault};
}

static bool prepare(run_t *run, parameters_t extra) {
    if (!runtime_context(run->runtime, &run->context)) return false;
    run->job = plain_job(run);
    runtime_pin(run->runtime, run->context.threads);
    return choose_method(run, extra);
}

bool run_open(run_t *run, parameters_t extra) {
    runtime_t *runtime = run->runtime;
    run->started = clock_now() - run->instance->seconds - runtime->startup;
    run->instance->seconds = runtime->startup = 0;
    run->last_checkpoint = clock_now();
    run->seed = runtime_option(runtime, OPTION_SEED)->whole;
    run->checkpoint.bound = INT64_MAX;
    if (!runtime_agree(runtime, prepare(run, extra))) return false;
    if (run->instance->in_parts && !parts_state_problem(run)) return false;
    bool in_parts = run->instance->in_parts;
    if (in_parts ? !prepare_parts(run)
                 : !runtime_agree(runtime, !runtime_is_root(runtime) || prepare_root(run)))
        return false;
    if (runtime->cluster && !share_job(run)) return false;
    if (in_parts) return true;
    return cluster_share_problem(runtime->cluster, &run->derived.forced, &run->derived.searched,
                                 &runtime->fault);
}
