#include "run/zoom.h"

#include <stdlib.h>
#include <string.h>

#include "run/progress.h"
#include "zoom/fill.h"
#include "zoom/sweep.h"

/* A sweep overlooks some rights, and the search must not build on that for long. */
enum { SWEEPS_TO_FILL = 3 };

static void observe(run_t *run) {
    run->result->tally.score.value = (int64_t)zoom_index_value(&run->result->zoom_index);
    progress_observe(run, NULL, false);
}

static bool sweep(run_t *run, sweep_kind_t kind, const control_t *control) {
    uint64_t seed = rng_stream(run->seed, run->progress++, 0).state;
    if (!zoom_index_sweep(&run->result->zoom_index, kind, seed, control, run->context.threads)) return false;
    observe(run);
    return true;
}

/* The search leaves time for what follows it, which takes no longer than all before it did. */
static bool search(run_t *run) {
    static const uint64_t by_effort[] = {0, 17, 200};
    zoom_index_t *index = &run->result->zoom_index;
    if (!zoom_index_fill(index, &run->context)) return false;
    observe(run);
    double spent = clock_now() - run->started;
    control_t control = {.deadline = run->last_deadline - spent, .stop = &run->runtime->stop};
    control_t wandering = {.deadline = control.deadline - spent, .stop = control.stop};
    bool endless = run->job.endless && !index->required_only;
    uint64_t wanted = by_effort[run->job.effort], done = 0;
    run->finished = !control_expired(&control);
    if (!run->finished) return true;

    bool ok = sweep(run, SWEEP_LIFT, &control);
    for (; ok && (endless || done < wanted) && !control_expired(&wandering); done++) {
        ok = sweep(run, SWEEP_WANDER, &wandering);
        if (ok && done % SWEEPS_TO_FILL == SWEEPS_TO_FILL - 1) ok = zoom_index_fill(index, &run->context);
    }
    if (ok && done) ok = sweep(run, SWEEP_TIDY, &control);
    run->finished = !endless && !control_expired(wanted ? &wandering : &control);
    return ok && zoom_index_fill(index, &run->context);
}

static bool place_labels(run_t *run) {
    result_t *result = run->result;
    const zoom_index_t *index = &result->zoom_index;
    result->choice = malloc((size_t)result->points + 1);
    if (!result->choice) return false;
    memset(result->choice, HIDDEN, result->points);
    for (uint32_t s = 0; s < index->count; s++)
        result->choice[index->spots[s].point] = index->spots[s].position;
    if (!result_place_choice(result, run->instance, &run->context)) return false;
    for (uint32_t s = 0; s < index->count; s++)
        result->placed.traits[index->spots[s].point].level = index->level[s];
    return true;
}

bool run_search_levels(run_t *run) {
    result_t *result = run->result;
    zoom_index_t *index = &result->zoom_index;
    if (!zoom_index_build(index, &run->instance->scene, result->candidates, &result->problem,
                          run->context.threads))
        return false;
    if (cluster_ranks(run->runtime->cluster) > 1)
        notify(&run->context, "--zoom uses the threads of rank 0, and no other rank");
    double began = clock_now();
    index->required_only = index->has_required;
    if (index->required_only && !search(run)) return false;
    index->required_only = false;
    if (!search(run)) return false;
    run->search_seconds = clock_now() - began;
    return place_labels(run);
}
