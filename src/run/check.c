/* Holding a stored labeling against the user's problem. */
#include <stdlib.h>

#include "formats/sol.h"
#include "run/commands.h"
#include "run/report.h"
#include "run/stored.h"
#include "run/zoom.h"

static bool explain_breach(const result_t *result, const scene_t *scene, const source_t *source,
                           point_t point, fault_t *fault) {
    const problem_t *problem = &result->problem;
    position_t position = result->choice[point];
    uint32_t number = scene_number(scene, point);
    const char *cause = position == HIDDEN                           ? "is hidden"
                        : mask_has(problem->usable[point], position) ? "overlaps another"
                                                                     : "is on a position that is ruled out";
    return FAIL(fault, PLACARD_BROKEN_RULE,
                "%s:%zu: the label of point %u %s, which the objective %s does not allow", source->path,
                sol_line(source, number), number + 1, cause, objective_name(problem->objective));
}

static bool check(runtime_t *runtime, instance_t *instance, result_t *result, const char *path,
                  source_t *source) {
    double started = clock_now() - instance->seconds;
    context_t context;
    if (!runtime_context(runtime, &context)) return false;
    if (!instance_state_problem(instance, &runtime->options, false, &result->problem, &context)) return false;
    result->points = result->problem.graph.points;
    result->choice = malloc((size_t)result->points + 1);
    result->checked_path = strdup(path);
    if (!result->choice || !result->checked_path) return false;
    if (!stored_read_labeling(result, instance, path, source, result->choice, &context)) return false;
    point_t breach = NO_POINT;
    if (!instance_recount(instance, &result->problem, result->choice, &result->tally, &breach, &context))
        return false;
    if (breach == NO_POINT && !result_refine(result, instance, NULL, true, &CONTROL_NONE, &context))
        return false;
    json_t *keys = json_pack("{sb}", "valid", breach == NO_POINT);
    if (!report_make(result, instance, runtime, "none", clock_now() - started, keys, &context)) return false;
    return breach == NO_POINT || explain_breach(result, &instance->scene, source, breach, &runtime->fault);
}

bool command_check(runtime_t *runtime, instance_t *instance, result_t *result, const char *path) {
    if (!path) return FAIL(&runtime->fault, PLACARD_BAD_USAGE, "placard_check needs a path");
    source_t source = {0};
    bool ok = instance->scene.page.zoom.on ? zoom_check(runtime, instance, result, path)
                                           : check(runtime, instance, result, path, &source);
    source_free(&source);
    if (!ok && runtime->fault.status != PLACARD_BROKEN_RULE) result_free(result);
    return ok;
}
