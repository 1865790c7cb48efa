/* From the options to a job. */
#include "derived/held.h"
#include "methods/evolution.h"
#include "methods/multistart.h"
#include "parallel/engine.h"
#include "run/catalog.h"
#include "run/course.h"
#include "run/derive.h"
#include "run/host.h"
#include "run/tiled.h"

#define SHARE_BEFORE_LEADERS 0.4 /* of a time limit */

static bool choose_method(run_t *run, parameters_t extra) {
    runtime_t *runtime = run->runtime;
    const setting_value_t *algorithm = runtime_option(runtime, OPTION_ALGORITHM);
    run->named = run->method = method_find(algorithm->given && run->on_graph ? algorithm->text : "auto");
    if (!run->on_graph) return true;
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
    if (runtime_option(runtime, OPTION_SPLIT)->whole &&
        !combine_check(&runtime->options, HAS_NO_SPLIT, &runtime->fault))
        return false;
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
        run->job.is_refined ? find_deadline(run, SHARE_BEFORE_LEADERS) : run->last_deadline;
    run->job.control.target = derive_target(run, run->derived.bonus);
}

/* With leaders, earlier placements are wishes for the geometric search. Else they give a choice. */
static bool take_placements(run_t *run) {
    const scene_t *scene = &run->instance->scene;
    if (!instance_starts_from_placements(run->instance, &run->runtime->options)) return true;
    if (!instance_check_start(run->instance, &run->runtime->options, run->context.fault)) return false;
    if (scene->layout.leaders > 0) {
        if (!run->earlier) run->earlier = scene->start.earlier;
        return true;
    }
    run->start = POOL_ROOM(&run->pool, position_t, scene->points);
    if (run->start) held_recall(scene, run->result->candidates, run->start);
    return run->start != NULL;
}

static bool prepare_root(run_t *run) {
    const problem_t *problem = &run->result->problem;
    if (!result_state_problem(run->result, run->instance, &run->runtime->options, LINKS_IF_SEARCHED,
                              &run->context))
        return false;
    if (!(run->named->objectives >> problem->objective & 1))
        return FAIL(run->context.fault, PLACARD_BAD_USAGE,
                    "%s cannot serve the objective %s; choose another --objective or --algorithm",
                    run->named->name, objective_name(problem->objective));
    if (run_has_stored_files(run) && !host_read_stored(run)) return false;
    if (!take_placements(run)) return false;
    if (run->earlier) run->on_graph = false;
    if (run->on_graph && !derive_for_search(run)) return false;
    run->job.is_refined = run->on_graph && run->instance->scene.layout.leaders > 0;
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
        bool has_start, reweighted, is_refined, on_graph;
    } news = {.elapsed = clock_now() - run->started,
              .left = job->control.deadline - clock_now(),
              .target = job->control.target,
              .progress = job->progress,
              .seed = job->seed,
              .points = run->result->points,
              .has_start = job->start != NULL,
              .reweighted = run->derived.reweighted,
              .is_refined = job->is_refined,
              .on_graph = run->on_graph};
    runtime_broadcast(run->runtime, &news, sizeof news);
    runtime_broadcast(run->runtime, run->migration, sizeof run->migration);
    run->started = clock_now() - news.elapsed;
    job->control.deadline = clock_now() + news.left;
    job->control.target = news.target;
    job->progress = run->named == &method_mixed && job->rank % 2 ? 0 : news.progress;
    run->seed = news.seed;
    run->on_graph = news.on_graph;
    job->is_refined = news.is_refined;
    if (!run->instance->in_parts) run->result->points = news.points;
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
    run->on_graph = instance_needs_graph(run->instance);
    runtime_broadcast(runtime, &run->on_graph, sizeof run->on_graph);
    if (!runtime_agree(runtime, prepare(run, extra))) return false;
    bool root = runtime_is_root(runtime);
    bool wants_tiles = root && run->may_be_tiled && instance_is_tiled(run->instance, &runtime->options);
    if (cluster_total(runtime->cluster, wants_tiles) && !run_open_tiled(run)) return false;
    if (run->result->is_tiled)
        set_limits(run);
    else if (!runtime_agree(runtime, !root || prepare_root(run)))
        return false;
    if (runtime->cluster && !share_job(run)) return false;
    if (run->result->is_tiled || !run->on_graph) return true;
    return cluster_share_problem(runtime->cluster, &run->derived.forced, &run->derived.searched,
                                 &runtime->fault);
}
