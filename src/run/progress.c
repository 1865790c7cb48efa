/* What happens between the steps of a run: the trace, progress, and checkpoints. */
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "run/run.h"

#define PROGRESS_INTERVAL 0.1 /* seconds */

/* A file has its labelings in the input's order. Returns whether this one obeys the rule. */
static bool take_labeling(const instance_t *instance, const position_t *stored, position_t *choice) {
    for (point_t p = 0; p < instance->problem.graph.points; p++) {
        choice[p] = stored[scene_number(&instance->map, p)];
        if (choice[p] != HIDDEN && choice[p] >= graph_positions(&instance->problem.graph, p)) return false;
    }
    return problem_find_breach(&instance->problem, choice) == NO_POINT;
}

static bool take_over(run_t *run, const source_t *source) {
    instance_t *instance = &run->handle->instance;
    checkpoint_t *checkpoint = &run->checkpoint;
    job_t *job = &run->job;
    size_t points = job->problem->graph.points;
    if (!checkpoint_read(checkpoint, &instance->trace, source, (uint32_t)points, job->fault)) return false;
    position_t *choices = POOL_ARRAY(&run->pool, position_t, points * checkpoint->labelings);
    if (!choices) return false;
    for (size_t i = 0; i < checkpoint->labelings; i++)
        if (!take_labeling(instance, checkpoint->choices + i * points, choices + i * points))
            return checkpoint_refuse(
                source, "this checkpoint is damaged: a labeling in it breaks the objective's rule",
                job->fault);
    job->start = choices;
    /* Another method or seed starts its own work, from the best labeling. */
    if (strcmp(checkpoint->algorithm, run->named->name) != 0 || checkpoint->seed != run->seed) return true;
    job->progress = checkpoint->progress;
    job->kin = choices + points;
    job->kin_count = (uint32_t)checkpoint->labelings - 1;
    return true;
}

bool run_resume(run_t *run) {
    placard *handle = run->handle;
    const char *path = handle_option(handle, OPTION_CHECKPOINT)->text;
    if (!path) return true;
    run->checkpoint.instance = handle_fingerprint(handle);
    run->checkpoint.scoring = problem_scoring_fingerprint(run->job.problem, handle->instance.map.point_at);
    run->stored = POOL_ROOM(&run->pool, position_t, run->job.problem->graph.points);
    if (!run->stored || !sink_check(path, &handle->fault)) return false;
    if (access(path, F_OK) != 0 && errno == ENOENT) return true;
    source_t source;
    bool ok = source_read(&source, path, &handle->fault) && take_over(run, &source);
    source_free(&source);
    if (ok)
        handle_notice(handle, "%s: resuming after %.1f s of work", path,
                      (double)run->checkpoint.microseconds / 1e6);
    return ok;
}

typedef struct {
    const instance_t *instance;
    runner_t *runner;
    position_t *stored;
} labelings_t;

static const position_t *labeling_at(void *owner, uint32_t index) {
    const labelings_t *labelings = owner;
    const instance_t *instance = labelings->instance;
    const position_t *choice = index == 0 && instance->choice ? instance->choice
                               : labelings->runner            ? runner_emigrant(labelings->runner, index)
                                                              : NULL;
    for (point_t p = 0; choice && p < instance->problem.graph.points; p++)
        labelings->stored[scene_number(&instance->map, p)] = choice[p];
    return choice ? labelings->stored : NULL;
}

static void save(run_t *run, runner_t *runner, const char *path) {
    instance_t *instance = &run->handle->instance;
    labelings_t labelings = {instance, runner, run->stored};
    checkpoint_t checkpoint = run->checkpoint;
    memset(checkpoint.algorithm, 0, sizeof checkpoint.algorithm);
    snprintf(checkpoint.algorithm, sizeof checkpoint.algorithm, "%s", run->named->name);
    checkpoint.seed = run->seed;
    checkpoint.progress = run->progress;
    checkpoint.microseconds = (uint64_t)(run_total_seconds(run) * 1e6);
    checkpoint.runs++;
    for (checkpoint.labelings = 1; labeling_at(&labelings, (uint32_t)checkpoint.labelings);)
        checkpoint.labelings++;
    sink_t sink;
    run->checkpoint_fault.status = PLACARD_OK;
    run->checkpoint_fault.message[0] = '\0';
    if (!sink_open(&sink, path, &run->checkpoint_fault)) {
        fault_set(&run->checkpoint_fault, PLACARD_NO_MEMORY, "%s: out of memory", path);
        return;
    }
    sink.durable = true;
    checkpoint_write(&sink, &checkpoint, &instance->trace, instance->problem.graph.points, labeling_at,
                     &labelings);
    sink_commit(&sink, &run->checkpoint_fault);
}

void run_observe(run_t *run, runner_t *runner, int64_t value, bool final) {
    placard *handle = run->handle;
    double now = clock_now();
    if (runner) run->progress = runner->search->progress;
    trace_add(&handle->instance.trace, run_total_seconds(run), value);
    if (handle->on_progress && now >= run->last_progress + PROGRESS_INTERVAL) {
        run->last_progress = now;
        handle->on_progress(handle->progress_user, now - run->started,
                            problem_user_value(run->job.problem, value));
    }
    const char *path = handle_option(handle, OPTION_CHECKPOINT)->text;
    bool asked = atomic_exchange(&handle->checkpoint, false);
    if (!path || !handle_is_root(handle) || (run->held && !runner) ||
        !(final || asked ||
          now >= run->last_checkpoint + handle_option(handle, OPTION_CHECKPOINT_INTERVAL)->real))
        return;
    save(run, runner, path);
    run->last_checkpoint = clock_now();
    if (!final && run->checkpoint_fault.status != PLACARD_OK)
        handle_notice(handle, "%s; the search goes on", run->checkpoint_fault.message);
}
