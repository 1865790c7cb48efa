/* The state of one solve or proof. Its course is in course.h. */
#pragma once

#include "derived/standin.h"
#include "run/checkpoint_state.h"
#include "run/result.h"
#include "run/runtime.h"

/* From the user's problem to the one that is searched. Each borrows from the one before, and equals it where
 * there is nothing to derive. Only rank 0 has the first five. */
typedef struct {
    problem_t listed; /* thinned, if the user's graph is unlisted */
    problem_t held;   /* with labels held where earlier placements have them */
    problem_t ranked; /* with values that stand for priorities */
    problem_t near;   /* and for the length of leaders */
    problem_t forced; /* and for requirements */
    problem_t searched;
    bonus_t bonus;
    bool reweighted; /* its values are not the user's */
} derivation_t;

typedef struct {
    runtime_t *runtime;
    instance_t *instance;
    result_t *result;
    context_t context;
    derivation_t derived;

    const method_t *named;  /* by the options */
    const method_t *method; /* that this rank runs */
    job_t job;
    setting_value_t migration[MAX_PARAMETERS];
    uint64_t seed; /* the same on all ranks, unlike the job's */

    bool on_graph;        /* it has a search on a conflict graph, in which all ranks take part */
    double last_deadline; /* of the geometric search, which may follow that */
    double started;       /* when loading began, in effect */
    double search_seconds, last_progress, last_checkpoint;
    traffic_t traffic;
    uint64_t progress;       /* of the search */
    double parallelism;      /* of the engine's work; 0 for another method */
    double imbalance;        /* of a split search: the busiest rank's work over the mean; else 0 */
    double peak_bytes;       /* likewise: the most memory of any rank */
    bool may_be_tiled;       /* it is a solve; a proof needs the whole graph */
    bool has_labels;         /* the homes of a tiled map have labels to start from */
    bool has_read_stored;    /* host_read_stored has read the start and the checkpoint of a tiled map */
    bool has_reached_target; /* of a split search */
    bool is_closed;          /* the search has proven that it has the best labeling of its problem */
    bool finished;           /* its work, as opposed to being stopped */

    position_t *start;        /* what --start gives, for a search on a graph; may be NULL */
    const earlier_t *earlier; /* per point: what the geometric search starts from; may be NULL */
    checkpoint_t checkpoint;  /* as read, or a blank one */
    position_t *resumed;      /* its labelings, in the scene's order; NULL without any */
    position_t *stored;       /* room for a labeling as a checkpoint holds it */
    fault_t checkpoint_fault; /* of the last write */
    pool_t pool;
} run_t;

/* A web map has no checkpoints. */
static inline bool run_has_checkpoint(const run_t *run) {
    bool has_levels = run->instance->scene.page.zoom.on || run->result->tiled.partition.has_levels;
    return runtime_option(run->runtime, OPTION_CHECKPOINT)->given && !has_levels;
}

/* A checkpoint, or a labeling to start from. */
static inline bool run_has_stored_files(const run_t *run) {
    const options_t *options = &run->runtime->options;
    return run_has_checkpoint(run) ||
           (options->value[OPTION_START].given && !options_start_from_placements(options));
}

/* Whether only the labels near an edit may move. */
static inline bool run_holds_labels(const run_t *run) {
    const setting_value_t *hold = runtime_option(run->runtime, OPTION_HOLD);
    return instance_starts_from_placements(run->instance, &run->runtime->options) &&
           (!hold->given || hold->whole);
}

/* Of this run and those that it continues. */
static inline double run_total_seconds(const run_t *run) {
    return clock_now() - run->started + (double)run->checkpoint.microseconds / 1e6;
}
