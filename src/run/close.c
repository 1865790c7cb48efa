/* The end of a run: its report, and giving all ranks the result. */
#include "run/course.h"

#include "run/derive.h"
#include "run/report.h"
#include <stdlib.h>

static bool has_reached_target(const run_t *run) {
    const result_t *result = run->result;
    if (result->is_tiled) return run->has_reached_target;
    return result->tally.score.value >= derive_target(run, (bonus_t){0}) &&
           problem_unmet(&result->problem, result->choice) == problem_unmet(&result->problem, NULL);
}

/* The searches for leaders and for levels end before their deadline, to leave time for their last steps. */
static const char *name_ending(const run_t *run) {
    if (has_reached_target(run)) return "target";
    if (run->finished) return "finished";
    bool late = run->on_graph && !run->job.is_refined ? clock_now() >= run->job.control.deadline
                                                      : isfinite(run->last_deadline);
    return late && !atomic_load(&run->runtime->stop) ? "time-limit" : "stopped";
}

/* A measure that is 0 does not apply to the run. */
static void add_measure(json_text_t *json, const char *key, double measure) {
    if (measure != 0) json_text_number(json, key, round(measure * 1000) / 1000);
}

static void describe_run(json_text_t *json, const run_t *run) {
    const traffic_t *traffic = &run->traffic;
    json_text_string(json, "ending", name_ending(run));
    report_seconds(json, "search_seconds", run->search_seconds);
    report_seconds(json, "communication_seconds", traffic->communication_seconds);
    report_seconds(json, "merge_seconds", traffic->merge_seconds);
    json_text_whole(json, "merges", (long long)traffic->merges);
    json_text_whole(json, "messages", (long long)traffic->messages);
    json_text_whole(json, "message_bytes", (long long)traffic->message_bytes);
    report_seconds(json, "total_seconds", run_total_seconds(run));
    json_text_whole(json, "resumes", (long long)run->checkpoint.runs);
    add_measure(json, "parallelism", run->parallelism);
    add_measure(json, "imbalance", run->imbalance);
    add_measure(json, "rank_bytes", run->peak_bytes);
}

static bool report(run_t *run, const proven_t *proven) {
    result_t *result = run->result;
    double seconds = clock_now() - run->started;
    trace_add(&result->trace, run_total_seconds(run), result->tally.score.value);
    json_text_t json =
        report_begin(result, run->instance, run->runtime, run->named->name, seconds, &run->context);
    describe_run(&json, run);
    if (!isnan(proven->bound)) {
        json_text_number(&json, "bound", proven->bound);
        json_text_real(&json, "gap", proven->gap);
    }
    json_text_truth(&json, "optimal", proven->optimal);
    return report_end(&json, result, run->instance, &run->context);
}

/* NULL if memory is short. */
static position_t *choice_in_input_order(run_t *run) {
    const result_t *result = run->result;
    const scene_t *scene = &run->instance->scene;
    if (!scene->order.number) return result->choice;
    position_t *in_order = POOL_ROOM(&run->pool, position_t, result->points);
    for (point_t p = 0; in_order && p < result->points; p++)
        in_order[scene_number(scene, p)] = result->choice[p];
    return in_order;
}

/* Other ranks have no scene, so they hold the labeling in the input's order. */
static bool share_labeling(run_t *run) {
    result_t *result = run->result;
    position_t *in_order = NULL;
    if (result->choice)
        in_order = choice_in_input_order(run);
    else
        in_order = result->choice = malloc((size_t)result->points + 1);
    if (!runtime_agree(run->runtime, in_order != NULL)) return false;
    runtime_broadcast(run->runtime, in_order, result->points);
    return true;
}

bool run_report(run_t *run, const proven_t *proven) {
    bool ok = !runtime_is_root(run->runtime) || report(run, proven);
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
