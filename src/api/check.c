/* Reading a stored labeling, and holding it against the objective's rule. */
#include <stdlib.h>

#include "api/maps.h"
#include "formats/sol.h"
#include "run/report.h"

static bool check_rule(placard *handle, const source_t *source, const position_t *choice) {
    const problem_t *problem = &handle->instance.problem;
    point_t point = problem_find_breach(problem, choice);
    if (point == NO_POINT) return true;
    uint32_t number = scene_number(&handle->instance.map, point);
    const char *cause = choice[point] == HIDDEN ? "is hidden"
                        : mask_has(problem->usable[point], choice[point])
                            ? "overlaps another"
                            : "is on a position that is ruled out";
    return FAIL(&handle->fault, PLACARD_BROKEN_RULE,
                "%s:%zu: the label of point %u %s, which the objective %s does not allow", source->path,
                sol_line(source, number), number + 1, cause, objective_name(problem->objective));
}

bool handle_read_labeling(placard *handle, const char *path, position_t *choice, bool strict) {
    source_t source;
    linking_t linking = handle_linking(handle);
    bool ok = source_read(&source, path, &handle->fault) && source_decode(&source, &handle->fault) &&
              sol_read(choice, &source, &handle->instance.problem, handle->instance.map.point_at,
                       handle_fingerprint(handle), &handle->fault) &&
              map_admit_shown(&linking, choice) && (!strict || check_rule(handle, &source, choice));
    source_free(&source);
    return ok;
}

static bool check(placard *handle, const char *path) {
    instance_t *instance = &handle->instance;
    if (!path) return FAIL(&handle->fault, PLACARD_BAD_USAGE, "placard_check needs a path");
    handle_drop_labeling(handle);
    double started = clock_now() - instance->seconds;
    if (!handle_prepare(handle)) return false;
    instance->checked_path = strdup(path);
    if (!instance->checked_path) return false;
    instance->choice = malloc((size_t)instance->problem.graph.points + 1);
    bool valid = instance->choice && handle_read_labeling(handle, path, instance->choice, true);
    if (!valid && handle->fault.status != PLACARD_BROKEN_RULE) {
        handle_drop_labeling(handle);
        return false;
    }
    instance->tally = problem_recount(&instance->problem, instance->choice, handle_threads(handle));
    return report_make(handle, "none", clock_now() - started, json_pack("{sb}", "valid", valid)) && valid;
}

placard_status placard_check(placard *handle, const char *path) {
    return handle_end(handle, handle && handle_begin(handle) &&
                                  handle_agree(handle, !handle_is_root(handle) || check(handle, path)));
}
