#include "run/instance.h"

#include <stdlib.h>

#include "candidates/conflicts.h"
#include "derived/thinning.h"
#include "model/weights.h"
#include "scene/constraints.h"

void instance_drop_candidates(instance_t *instance) {
    candidates_free(&instance->candidates);
    graph_free(&instance->graph);
}

void instance_free(instance_t *instance) {
    instance_drop_candidates(instance);
    scene_free(&instance->scene);
    free(instance->path);
    free(instance->settings);
    *instance = (instance_t){0};
}

bool instance_check_loaded(const instance_t *instance, fault_t *fault) {
    return instance->loaded || FAIL(fault, PLACARD_BAD_USAGE, "no problem is loaded");
}

bool instance_starts_from_placements(const instance_t *instance, const options_t *options) {
    return options->value[OPTION_START].given ? options_start_from_placements(options) : instance->has_start;
}

bool instance_check_start(const instance_t *instance, const options_t *options, fault_t *fault) {
    const char *path = options->value[OPTION_START].text;
    if (!scene_has_geometry(&instance->scene))
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "%s: placements are for a map; for a conflict graph, give --start a .sol file", path);
    return instance->scene.start.earlier ||
           FAIL(fault, PLACARD_BAD_USAGE,
                "%s: placements are a start for a map, and must be named before it is read", path);
}

bool instance_is_tiled(const instance_t *instance, const options_t *options) {
    const scene_t *scene = &instance->scene;
    bool has_usual_boxes = scene->sites && !scene_has_costs(scene) && !scene->texts.stacked;
    if (!has_usual_boxes || scene->order.number) return false;
    if (scene->page.zoom.on && !options->value[OPTION_SPLIT].whole) return instance->in_parts;
    return instance->in_parts || scene->points >= options_tiled_from(options);
}

static bool moves_freely(const scene_t *scene) {
    return scene->layout.leaders > 0 && !scene->stack.layers;
}

bool instance_needs_graph(const instance_t *instance) {
    return !instance->scene.page.zoom.on && !moves_freely(&instance->scene);
}

const candidates_t *instance_candidates(const instance_t *instance, links_t links) {
    return moves_freely(&instance->scene) && links <= LINKS_IF_SEARCHED ? &instance->usual
                                                                        : &instance->candidates;
}

static objective_t choose_objective(const instance_t *instance, const options_t *options) {
    const setting_value_t *objective = options->value + OPTION_OBJECTIVE;
    if (objective->given) return (objective_t)objective->whole;
    return scene_has_geometry(&instance->scene) ? OBJECTIVE_SELECT : OBJECTIVE_FREE;
}

static unsigned traits_of(const instance_t *instance, const options_t *options, objective_t objective) {
    const scene_t *scene = &instance->scene;
    unsigned traits = instance->source;
    if (traits & (HAS_CSV | HAS_LAYER)) traits |= HAS_TABLE;
    if (scene_has_geometry(scene)) traits |= HAS_MAP;
    traits |= scene->page.zoom.on ? HAS_LEVELS : HAS_ONE_SCALE;
    if (scene->sites) traits |= HAS_SITES;
    if (scene->attributes.text_column != NO_COLUMN) traits |= HAS_TEXT;
    if (scene->texts.measured) traits |= HAS_MEASURED;
    if (objective == OBJECTIVE_SELECT) traits |= HAS_SELECT;
    if (objective != OBJECTIVE_SELECT || (!scene->constraints.priority && !scene_has_costs(scene)))
        traits |= HAS_NO_PRIORITY;
    if (instance_starts_from_placements(instance, options)) traits |= HAS_PLACEMENTS;
    if (!scene_has_costs(scene)) traits |= HAS_NO_COSTS;
    if (scene->layout.leaders > 0) traits |= HAS_LEADERS;
    if (!moves_freely(scene)) traits |= HAS_GRAPH;
    if (options->value[OPTION_CHECKPOINT].given) traits |= HAS_CHECKPOINT;
    return traits;
}

bool instance_check_options(instance_t *instance, const options_t *options, objective_t *objective,
                            const context_t *context) {
    *objective = choose_objective(instance, options);
    if (!instance_check_loaded(instance, context->fault)) return false;
    unsigned traits = traits_of(instance, options, *objective);
    if (!combine_check(options, ~traits & (HAS_ONE_SCALE | HAS_NO_COSTS), context->fault)) return false;
    relevance_tell(&instance->relevance, options, traits, instance->scene.path, context);
    return true;
}

void instance_tell_all_covered(const instance_t *instance, const context_t *context) {
    notify(context,
           "%s: the obstacles hide every label; labels keep off the whole area of a polygon, not only "
           "its outline",
           instance->scene.path);
}

static void tell_if_all_covered(const instance_t *instance, const context_t *context) {
    const scene_t *scene = &instance->scene;
    bool covered = false;
    for (point_t p = 0; scene->obstacles.shape_count && p < scene->points; p++) {
        if (instance->candidates.usable[p]) return;
        covered |= candidates_flaw(&instance->candidates, scene, p) == FLAW_OBSTACLE;
    }
    if (covered) instance_tell_all_covered(instance, context);
}

static bool make_candidates(instance_t *instance, const context_t *context) {
    if (instance->candidates.usable) return true;
    candidates_t made;
    bool ok = candidates_generate(&made, &instance->scene, context->threads);
    instance->candidates = made;
    if (!ok) instance_drop_candidates(instance);
    if (ok) tell_if_all_covered(instance, context);
    return ok;
}

double instance_thinning_budget(const instance_t *instance) {
    return thinning_budget(instance->scene.points, instance->scene.points);
}

static bool make_graph(instance_t *instance, const context_t *context) {
    const candidates_t *candidates = &instance->candidates;
    if (instance->graph.first_link) return true;
    uint64_t most = thinning_threshold(candidates->points, instance_thinning_budget(instance));
    bool ok = conflicts_build(&instance->graph, candidates, candidates->usable, most, context);
    if (!ok) graph_free(&instance->graph);
    return ok;
}

static bool add_usual_positions(problem_t *problem, instance_t *instance, fault_t *fault) {
    const scene_t *scene = &instance->scene;
    instance->usual = candidates_usual(scene);
    mask_t *usable = POOL_ARRAY(&problem->pool, mask_t, scene->points);
    for (point_t p = 0; usable && p < scene->points; p++)
        if (!scene->flaw[p])
            usable[p] = scene_is_pinned(scene, p) ? mask_of(scene->constraints.pin[p])
                                                  : mask_below(scene->layout.positions.count);
    problem->usable = usable;
    return usable && conflicts_open(&problem->graph, &instance->usual, fault);
}

static bool add_conflicts(problem_t *problem, instance_t *instance, links_t links, const context_t *context) {
    bool geometric = scene_has_geometry(&instance->scene);
    if (instance_candidates(instance, links) == &instance->usual)
        return add_usual_positions(problem, instance, context->fault);
    if (geometric && !make_candidates(instance, context)) return false;
    problem->usable = instance->candidates.usable;
    if (geometric && (links == LINKS_NONE || instance->scene.page.zoom.on))
        return conflicts_open(&problem->graph, &instance->candidates, context->fault);

    if (geometric && !make_graph(instance, context)) return false;
    problem->graph = instance->graph;
    problem->graph.pool = (pool_t){0};
    if (!geometric) return problem_allow_all(problem);
    if (!problem->graph.unlisted || (problem->objective == OBJECTIVE_SELECT && links != LINKS_ALL))
        return true;
    return conflicts_build(&problem->graph, &instance->candidates, problem->usable, ANY_LINKS, context);
}

static bool add_costs(problem_t *problem, const candidates_t *candidates) {
    if (!candidates->shapes) return true;
    candidate_t count = candidates->first_box[candidates->points];
    uint8_t *cost = POOL_ROOM(&problem->pool, uint8_t, count);
    for (candidate_t c = 0; cost && c < count; c++) cost[c] = candidates->shapes[c].cost;
    problem->cost = cost;
    return cost != NULL;
}

void instance_tell_rounding(const instance_t *instance, const problem_t *problem, const context_t *context) {
    char step[REAL_TEXT];
    real_format(1 / problem->weight_scale, step);
    notify(context, "%s: the weights have more digits than sums can hold, and are rounded to multiples of %s",
           instance->scene.path, step);
}

static bool add_weights(problem_t *problem, instance_t *instance, const context_t *context) {
    const constraints_t *constraints = &instance->scene.constraints;
    bool per_box = constraints->box_weight && problem->objective != OBJECTIVE_OVERLAPS, rounded = false;
    const double *weights = per_box ? constraints->box_weight : constraints->weight;
    if (!problem_add_weights(problem, weights, per_box, &rounded, context->fault)) return false;
    if (instance->weights_told) return true;
    instance->weights_told = true;
    if (rounded) instance_tell_rounding(instance, problem, context);
    if (constraints->box_weight && !per_box)
        notify(context, "%s: under the objective overlaps, all boxes of a point have the weight of its first",
               instance->scene.path);
    return true;
}

static bool add_tiers(problem_t *problem, const scene_t *scene) {
    if (scene->stack.layer_count < 2 || !scene->stack.feature_parts) return true;
    uint16_t *tier = POOL_ARRAY(&problem->pool, uint16_t, scene->points);
    for (point_t p = scene->points; tier && p-- > 1;)
        tier[p - 1] = (uint16_t)(tier[p] + (scene->stack.feature_parts[p - 1].layer !=
                                            scene->stack.feature_parts[p].layer));
    problem->tier = tier;
    return tier != NULL;
}

bool instance_state_problem(instance_t *instance, const options_t *options, links_t links, problem_t *problem,
                            const context_t *context) {
    const constraints_t *constraints = &instance->scene.constraints;
    *problem = (problem_t){.weight_scale = 1};
    if (!instance_check_options(instance, options, &problem->objective, context)) return false;
    if (!scene_rank_priorities(&instance->scene)) return false;
    problem->rank = constraints->rank;
    if (!add_conflicts(problem, instance, links, context)) return false;
    if (constraints->weight && !add_weights(problem, instance, context)) return false;
    if (scene_has_costs(&instance->scene)) {
        if (!add_costs(problem, instance_candidates(instance, links))) return false;
    } else if (options->value[OPTION_PREFERENCES].whole && !problem_add_preferences(problem)) {
        return false;
    }
    return add_tiers(problem, &instance->scene) &&
           scene_list_requirements(&instance->scene, &problem->required, &problem->pool);
}

bool instance_recount(const instance_t *instance, const problem_t *problem, const position_t *choice,
                      tally_t *tally, point_t *breach, const context_t *context) {
    problem_t listed = problem_borrow(problem);
    bool ok = !problem->graph.unlisted ||
              thinning_derive_shown(&listed, problem, &instance->candidates, choice, context);
    if (ok) {
        *tally = problem_recount(&listed, choice, context->threads);
        *breach = problem_find_breach(&listed, choice);
    }
    problem_free(&listed);
    return ok;
}
