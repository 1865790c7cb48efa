#include "run/progress.h"

#include "run/host.h"

#define PROGRESS_INTERVAL 0.1 /* seconds */

/* In the user's values, which other ranks have only if they search with them. */
static bool find_value(const run_t *run, const runner_t *runner, int64_t *value) {
    bool root = runtime_is_root(run->runtime);
    if (runner && !run->derived.reweighted)
        *value = runner->score.value;
    else if (!root)
        return false;
    else if (runner)
        *value = problem_recount(&run->derived.listed, runner->best, run->job.threads).score.value;
    else
        *value = run->result->tally.score.value;
    return true;
}

static void note_value(run_t *run, int64_t value, double now) {
    runtime_t *runtime = run->runtime;
    trace_add(&run->result->trace, run_total_seconds(run), value);
    if (!runtime->on_progress || now < run->last_progress + PROGRESS_INTERVAL) return;
    run->last_progress = now;
    runtime->on_progress(
        runtime->progress_user, now - run->started,
        problem_user_value(run->on_graph ? &run->derived.searched : &run->result->problem, value));
}

void progress_tell_of_hurry(const run_t *run) {
    if (run->runtime->stop || !runtime_is_root(run->runtime)) return;
    notify(&run->context,
           "the time limit leaves no time to search after reading the input, so the labels are placed in "
           "one greedy pass; give a longer limit for a better result");
}

bool progress_is_due(const run_t *run, bool final) {
    runtime_t *runtime = run->runtime;
    bool late =
        clock_now() >= run->last_checkpoint + runtime_option(runtime, OPTION_CHECKPOINT_INTERVAL)->real;
    return run_has_checkpoint(run) && (final || late || atomic_load(&runtime->checkpoint));
}

void progress_observe(run_t *run, runner_t *runner, bool final) {
    runtime_t *runtime = run->runtime;
    double now = clock_now();
    int64_t value = 0;
    if (runner) run->progress = runner->search->progress;
    if (find_value(run, runner, &value)) note_value(run, value, now);
    bool due = progress_is_due(run, final), root = runtime_is_root(runtime);
    if (run->result->is_tiled) due = cluster_total(runtime->cluster, due) > 0;
    if (!due) return;
    atomic_store(&runtime->checkpoint, false);
    if (run->result->is_tiled)
        host_write_tiled_checkpoint(run);
    else if (root)
        host_write_checkpoint(run, runner);
    run->last_checkpoint = clock_now();
    if (root && !final && run->checkpoint_fault.status != PLACARD_OK)
        notify(&run->context, "%s; the search goes on", run->checkpoint_fault.message);
}
