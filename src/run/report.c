#include "run/report.h"

#include <stdlib.h>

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

bool report_make(placard *handle, const char *algorithm, double seconds, json_t *extra) {
    instance_t *instance = &handle->instance;
    const problem_t *problem = &instance->problem;
    const tally_t *tally = &instance->tally;
    json_decref(instance->report);
    free(instance->report_text);
    instance->report_text = NULL;
    instance->report =
        json_pack("{sI sI sI sI ss so ss sI si si so ss}", "points", (json_int_t)problem->graph.points,
                  "placed", (json_int_t)tally->placed, "free", (json_int_t)tally->free, "overlaps",
                  (json_int_t)tally->overlaps, "objective", objective_name(problem->objective), "value",
                  report_number(problem_user_value(problem, tally->score.value)), "algorithm", algorithm,
                  "seed", (json_int_t)handle_option(handle, OPTION_SEED)->whole, "threads",
                  handle_threads(handle), "ranks", handle->cluster ? (int)handle->cluster->ranks : 1,
                  "seconds", report_seconds(seconds), "kernels", handle_kernels(handle)->name);
    bool ok = instance->report && extra && json_object_update(instance->report, extra) == 0;
    json_decref(extra);
    if (ok && problem->cost && problem->objective != OBJECTIVE_OVERLAPS)
        ok = json_object_set_new(instance->report, "position_cost",
                                 report_number((double)tally->score.cost / COST_UNIT + tally->placed)) == 0;
    if (ok) instance->report_text = report_dump(instance->report);
    return instance->report_text != NULL;
}

const char *placard_report(const placard *handle) {
    return handle ? handle->instance.report_text : NULL;
}

double placard_number(const placard *handle, const char *key) {
    const json_t *value =
        placard_report(handle) && key ? json_object_get(handle->instance.report, key) : NULL;
    if (json_is_boolean(value)) return json_is_true(value);
    return json_is_number(value) ? json_number_value(value) : NAN;
}
