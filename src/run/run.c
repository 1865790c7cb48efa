/* Setting a run up, and closing it. */
#include "run/run.h"

#include <stdlib.h>

#include "api/maps.h"
#include "derived/settle.h"
#include "methods/evolution.h"
#include "methods/multistart.h"
#include "run/report.h"

static bool choose_method(run_t *run, parameters_t extra) {
    placard *handle = run->handle;
    const setting_value_t *algorithm = handle_option(handle, OPTION_ALGORITHM);
    run->named = run->method = method_find(algorithm->given ? algorithm->text : "auto");
    setting_value_t unused[MAX_PARAMETERS];
    parameters_t sets[] = {extra,
                           {NULL, run->job.parameter},
                           {NULL, unused},
                           {handle->cluster ? migration_settings : NULL, run->migration}};
    if (run->named == &method_mixed) {
        if (!handle->cluster)
            return FAIL(&handle->fault, PLACARD_BAD_USAGE, "--algorithm mixed needs placard-mpi");
        run->method = run->job.rank % 2 ? &method_tabu : &method_loga;
        sets[2].table = (run->job.rank % 2 ? &method_loga : &method_tabu)->parameters;
    }
    sets[1].table = run->method->parameters;
    return options_assign(&handle->options, sets, sizeof sets / sizeof *sets, run->named->name,
                          &handle->fault);
}

static bool read_start(run_t *run) {
    placard *handle = run->handle;
    const char *path = handle_option(handle, OPTION_START)->text;
    if (!path) return true;
    position_t *choice = POOL_ARRAY(&run->pool, position_t, run->job.problem->graph.points);
    run->job.start = choice;
    if (!choice) return false;
    if (handle_starts_from_placements(handle)) {
        linking_t linking = handle_linking(handle);
        return handle->instance.map.earlier
                   ? map_earlier_choice(&linking, choice)
                   : FAIL(&handle->fault, PLACARD_BAD_USAGE,
                          "%s: placements are a start for a map, and must be named before it is read", path);
    }
    if (!handle_read_labeling(handle, path, choice, false)) return false;
    problem_repair(run->job.problem, choice);
    return true;
}

static bool steer(run_t *run) {
    linking_t linking = handle_linking(run->handle);
    run->held = handle_starts_from_placements(run->handle);
    return !scene_has_geometry(linking.map) ||
           steering_begin(&run->steering, &linking, run->held ? run->job.start : NULL);
}

static bool prepare_root(run_t *run) {
    placard *handle = run->handle;
    if (!handle_prepare(handle)) return false;
    objective_t objective = handle->instance.problem.objective;
    if (!(run->named->objectives >> objective & 1))
        return FAIL(&handle->fault, PLACARD_BAD_USAGE,
                    "%s cannot serve the objective %s; choose another --objective or --algorithm",
                    run->named->name, objective_name(objective));
    return read_start(run) && steer(run) && run_resume(run);
}

/* The search ends early enough to recount and write within the limit, which takes less time than loading did.
 */
static control_t make_control(const run_t *run) {
    const setting_value_t *limit = handle_option(run->handle, OPTION_TIME_LIMIT),
                          *target = handle_option(run->handle, OPTION_TARGET);
    const setting_value_t *total = handle_option(run->handle, OPTION_TOTAL_TIME);
    control_t control = {.deadline = INFINITY, .stop = &run->handle->stop, .target = INT64_MAX};
    double seconds =
        fmin(limit->given ? limit->real : INFINITY,
             total->given ? fmax(total->real - (double)run->checkpoint.microseconds / 1e6, 0) : INFINITY);
    control.deadline = run->started + seconds - fmin((clock_now() - run->started) / 2 + 0.005, seconds / 4);
    if (target->given && !run_is_reweighted(run))
        control.target = problem_target_value(run->job.problem, target->real);
    if (target->given && run_is_reweighted(run))
        handle_notice(run->handle, "--target is not used with --priority, --require or --pin");
    return control;
}

/* What ranks must have in common not to wait for each other in vain comes from rank 0. */
static bool share_job(run_t *run) {
    cluster_t *cluster = run->handle->cluster;
    job_t *job = &run->job;
    struct {
        double elapsed, left;
        int64_t target, bound;
        uint64_t progress, seed;
        bool has_start;
    } news = {clock_now() - run->started,
              job->control.deadline - clock_now(),
              job->control.target,
              run->checkpoint.bound,
              job->progress,
              job->seed,
              job->start != NULL};
    cluster->broadcast(cluster, &news, sizeof news);
    cluster->broadcast(cluster, run->migration, sizeof run->migration);
    run->started = clock_now() - news.elapsed;
    job->control.deadline = clock_now() + news.left;
    job->control.target = news.target;
    run->checkpoint.bound = news.bound;
    job->progress = run->named == &method_mixed && job->rank % 2 ? 0 : news.progress;
    run->seed = news.seed;
    if (job->rank) job->seed = rng_stream(news.seed, job->rank, UINT64_MAX).state;
    if (!cluster_share_problem(cluster, &run->handle->instance.problem, job->fault)) return false;
    if (!news.has_start) return true;
    position_t *start = POOL_ARRAY(&run->pool, position_t, job->problem->graph.points);
    if (!handle_agree(run->handle, start != NULL)) return false;
    if (job->start) memcpy(start, job->start, job->problem->graph.points);
    cluster->broadcast(cluster, start, job->problem->graph.points);
    job->start = start;
    return true;
}

bool run_open(run_t *run, placard *handle, parameters_t extra) {
    instance_t *instance = &handle->instance;
    const setting_value_t *effort = handle_option(handle, OPTION_EFFORT);
    *run = (run_t){.handle = handle,
                   .started = clock_now() - instance->seconds - handle->startup,
                   .last_checkpoint = clock_now(),
                   .seed = handle_option(handle, OPTION_SEED)->whole,
                   .checkpoint.bound = INT64_MAX};
    instance->seconds = handle->startup = 0;
    run->job = (job_t){.problem = &instance->problem,
                       .rank = handle->cluster ? handle->cluster->rank : 0,
                       .ranks = handle->cluster ? handle->cluster->ranks : 1,
                       .seed = run->seed,
                       .effort = (effort_t)effort->whole,
                       .endless = (handle_option(handle, OPTION_TIME_LIMIT)->given ||
                                   handle_option(handle, OPTION_TOTAL_TIME)->given) &&
                                  !effort->given,
                       .threads = handle_threads(handle),
                       .kernels = handle_kernels(handle),
                       .fault = &handle->fault};
    handle_drop_labeling(handle);
    handle_pin(handle);
    if (!handle_agree(handle, handle_check_kernels(handle) && choose_method(run, extra) &&
                                  (!handle_is_root(handle) || prepare_root(run))))
        return false;
    run->job.control = make_control(run);
    return !handle->cluster || share_job(run);
}

static const char *name_ending(const run_t *run) {
    if (run->handle->instance.tally.score.value >= run->job.control.target) return "target";
    if (run->finished) return "finished";
    return clock_now() >= run->job.control.deadline && !atomic_load(&run->handle->stop) ? "time-limit"
                                                                                        : "stopped";
}

static json_t *describe_run(const run_t *run) {
    const traffic_t *traffic = &run->traffic;
    return json_pack("{ss so so so sI sI sI so sI}", "ending", name_ending(run), "search_seconds",
                     report_seconds(run->search_seconds), "communication_seconds",
                     report_seconds(traffic->communication_seconds), "merge_seconds",
                     report_seconds(traffic->merge_seconds), "merges", (json_int_t)traffic->merges,
                     "messages", (json_int_t)traffic->messages, "message_bytes",
                     (json_int_t)traffic->message_bytes, "total_seconds",
                     report_seconds(run_total_seconds(run)), "resumes", (json_int_t)run->checkpoint.runs);
}

static bool report(run_t *run, json_t *extra) {
    placard *handle = run->handle;
    instance_t *instance = &handle->instance;
    double seconds = clock_now() - run->started;
    json_t *keys = describe_run(run);
    int64_t unmet = handle_report_unmet(handle);
    bool complete = keys && extra && unmet >= 0 && json_object_update(extra, keys) == 0 &&
                    json_object_set_new(extra, "unmet", json_integer(unmet)) == 0;
    json_decref(keys);
    if (!complete) json_decref(extra);
    return complete && report_make(handle, run->named->name, seconds, extra) &&
           (!handle_is_root(handle) ||
            problem_find_breach(&instance->problem, instance->choice) == NO_POINT ||
            FAIL(&handle->fault, PLACARD_INTERNAL,
                 "%s made a labeling that breaks the objective's rule; this is a bug in placard",
                 run->named->name));
}

bool run_settle(run_t *run) {
    placard *handle = run->handle;
    instance_t *instance = &handle->instance;
    linking_t linking = handle_linking(handle);
    if (!handle_agree(handle, !scene_has_geometry(linking.map) || map_finish(&linking, instance->choice)))
        return false;
    instance->tally = problem_recount(&instance->problem, instance->choice, run->job.threads);
    if (!handle->cluster) return true;
    handle->cluster->broadcast(handle->cluster, instance->choice, instance->problem.graph.points);
    handle->cluster->broadcast(handle->cluster, &instance->tally, sizeof instance->tally);
    return true;
}

bool run_finish(run_t *run, json_t *extra) {
    placard *handle = run->handle;
    trace_add(&handle->instance.trace, run_total_seconds(run), handle->instance.tally.score.value);
    return handle_agree(handle, report(run, extra));
}

placard_status run_conclude(run_t *run, bool ok) {
    placard *handle = run->handle;
    steering_end(&run->steering, &handle->instance.problem);
    if (!ok) handle_drop_labeling(handle);
    /* A checkpoint that could not be written is a failure, but the labeling is still there to write. */
    if (ok) handle->fault = run->checkpoint_fault;
    ok = ok && handle_agree(handle, handle->fault.status == PLACARD_OK);
    topology_unpin(&handle->topology);
    atomic_store(&handle->stop, false);
    pool_release(&run->pool);
    return handle_end(handle, ok);
}
