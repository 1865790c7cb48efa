#include "run/leaders.h"

#include "geometric/search.h"
#include "run/progress.h"

earlier_t *earlier_from_placed(const placed_t *placed, const scene_t *scene, pool_t *pool) {
    earlier_t *earlier = POOL_ROOM(pool, earlier_t, scene->points);
    for (point_t p = 0; earlier && p < scene->points; p++) {
        label_shape_t shape =
            placed_is_shown(placed, p) ? placed_shape(placed, p) : (label_shape_t){.box = BOX_EMPTY};
        earlier[p] = (earlier_t){.found = true,
                                 .place = scene_dot(scene, p),
                                 .box = shape.box,
                                 .angle = shape.ribbon ? ribbon_angle(shape.ribbon) : NAN,
                                 .position = scene_standard_position(scene, p, shape.position),
                                 .has_leader = shape.has_leader,
                                 .stacked = shape.stacked};
    }
    return earlier;
}

static void observe(void *observer, bool final) {
    run_t *run = observer;
    result_t *result = run->result;
    result->tally.score.value = 0;
    for (point_t p = 0; p < result->points; p++)
        if (placed_is_shown(&result->placed, p))
            result->tally.score.value += problem_weight(&result->problem, p);
    progress_observe(run, NULL, final);
}

static void observe_pass(void *observer) {
    observe(observer, false);
}

bool run_search_leaders(run_t *run) {
    result_t *result = run->result;
    const scene_t *scene = &run->instance->scene;
    geometric_job_t job = {
        .scene = scene,
        .problem = &result->problem,
        .listed = scene->stack.layers ? result->candidates : NULL,
        .earlier = run->earlier,
        .holds = run->earlier && run_holds_labels(run),
        .seed = run->seed + run->checkpoint.runs,
        .effort = run->job.effort,
        .endless = run->job.endless,
        .control = {.deadline = run->last_deadline, .stop = &run->runtime->stop, .target = INT64_MAX},
        .observe = observe_pass,
        .observer = run};
    if (run->on_graph) job.earlier = earlier_from_placed(&result->placed, scene, &run->pool);
    if (run->on_graph && !job.earlier) return false;
    if (!run->on_graph && cluster_ranks(run->runtime->cluster) > 1)
        notify(&run->context, "--leaders use the threads of rank 0, and no other rank");
    placed_free(&result->placed);
    double started = clock_now();
    bool finished = false;
    if (!geometric_search(&result->placed, &job, &run->context, &finished)) return false;
    run->search_seconds += clock_now() - started;
    run->finished = finished && (run->finished || !run->on_graph);
    if (!result_choose_nearest(result, run->instance)) return false;
    observe(run, true);
    return true;
}
