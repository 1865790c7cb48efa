#include "host/resume.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/stored.h"
#include "run/host.h"
#include "run/leaders.h"

static const char *path_of(const run_t *run) {
    return runtime_option(run->runtime, OPTION_CHECKPOINT)->text;
}

bool resume_refuse_labeling(const run_t *run) {
    return checkpoint_refuse(&(source_t){.path = path_of(run)},
                             "this checkpoint is damaged: a labeling in it breaks the objective's rule",
                             run->context.fault);
}

/* A file has its labelings in the input's order. */
static bool take_labelings(run_t *run) {
    const problem_t *problem = &run->result->problem;
    size_t points = problem->graph.points, count = run->checkpoint.labelings;
    run->resumed = POOL_ROOM(&run->pool, position_t, points * count);
    if (!run->resumed) return false;
    for (size_t i = 0; i < count; i++) {
        for (point_t p = 0; p < points; p++) {
            position_t position =
                run->checkpoint.choices[i * points + scene_number(&run->instance->scene, p)];
            if (position != HIDDEN && position >= graph_positions(&problem->graph, p))
                return resume_refuse_labeling(run);
            run->resumed[i * points + p] = position;
        }
    }
    return true;
}

/* With leaders, stored labels are wishes for the geometric search. */
static bool take_as_earlier(run_t *run, const position_t *choice, const stored_shapes_t *shapes) {
    const scene_t *scene = &run->instance->scene;
    if (!(scene->layout.leaders > 0)) return true;
    placed_t placed;
    bool ok = stored_place(&placed, run->result, scene, choice, shapes, run->context.threads);
    run->earlier = ok ? earlier_from_placed(&placed, scene, &run->pool) : NULL;
    placed_free(&placed);
    return run->earlier != NULL;
}

static bool read_start(run_t *run) {
    const options_t *options = &run->runtime->options;
    source_t source = {0};
    stored_shapes_t shapes = {0};
    run->start = POOL_ROOM(&run->pool, position_t, run->result->points);
    bool ok = run->start &&
              stored_read_labeling(run->result, run->instance, options, options->value[OPTION_START].text,
                                   &source, run->start, &shapes, &run->context) &&
              take_as_earlier(run, run->start, &shapes);
    free(shapes.items);
    source_free(&source);
    return ok;
}

static bool read_checkpoint(run_t *run, source_t *source, stored_shapes_t *shapes) {
    result_t *result = run->result;
    fault_t *fault = run->context.fault;
    if (!source_read(source, path_of(run), fault)) return false;
    if (!checkpoint_read(&run->checkpoint, &result->trace, shapes, source, result->points, &run->pool, fault))
        return false;
    if (!stored_accept_checkpoint(result, run->instance, &run->runtime->options, source, &run->checkpoint,
                                  run->start, &run->context))
        return false;
    if (!take_labelings(run) || !take_as_earlier(run, run->resumed, shapes)) return false;
    if (run->earlier) resume_progress(run);
    return true;
}

bool host_read_stored(run_t *run) {
    const options_t *options = &run->runtime->options;
    if (options->value[OPTION_START].given && !options_start_from_placements(options) && !read_start(run))
        return false;
    if (!run_has_checkpoint(run)) return true;
    const char *path = path_of(run);
    run->stored = POOL_ROOM(&run->pool, position_t, run->result->points);
    if (!run->stored || !sink_check(path, run->context.fault)) return false;
    if (access(path, F_OK) == 0 || errno != ENOENT) {
        source_t source;
        stored_shapes_t shapes = {0};
        bool ok = read_checkpoint(run, &source, &shapes);
        free(shapes.items);
        source_free(&source);
        if (!ok) return false;
    }
    run->checkpoint.instance = stored_fingerprint(run->result, run->instance, run->context.threads);
    run->checkpoint.scoring =
        problem_scoring_fingerprint(&run->result->problem, run->instance->scene.order.point_at);
    return true;
}

/* A split search counts other rounds than the engine does. */
static const char *name_of_search(const run_t *run) {
    return run->result->is_tiled || runtime_option(run->runtime, OPTION_SPLIT)->whole ? "split"
                                                                                      : run->named->name;
}

bool resume_progress(run_t *run) {
    const checkpoint_t *checkpoint = &run->checkpoint;
    notify(&run->context, "%s: resuming after %.1f s of work", path_of(run),
           (double)checkpoint->microseconds / 1e6);
    if (strcmp(checkpoint->algorithm, name_of_search(run)) != 0 || checkpoint->seed != run->seed)
        return false;
    run->job.progress = checkpoint->progress;
    return true;
}

bool host_resume_job(run_t *run) {
    const checkpoint_t *checkpoint = &run->checkpoint;
    size_t points = run->result->points;
    if (problem_find_breach(&run->derived.listed, run->resumed) != NO_POINT)
        return resume_refuse_labeling(run);
    /* A labeling for the user's problem may use what thinning or holding rules out. */
    for (size_t i = 0; i < checkpoint->labelings; i++)
        problem_repair(&run->derived.forced, run->resumed + i * points);
    run->job.start = run->resumed;
    if (!resume_progress(run)) return true;
    run->job.kin = run->resumed + points;
    run->job.kin_count = (uint32_t)checkpoint->labelings - 1;
    return true;
}

typedef struct {
    const run_t *run;
    runner_t *runner;
} labelings_t;

static const position_t *labeling_at(void *owner, uint32_t index) {
    const labelings_t *labelings = owner;
    const run_t *run = labelings->run;
    const position_t *choice = index == 0 ? run->result->choice : NULL;
    if (!choice && labelings->runner) choice = runner_emigrant(labelings->runner, index);
    if (!choice) return NULL;
    for (point_t p = 0; p < run->result->points; p++)
        run->stored[scene_number(&run->instance->scene, p)] = choice[p];
    return run->stored;
}

checkpoint_t resume_next_checkpoint(const run_t *run) {
    checkpoint_t checkpoint = run->checkpoint;
    memset(checkpoint.algorithm, 0, sizeof checkpoint.algorithm);
    snprintf(checkpoint.algorithm, sizeof checkpoint.algorithm, "%s", name_of_search(run));
    checkpoint.seed = run->seed;
    checkpoint.progress = run->progress;
    checkpoint.microseconds = (uint64_t)(run_total_seconds(run) * 1e6);
    checkpoint.runs++;
    checkpoint.labelings = 1;
    return checkpoint;
}

static void write_checkpoint(run_t *run, runner_t *runner, const stored_shapes_t *shapes) {
    labelings_t labelings = {run, runner};
    checkpoint_t checkpoint = resume_next_checkpoint(run);
    while (labeling_at(&labelings, (uint32_t)checkpoint.labelings)) checkpoint.labelings++;
    sink_t sink;
    run->checkpoint_fault = (fault_t){0};
    if (!sink_open(&sink, path_of(run), &run->checkpoint_fault)) {
        fault_set(&run->checkpoint_fault, PLACARD_NO_MEMORY, "%s: out of memory", path_of(run));
        return;
    }
    sink.durable = true;
    checkpoint_write(&sink, &checkpoint, &run->result->trace, run->result->points, labeling_at, &labelings,
                     shapes);
    sink_commit(&sink, &run->checkpoint_fault);
}

void host_write_checkpoint(run_t *run, runner_t *runner) {
    result_t *result = run->result;
    if (!(run->instance->scene.layout.leaders > 0) || !result->placed.traits) {
        write_checkpoint(run, runner, NULL);
        return;
    }
    stored_shapes_t shapes = {0};
    run->checkpoint_fault = (fault_t){0};
    if (result_choose_nearest(result, run->instance) &&
        stored_list_shapes(&shapes, result, &run->instance->scene))
        write_checkpoint(run, NULL, &shapes);
    else
        fault_set(&run->checkpoint_fault, PLACARD_NO_MEMORY, "%s: out of memory", path_of(run));
    free(shapes.items);
}
