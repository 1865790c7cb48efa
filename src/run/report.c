#include "run/report.h"

#include <stdlib.h>

#include "writers/placements.h"

enum { MOST_NOTICES = 20 };
enum { DUMP_FLAGS = JSON_PRESERVE_ORDER | JSON_REAL_PRECISION(15) };

json_t *report_number(double value) {
    return fabs(value) < 0x1p62 && value == floor(value) ? json_integer((json_int_t)value) : json_real(value);
}

json_t *report_seconds(double seconds) {
    return json_real(round(seconds * 1e6) / 1e6);
}

char *report_dump(const json_t *json) {
    size_t size = json_dumpb(json, NULL, 0, DUMP_FLAGS);
    char *text = size ? calloc(size + 1, 1) : NULL;
    if (text && json_dumpb(json, text, size, DUMP_FLAGS) == size) return text;
    free(text);
    return NULL;
}

static uint32_t count_unmet(const result_t *result, const instance_t *instance) {
    const problem_t *problem = &result->problem;
    labelled_t labelled = result_labelled(result, instance);
    uint32_t unmet = 0;
    for (point_t p = 0; problem->required && p < problem->graph.points; p++)
        unmet += problem->required[p] && labelled_is_ever_hidden(&labelled, p);
    return unmet;
}

static bool tell_of_unmet(const result_t *result, const instance_t *instance, uint32_t unmet,
                          const context_t *context) {
    const scene_t *scene = &instance->scene;
    labelled_t labelled = result_labelled(result, instance);
    placements_t placements;
    bool ok = placements_open(&placements, &labelled, context->threads);
    for (uint32_t number = 0, told = 0; ok && number < scene->points && told < MOST_NOTICES; number++) {
        point_t p = scene_point_at(scene, number);
        if (!problem_requires(&result->problem, p) || !labelled_is_ever_hidden(&labelled, p)) continue;
        ok = placements_load(&placements, p);
        const char *const *cells = placements.cells;
        if (labelled.choice[p] != HIDDEN)
            notify(context,
                   "%s:%zu: label %.100s is pinned or must be shown, and has no room before level %d",
                   scene->path, scene_line(scene, p), cells[FIELD_ID],
                   zoom_index_level_of(labelled.zoom_index, p));
        else if (ok)
            notify(context, "%s:%zu: label %.100s is pinned or must be shown, and is not: %s%s%.200s",
                   scene_source(scene, &(point_t){p})->path, scene_line(scene, p), cells[FIELD_ID],
                   cells[FIELD_REASON], *cells[FIELD_BLOCKED_BY] ? " by " : "", cells[FIELD_BLOCKED_BY]);
        told++;
    }
    if (unmet > MOST_NOTICES)
        notify(context, "%s: %u more such labels are not shown", scene->path, unmet - MOST_NOTICES);
    placements_close(&placements);
    return ok;
}

static bool add_position_cost(const result_t *result) {
    const problem_t *problem = &result->problem;
    if (!problem->cost || problem->objective == OBJECTIVE_OVERLAPS) return true;
    double cost = (double)result->tally.score.cost / COST_UNIT + result->tally.placed;
    return json_object_set_new(result->report, "position_cost", report_number(cost)) == 0;
}

static bool add_count(json_t *report, const char *key, json_int_t count) {
    return !count || json_object_set_new(report, key, json_integer(count)) == 0;
}

static bool add_flaws(const result_t *result, const instance_t *instance) {
    const scene_t *scene = &instance->scene;
    bool parts = instance->in_parts;
    return add_count(result->report, "dots",
                     parts ? instance->whole_dots : scene_count_flawed(scene, FLAW_NO_TEXT)) &&
           add_count(result->report, "outside",
                     parts ? instance->whole_outside : scene_count_flawed(scene, FLAW_OUTSIDE)) &&
           add_count(result->report, "joined", scene_count_flawed(scene, FLAW_JOINED));
}

static bool add_layers(const result_t *result, const instance_t *instance) {
    const scene_t *scene = &instance->scene;
    if (!scene->stack.layers || !scene->stack.layers->name) return true;
    const position_t *choice = result_labelled(result, instance).choice;
    json_t *list = json_array();
    bool ok = json_object_set_new(result->report, "layers", list) == 0;
    point_t p = 0;
    for (const layer_t *layer = scene->stack.layers;
         ok && layer < scene->stack.layers + scene->stack.layer_count; layer++) {
        json_int_t labels = 0, placed = 0;
        for (; p < scene->points && scene->stack.feature_parts[p].layer == layer; p++) {
            labels += scene->flaw[p] == FLAW_NONE;
            placed += choice[p] != HIDDEN;
        }
        if (layer->labelled)
            ok = json_array_append_new(list, json_pack("{ss sI sI}", "name", layer->name, "labels", labels,
                                                       "placed", placed)) == 0;
    }
    return ok;
}

bool report_make(result_t *result, const instance_t *instance, const runtime_t *runtime,
                 const char *algorithm, double seconds, json_t *extra, const context_t *context) {
    const problem_t *problem = &result->problem;
    const tally_t *tally = &result->tally;
    uint32_t unmet = count_unmet(result, instance);
    result->report =
        json_pack("{sI sI sI sI ss so ss sI si si so ss sI}", "points", (json_int_t)result->points, "placed",
                  (json_int_t)tally->placed, "free", (json_int_t)tally->free, "overlaps",
                  (json_int_t)tally->overlaps, "objective", objective_name(problem->objective), "value",
                  report_number(problem_user_value(problem, tally->score.value)), "algorithm", algorithm,
                  "seed", (json_int_t)runtime_option(runtime, OPTION_SEED)->whole, "threads",
                  context->threads, "ranks", runtime->cluster ? (int)runtime->cluster->ranks : 1, "seconds",
                  report_seconds(seconds), "kernels", context->kernels->name, "unmet", (json_int_t)unmet);
    bool complete = result->report && extra && json_object_update(result->report, extra) == 0;
    json_decref(extra);
    if (!complete || !add_position_cost(result) || !add_flaws(result, instance) ||
        !add_layers(result, instance))
        return false;
    if (unmet && !tell_of_unmet(result, instance, unmet, context)) return false;
    result->report_text = report_dump(result->report);
    return result->report_text != NULL;
}

bool report_share(result_t *result, runtime_t *runtime) {
    bool root = runtime_is_root(runtime);
    size_t size = root ? strlen(result->report_text) + 1 : 0;
    runtime_broadcast(runtime, &size, sizeof size);
    if (!root) result->report_text = calloc(size + 1, 1);
    if (!runtime_agree(runtime, result->report_text != NULL)) return false;
    runtime_broadcast(runtime, result->report_text, size);
    if (!root) result->report = json_loads(result->report_text, 0, NULL);
    return runtime_agree(runtime, result->report != NULL);
}
