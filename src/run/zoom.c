#include "run/zoom.h"

#include <stdlib.h>

#include "readers/levels_read.h"
#include "run/report.h"
#include "zoom/fill.h"
#include "zoom/survey.h"
#include "zoom/sweep.h"

enum {
    SWEEPS_TO_FILL = 3
}; /* a sweep overlooks some rights, and the search must not build on that for long */

typedef struct {
    runtime_t *runtime;
    instance_t *instance;
    result_t *result;
    context_t context;
    double started;
    uint64_t sweeps; /* so far */
    bool cut_short;
} zoom_run_t;

static bool open_run(zoom_run_t *run) {
    result_t *result = run->result;
    instance_t *instance = run->instance;
    run->started = clock_now() - instance->seconds;
    instance->seconds = 0;
    if (!runtime_context(run->runtime, &run->context)) return false;
    if (!instance_state_problem(instance, &run->runtime->options, false, &result->problem, &run->context))
        return false;
    result->points = instance->scene.points;
    result->choice = malloc((size_t)result->points + 1);
    return result->choice && zoom_index_build(&result->zoom_index, &instance->scene, &instance->candidates,
                                              &result->problem, run->context.threads);
}

static void observe(const zoom_run_t *run) {
    result_t *result = run->result;
    double seconds = clock_now() - run->started, value = zoom_index_value(&result->zoom_index);
    trace_add(&result->trace, seconds, (int64_t)value);
    if (run->runtime->on_progress)
        run->runtime->on_progress(run->runtime->progress_user, seconds, value / result->problem.weight_scale);
}

static bool sweep(zoom_run_t *run, sweep_kind_t kind, const control_t *control) {
    uint64_t seed = rng_stream(runtime_option(run->runtime, OPTION_SEED)->whole, run->sweeps++, 0).state;
    if (!zoom_index_sweep(&run->result->zoom_index, kind, seed, control, run->context.threads)) return false;
    observe(run);
    return true;
}

static double time_limit(const runtime_t *runtime) {
    const setting_value_t *limit = runtime_option(runtime, OPTION_TIME_LIMIT),
                          *total = runtime_option(runtime, OPTION_TOTAL_TIME);
    return fmin(limit->given ? limit->real : INFINITY, total->given ? total->real : INFINITY);
}

/* The search leaves time for what follows it, which takes no longer than all before it did. */
static bool search(zoom_run_t *run) {
    static const uint64_t by_effort[] = {0, 17, 200};
    zoom_index_t *zoom_index = &run->result->zoom_index;
    const setting_value_t *effort = runtime_option(run->runtime, OPTION_EFFORT);
    if (!zoom_index_fill(zoom_index, &run->context)) return false;
    observe(run);
    double spent = clock_now() - run->started;
    control_t control = {.deadline = run->started + time_limit(run->runtime) - spent,
                         .stop = &run->runtime->stop};
    control_t wandering = {.deadline = control.deadline - spent, .stop = control.stop};
    bool endless = control_is_timed(&control) && !effort->given && !zoom_index->required_only;
    run->cut_short = control_expired(&control);
    if (run->cut_short) return true;
    bool ok = sweep(run, SWEEP_LIFT, &control);
    uint64_t done = 0;
    for (; ok && (endless || done < by_effort[effort->whole]) && !control_expired(&wandering); done++) {
        ok = sweep(run, SWEEP_WANDER, &wandering);
        if (ok && done % SWEEPS_TO_FILL == SWEEPS_TO_FILL - 1)
            ok = zoom_index_fill(zoom_index, &run->context);
    }
    if (ok && done) ok = sweep(run, SWEEP_TIDY, &control);
    run->cut_short = endless || control_expired(by_effort[effort->whole] ? &wandering : &control);
    return ok && zoom_index_fill(zoom_index, &run->context);
}

/* The first point, in the input's order, whose label clashes with another; or NO_POINT. */
static bool find_clash(const zoom_index_t *zoom_index, int threads, point_t *clash) {
    point_t first = NO_POINT;
    bool ok = true;
#pragma omp parallel num_threads(threads) reduction(min : first) reduction(&& : ok)
    {
        survey_t survey = {0};
#pragma omp for schedule(dynamic, 1024) nowait
        for (uint32_t s = 0; s < zoom_index->count; s++) {
            const spot_t *spot = zoom_index->spots + s;
            if (zoom_index->level[s] == zoom_index->never || spot->point > first) continue;
            survey_take(&survey, zoom_index, zoom_index->tree.root, s, zoom_index->level[s]);
            if (!mask_has(survey_free_positions(&survey, zoom_index, s), spot->position)) first = spot->point;
        }
        ok = !survey.nearby.failed;
        survey_free(&survey);
    }
    *clash = first;
    return ok;
}

/* Takes over `keys`. */
static bool report(zoom_run_t *run, const char *algorithm, json_t *keys) {
    result_t *result = run->result;
    const zoom_index_t *zoom_index = &result->zoom_index;
    json_int_t coming[LAST_LEVEL + 2] = {0}, shown = 0;
    memset(result->choice, HIDDEN, result->points);
    for (uint32_t s = 0; s < zoom_index->count; s++) {
        result->choice[zoom_index->spots[s].point] = zoom_index->spots[s].position;
        coming[zoom_index->level[s]]++;
    }
    json_t *levels = json_array();
    bool ok = json_object_set_new(keys, "levels", levels) == 0;
    for (int level = zoom_index->first; ok && level < zoom_index->never; level++) {
        shown += coming[level];
        ok = json_array_append_new(levels, json_pack("{si sI}", "zoom", level, "placed", shown)) == 0;
    }
    if (!ok) {
        json_decref(keys);
        return false;
    }
    result->tally = (tally_t){.score = {(int64_t)zoom_index_value(zoom_index), 0},
                              .placed = (uint32_t)shown,
                              .free = (uint32_t)shown};
    return report_make(result, run->instance, run->runtime, algorithm, clock_now() - run->started, keys,
                       &run->context);
}

static bool solve_alone(zoom_run_t *run) {
    zoom_index_t *zoom_index = &run->result->zoom_index;
    if (!open_run(run)) return false;
    if (run->runtime->cluster && run->runtime->cluster->ranks > 1)
        notify(&run->context, "--zoom uses the threads of rank 0, and no other rank");
    double began = clock_now();
    zoom_index->required_only = zoom_index->has_required;
    if (zoom_index->required_only && !search(run)) return false;
    zoom_index->required_only = false;
    point_t clash = NO_POINT;
    if (!search(run) || !find_clash(zoom_index, run->context.threads, &clash)) return false;
    if (clash != NO_POINT)
        return FAIL(run->context.fault, PLACARD_INTERNAL,
                    "two labels overlap at some level; this is a bug in placard");
    observe(run);
    const char *ending = !run->cut_short                    ? "finished"
                         : atomic_load(&run->runtime->stop) ? "stopped"
                                                            : "time-limit";
    return report(run, "auto",
                  json_pack("{ss so so}", "ending", ending, "search_seconds",
                            report_seconds(clock_now() - began), "total_seconds",
                            report_seconds(clock_now() - run->started)));
}

static bool share(runtime_t *runtime, result_t *result) {
    runtime_broadcast(runtime, &result->points, sizeof result->points);
    if (!result->choice) result->choice = malloc((size_t)result->points + 1);
    if (!runtime_agree(runtime, result->choice != NULL)) return false;
    runtime_broadcast(runtime, result->choice, result->points);
    return report_share(result, runtime);
}

bool zoom_solve(runtime_t *runtime, instance_t *instance, result_t *result) {
    zoom_run_t run = {.runtime = runtime, .instance = instance, .result = result};
    bool ok = runtime_agree(runtime, !runtime_is_root(runtime) || solve_alone(&run));
    if (ok && runtime->cluster) ok = share(runtime, result);
    atomic_store(&runtime->stop, false);
    if (!ok) result_free(result);
    return ok;
}

static bool check(zoom_run_t *run, const char *path, table_t *table) {
    result_t *result = run->result;
    if (!open_run(run)) return false;
    result->checked_path = strdup(path);
    if (!result->checked_path ||
        !levels_read(&result->zoom_index, &run->instance->scene, path, table, &run->context))
        return false;
    point_t clash = NO_POINT;
    if (!find_clash(&result->zoom_index, run->context.threads, &clash)) return false;
    if (!report(run, "none", json_pack("{sb}", "valid", clash == NO_POINT))) return false;
    return clash == NO_POINT || FAIL(run->context.fault, PLACARD_BROKEN_RULE,
                                     "%s:%zu: this label overlaps another, at its level or on zooming in",
                                     path, table->row[clash].line);
}

bool zoom_check(runtime_t *runtime, instance_t *instance, result_t *result, const char *path) {
    table_t table = {0};
    bool ok = check(&(zoom_run_t){.runtime = runtime, .instance = instance, .result = result}, path, &table);
    table_free(&table);
    return ok;
}
