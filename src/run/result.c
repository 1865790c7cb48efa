#include "run/result.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "candidates/restore.h"

void result_free(result_t *result) {
    tiled_map_free(&result->tiled);
    placed_free(&result->placed);
    zoom_index_free(&result->zoom_index);
    problem_free(&result->problem);
    free(result->choice);
    free(result->level);
    free(result->checked_path);
    free(result->report);
    *result = (result_t){0};
}

bool result_state_problem(result_t *result, instance_t *instance, const options_t *options, links_t links,
                          const context_t *context) {
    problem_free(&result->problem);
    result->candidates = instance_candidates(instance, links);
    if (!instance_state_problem(instance, options, links, &result->problem, context)) return false;
    result->points = result->problem.graph.points;
    return true;
}

bool result_place_choice(result_t *result, const instance_t *instance, const context_t *context) {
    placed_free(&result->placed);
    if (!scene_has_geometry(&instance->scene)) return true;
    if (!placed_from_choice(&result->placed, &instance->scene, result->candidates, result->choice,
                            context->threads))
        return false;
    if (result->level) placed_set_levels(&result->placed, result->level);
    return true;
}

bool result_choose_nearest(result_t *result, const instance_t *instance) {
    const placed_t *placed = &result->placed;
    if (!result->choice) result->choice = malloc((size_t)result->points + 1);
    for (point_t p = 0; result->choice && p < result->points; p++) {
        result->choice[p] = HIDDEN;
        if (!placed_is_shown(placed, p)) continue;
        label_shape_t shape = placed_shape(placed, p);
        bool is_numbered = !shape.stacked && shape.position < scene_positions(&instance->scene, p);
        double angle = shape.ribbon ? ribbon_angle(shape.ribbon) : NAN;
        result->choice[p] =
            is_numbered ? shape.position : candidates_nearest(result->candidates, p, shape.box, angle);
    }
    result->has_own_shapes = true;
    return result->choice != NULL;
}

/* A web map's label counts once for each level that shows it. */
static score_t score_of(const result_t *result, const scene_t *scene, point_t point, uint32_t hits) {
    const problem_t *problem = &result->problem;
    placed_traits_t traits = result->placed.traits[point];
    if (scene->page.zoom.on) {
        int levels = scene->page.zoom.last + 1 - traits.level;
        return (score_t){.value = levels > 0 ? levels * problem_weight(problem, point) : 0};
    }
    if (scene_has_costs(scene))
        return (score_t){.value = hits ? 0 : problem_weight(problem, point), .cost = traits.cost - COST_UNIT};
    return problem_label_score(problem, point, result->choice[point], hits);
}

static tally_t count_labels(result_t *result, const scene_t *scene, const verdict_t *verdict) {
    tally_t tally = {0};
    for (point_t p = 0; p < scene->points; p++) {
        if (!placed_is_shown(&result->placed, p)) continue;
        uint32_t hits = verdict->hits[p];
        result->placed.traits[p].overlapped = hits > 0;
        tally.score = score_add(tally.score, score_of(result, scene, p, hits));
        tally.placed++;
        tally.free += hits == 0;
        tally.overlaps += hits;
    }
    /* On a web map, only the later label of a pair has the hit. */
    if (!scene->page.zoom.on) tally.overlaps /= 2;
    return tally;
}

bool result_inspect(result_t *result, const instance_t *instance, verdict_t *verdict, int threads) {
    bool shows_all = result->problem.objective != OBJECTIVE_SELECT;
    inspection_t inspection = {.scene = &instance->scene,
                               .placed = &result->placed,
                               .may_overlap = shows_all,
                               .must_show = shows_all ? result->problem.usable : NULL,
                               .threads = threads,
                               .verdict = verdict};
    if (!verify_labels(&inspection)) return false;
    result->tally = count_labels(result, &instance->scene, verdict);
    return true;
}

#ifndef NDEBUG
/* Whether the conflict graph, where it has all links, counts as the verifier did. */
static bool graph_agrees(const result_t *result, const instance_t *instance) {
    const problem_t *problem = &result->problem;
    if (result->has_own_shapes || !graph_links(&problem->graph) || instance->scene.layout.leaders > 0)
        return true;
    tally_t tally = problem_recount(problem, result->choice, 1);
    return tally.free == result->tally.free && tally.overlaps == result->tally.overlaps &&
           tally.score.value == result->tally.score.value && tally.score.cost == result->tally.score.cost;
}

#endif

bool result_verify(result_t *result, const instance_t *instance, const context_t *context) {
    const scene_t *scene = &instance->scene;
    if (!scene_has_geometry(scene)) {
        result->tally = problem_recount(&result->problem, result->choice, context->threads);
        return problem_find_breach(&result->problem, result->choice) == NO_POINT ||
               FAIL(context->fault, PLACARD_INTERNAL,
                    "the labeling breaks the objective's rule; this is a bug in placard");
    }
    verdict_t verdict;
    bool ok = result_inspect(result, instance, &verdict, context->threads);
    for (point_t p = 0; ok && p < scene->points; p++) {
        if (!verdict.defect[p]) continue;
        char text[DEFECT_TEXT];
        verdict_describe(&verdict, scene, p, text);
        ok = FAIL(context->fault, PLACARD_INTERNAL, "%s: %s; this is a bug in placard", scene->path, text);
    }
    verdict_free(&verdict);
    assert(!ok || graph_agrees(result, instance));
    return ok;
}

zoom_points_t result_zoom_points(const result_t *result, const scene_t *scene) {
    return (zoom_points_t){.candidates = result->candidates,
                           .origin = scene->coordinates.origin,
                           .weight = result->problem.weight,
                           .priority = scene->constraints.priority,
                           .required = result->problem.required};
}

bool result_index_levels(result_t *result, const scene_t *scene, int threads) {
    zoom_points_t points = result_zoom_points(result, scene);
    return zoom_index_of_placed(&result->zoom_index, &points, scene->page.zoom, &result->placed, threads);
}

bool result_make_whole(result_t *result, instance_t *instance, const options_t *options,
                       const context_t *context) {
    context_t silent = *context;
    silent.on_notice = NULL;
    options_t as_solved = *options;
    char objective[16];
    snprintf(objective, sizeof objective, "%s", objective_name(result->problem.objective));
    as_solved.value[OPTION_OBJECTIVE] =
        (setting_value_t){.given = true, .whole = result->problem.objective, .text = objective};
    as_solved.value[OPTION_PREFERENCES].whole = result->problem.cost != NULL;
    tiled_map_free(&result->tiled);
    result->is_tiled = false;
    if (!result_state_problem(result, instance, &as_solved, LINKS_NONE, &silent)) return false;
    if (!result_place_choice(result, instance, context) || !result_verify(result, instance, context))
        return false;
    return !result->level || result_index_levels(result, &instance->scene, context->threads);
}

labelled_t result_labelled_tiles(const result_t *result, const instance_t *instance, candidates_t *usual,
                                 const blocked_t *blocked) {
    *usual = candidates_usual(&instance->scene);
    return (labelled_t){.scene = &instance->scene,
                        .placed = &result->placed,
                        .choice = result->choice,
                        .level = result->level,
                        .candidates = usual,
                        .blocked = blocked};
}

labelled_t result_labelled(const result_t *result, const instance_t *instance) {
    return (labelled_t){.scene = &instance->scene,
                        .placed = &result->placed,
                        .candidates = result->candidates == &instance->usual ? NULL : result->candidates,
                        .zoom_index = instance->scene.page.zoom.on ? &result->zoom_index : NULL};
}
