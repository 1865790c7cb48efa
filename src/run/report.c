#include "run/report.h"

#include <stdlib.h>
#include <string.h>

void report_seconds(json_text_t *json, const char *key, double seconds) {
    json_text_real(json, key, round(seconds * 1e6) / 1e6);
}

static bool is_unmet(const result_t *result, const scene_t *scene, point_t point) {
    return problem_requires(&result->problem, point) && placed_is_ever_hidden(&result->placed, scene, point);
}

uint64_t report_count_unmet(const result_t *result, const instance_t *instance) {
    if (result->is_tiled) return result->unmet;
    uint64_t unmet = 0;
    for (point_t p = 0; result->problem.required && p < instance->scene.points; p++)
        unmet += is_unmet(result, &instance->scene, p);
    return unmet;
}

bool report_tell_of_one_unmet(explainer_t *explainer, point_t point, const context_t *context) {
    const scene_t *scene = explainer->labelled.scene;
    placed_traits_t traits = labelled_traits(&explainer->labelled, point);
    const char *path = scene_source(scene, &(point_t){point})->path;
    id_room_t room;
    const char *id = scene_id(scene, point, &room);
    explanation_t why;
    if (!explain(explainer, point, &why)) return false;
    if (traits.shown)
        notify(context, "%s:%zu: label %.100s is pinned or must be shown, and has no room before level %d",
               path, scene_line(scene, point), id, traits.level);
    else
        notify(context, "%s:%zu: label %.100s is pinned or must be shown, and is not: %s%s%.200s", path,
               scene_line(scene, point), id, why.reason, *why.blocked_by ? " by " : "", why.blocked_by);
    return true;
}

void report_tell_of_more_unmet(const instance_t *instance, uint64_t unmet, const context_t *context) {
    if (unmet > MOST_UNMET_TOLD)
        notify(context, "%s: %llu more such labels are not shown", instance->scene.path,
               (unsigned long long)unmet - MOST_UNMET_TOLD);
}

/* The ranks of a tiled map have told of theirs together. */
static bool tell_of_unmet(const result_t *result, const instance_t *instance, const context_t *context) {
    const scene_t *scene = &instance->scene;
    uint64_t unmet = report_count_unmet(result, instance);
    if (!unmet || result->is_tiled) return true;
    labelled_t labelled = result_labelled(result, instance);
    explainer_t explainer;
    bool ok = explainer_open(&explainer, &labelled, context->threads);
    for (uint32_t number = 0, told = 0; ok && number < scene->points && told < MOST_UNMET_TOLD; number++) {
        point_t p = scene_point_at(scene, number);
        if (!is_unmet(result, scene, p)) continue;
        ok = report_tell_of_one_unmet(&explainer, p, context);
        told++;
    }
    report_tell_of_more_unmet(instance, unmet, context);
    explainer_close(&explainer);
    return ok;
}

static void add_position_cost(json_text_t *json, const result_t *result, const scene_t *scene) {
    const problem_t *problem = &result->problem;
    bool has_costs = scene_has_costs(scene) || (problem->cost && !scene->page.zoom.on);
    if (has_costs && problem->objective != OBJECTIVE_OVERLAPS)
        json_text_number(json, "position_cost",
                         (double)result->tally.score.cost / COST_UNIT + (double)result->tally.placed);
}

static void add_count(json_text_t *json, const char *key, uint64_t count) {
    if (count) json_text_whole(json, key, (long long)count);
}

static void add_flaws(json_text_t *json, const instance_t *instance) {
    const scene_t *scene = &instance->scene;
    bool parts = instance->in_parts;
    add_count(json, "dots", parts ? instance->whole_dots : scene_count_flawed(scene, FLAW_NO_TEXT));
    add_count(json, "outside", parts ? instance->whole_outside : scene_count_flawed(scene, FLAW_OUTSIDE));
    add_count(json, "joined", scene_count_flawed(scene, FLAW_JOINED));
}

static void add_layers(json_text_t *json, const placed_t *placed, const scene_t *scene) {
    const layer_stack_t *stack = &scene->stack;
    point_t p = 0;
    json_text_open(json, "layers", '[');
    for (const layer_t *layer = stack->layers; layer < stack->layers + stack->layer_count; layer++) {
        uint32_t labels = 0, shown = 0;
        for (; p < scene->points && stack->feature_parts[p].layer == layer; p++) {
            labels += scene->flaw[p] == FLAW_NONE;
            shown += placed_is_shown(placed, p);
        }
        if (!layer->labelled) continue;
        json_text_open(json, NULL, '{');
        json_text_string(json, "name", layer->name);
        json_text_whole(json, "labels", labels);
        json_text_whole(json, "placed", shown);
        json_text_close(json, '}');
    }
    json_text_close(json, ']');
}

static void add_levels(json_text_t *json, const result_t *result, zoom_t zoom) {
    const placed_t *placed = &result->placed;
    uint64_t coming[LAST_LEVEL + 1] = {0}, shown = 0;
    if (result->is_tiled) memcpy(coming, result->coming, sizeof coming);
    for (point_t p = 0; p < placed->points; p++)
        if (placed_is_shown(placed, p)) coming[placed->traits[p].level]++;
    json_text_open(json, "levels", '[');
    for (int level = zoom.first; level <= zoom.last; level++) {
        shown += coming[level];
        json_text_open(json, NULL, '{');
        json_text_whole(json, "zoom", level);
        json_text_whole(json, "placed", (long long)shown);
        json_text_close(json, '}');
    }
    json_text_close(json, ']');
}

json_text_t report_begin(const result_t *result, const instance_t *instance, const runtime_t *runtime,
                         const char *algorithm, double seconds, const context_t *context) {
    const tally_t *tally = &result->tally;
    json_text_t json = {0};
    json_text_open(&json, NULL, '{');
    json_text_whole(&json, "points", instance->in_parts ? (long long)instance->whole_points : result->points);
    json_text_whole(&json, "placed", (long long)tally->placed);
    json_text_whole(&json, "free", (long long)tally->free);
    json_text_whole(&json, "overlaps", (long long)tally->overlaps);
    json_text_string(&json, "objective", objective_name(result->problem.objective));
    json_text_number(&json, "value", problem_user_value(&result->problem, tally->score.value));
    json_text_string(&json, "algorithm", algorithm);
    json_text_whole(&json, "seed", (long long)runtime_option(runtime, OPTION_SEED)->whole);
    json_text_whole(&json, "threads", context->threads);
    json_text_whole(&json, "ranks", cluster_ranks(runtime->cluster));
    report_seconds(&json, "seconds", seconds);
    json_text_string(&json, "kernels", context->kernels->name);
    json_text_whole(&json, "unmet", (long long)report_count_unmet(result, instance));
    return json;
}

bool report_end(json_text_t *json, result_t *result, const instance_t *instance, const context_t *context) {
    const scene_t *scene = &instance->scene;
    if (scene->page.zoom.on) add_levels(json, result, scene->page.zoom);
    add_position_cost(json, result, scene);
    add_flaws(json, instance);
    if (scene->stack.layers && scene->stack.layers->name) add_layers(json, &result->placed, scene);
    json_text_close(json, '}');
    if (json->failed || !tell_of_unmet(result, instance, context)) {
        free(json->text);
        return false;
    }
    result->report = json->text;
    return true;
}

bool report_share(result_t *result, runtime_t *runtime) {
    bool root = runtime_is_root(runtime);
    size_t size = root ? strlen(result->report) + 1 : 0;
    runtime_broadcast(runtime, &size, sizeof size);
    if (!root) result->report = calloc(size + 1, 1);
    if (!runtime_agree(runtime, result->report != NULL)) return false;
    runtime_broadcast(runtime, result->report, size);
    return true;
}
