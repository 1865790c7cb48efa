/* The end of a run: its report, and giving all ranks the result. */
#include "run/course.h"
#include "run/derive.h"
#include "run/report.h"

static bool has_reached_target(const run_t *run) {
    const result_t *result = run->result;
    return result->tally.score.value >= derive_target(run, (bonus_t){0}) &&
           problem_unmet(&result->problem, result->choice) == problem_unmet(&result->problem, NULL);
}

static const char *name_ending(const run_t *run) {
    if (has_reached_target(run)) return "target";
    if (run->finished) return "finished";
    bool late = clock_now() >= run->job.control.deadline;
    return late && !atomic_load(&run->runtime->stop) ? "time-limit" : "stopped";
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

/* A measure that is 0 does not apply to the run. */
static bool add_measure(json_t *keys, const char *name, double measure) {
    return measure == 0 || json_object_set_new(keys, name, report_number(round(measure * 1000) / 1000)) == 0;
}

static bool describe_sharing(const run_t *run, json_t *keys) {
    return add_measure(keys, "parallelism", run->parallelism) &&
           add_measure(keys, "imbalance", run->imbalance) && add_measure(keys, "rank_bytes", run->peak_bytes);
}

static bool report(run_t *run, json_t *extra) {
    result_t *result = run->result;
    bool holds = run->derived.held.usable != run->derived.listed.usable;
    control_t control = {.deadline = run->last_deadline, .stop = &run->runtime->stop, .target = INT64_MAX};
    if (!result_refine(result, run->instance, holds ? run->derived.held.usable : NULL, run->refines, &control,
                       &run->context))
        return false;
    double seconds = clock_now() - run->started;
    trace_add(&result->trace, run_total_seconds(run), result->tally.score.value);
    json_t *keys = describe_run(run);
    bool complete = keys && extra && describe_sharing(run, keys) && json_object_update(keys, extra) == 0;
    if (complete)
        return report_make(result, run->instance, run->runtime, run->named->name, seconds, keys,
                           &run->context);
    json_decref(keys);
    return false;
}

/* Other ranks have no scene, so they hold the labeling in the input's order. */
static bool share_labeling(run_t *run) {
    result_t *result = run->result;
    position_t *in_order = result->choice;
    if (run->instance->scene.order.number) in_order = POOL_ROOM(&run->pool, position_t, result->points);
    if (!runtime_agree(run->runtime, in_order != NULL)) return false;
    for (point_t p = 0; run->instance->scene.order.number && p < result->points; p++)
        in_order[scene_number(&run->instance->scene, p)] = result->choice[p];
    runtime_broadcast(run->runtime, in_order, result->points);
    return true;
}

bool run_report(run_t *run, json_t *extra) {
    bool ok = !runtime_is_root(run->runtime) || report(run, extra);
    json_decref(extra);
    if (!runtime_agree(run->runtime, ok)) return false;
    if (!run->runtime->cluster) return true;
    return (run->instance->in_parts || share_labeling(run)) && report_share(run->result, run->runtime);
}

bool run_close(run_t *run, bool ok) {
    runtime_t *runtime = run->runtime;
    derivation_free(&run->derived);
    pool_release(&run->pool);
    topology_unpin(&runtime->topology);
    atomic_store(&runtime->stop, false);
    if (!ok) {
        result_free(run->result);
        return false;
    }
    /* A checkpoint that could not be written is a failure, but the labeling is still there to write. */
    runtime->fault = run->checkpoint_fault;
    return runtime_agree(runtime, runtime->fault.status == PLACARD_OK);
}
