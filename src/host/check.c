/* Holding a stored labeling or placements against the user's problem. No search runs here. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "candidates/restore.h"
#include "formats/sol.h"
#include "host/commands.h"
#include "host/read.h"
#include "host/release2.h"
#include "host/stored.h"
#include "readers/placed_rows.h"
#include "run/report.h"

typedef struct {
    runtime_t *runtime;
    instance_t *instance;
    result_t *result;
    context_t context;
    const char *path;
    double started;
    source_t labeling; /* one of these two is read */
    placed_rows_t placements;
    size_t *lines; /* per entry of a labeling, once they are needed */
    verdict_t verdict;
    pool_t pool;
} checker_t;

static bool state_problem(checker_t *checker, links_t links) {
    result_t *result = checker->result;
    if (!result_state_problem(result, checker->instance, &checker->runtime->options, links,
                              &checker->context))
        return false;
    result->choice = malloc((size_t)result->points + 1);
    return result->choice != NULL;
}

static bool read_labeling(checker_t *checker) {
    result_t *result = checker->result;
    const scene_t *scene = &checker->instance->scene;
    stored_shapes_t shapes = {0};
    bool is_tiled = instance_is_tiled(checker->instance, &checker->runtime->options);
    bool ok = state_problem(checker, is_tiled ? LINKS_NONE : LINKS_IF_SEARCHED) &&
              stored_read_labeling(result, checker->instance, &checker->runtime->options, checker->path,
                                   &checker->labeling, result->choice, &shapes, &checker->context);
    if (ok && scene_has_geometry(scene))
        ok = stored_place(&result->placed, result, scene, result->choice, &shapes, checker->context.threads);
    result->has_own_shapes = shapes.count > 0;
    free(shapes.items);
    return ok;
}

/* Placements that were made from a start have that start's view, so the map is read as if they were its
 * start. */
static void take_their_view(checker_t *checker) {
    const scene_t *scene = &checker->instance->scene;
    if (!scene->coordinates.origin || scene->page.zoom.on ||
        !placed_rows_have_other_view(&checker->placements, scene))
        return;
    options_t options = checker->runtime->options;
    options.value[OPTION_START] = (setting_value_t){.given = true, .text = checker->result->checked_path};
    instance_read_again(checker->instance, &options, false, &checker->context);
}

/* A labeling stores only a label's box, and takes its bends from the candidate that it names. */
static void choose_by_bends(result_t *result) {
    const ribbon_t **ribbon = result->placed.ribbon;
    for (point_t p = 0; ribbon && p < result->points; p++) {
        if (!placed_is_shown(&result->placed, p) || !ribbon[p]) continue;
        position_t alike = candidates_bent_alike(result->candidates, p, ribbon[p], result->choice[p]);
        if (alike != HIDDEN) result->choice[p] = alike;
    }
}

static bool read_placements(checker_t *checker) {
    result_t *result = checker->result;
    const scene_t *scene = &checker->instance->scene;
    if (!scene_has_geometry(scene))
        return FAIL(checker->context.fault, PLACARD_BAD_USAGE,
                    "%s: placements are for a map, and a conflict graph is checked with a .sol file",
                    checker->path);
    if (!placed_rows_read(&checker->placements, scene, checker->path, &checker->context)) return false;
    take_their_view(checker);
    release2_take_widths(checker->instance, &checker->runtime->options, &checker->placements,
                         &checker->context);
    if (!state_problem(checker, LINKS_NONE)) return false;
    result->has_own_shapes = true;
    if (!placed_rows_restore(&checker->placements, scene, result->candidates, &result->placed, result->choice,
                             &checker->context))
        return false;
    choose_by_bends(result);
    return !scene->page.zoom.on || result_index_levels(result, scene, checker->context.threads);
}

static bool report(checker_t *checker, uint32_t faults) {
    json_text_t json = report_begin(checker->result, checker->instance, checker->runtime, "none",
                                    clock_now() - checker->started, &checker->context);
    json_text_truth(&json, "valid", faults == 0);
    json_text_whole(&json, "faults", faults);
    return report_end(&json, checker->result, checker->instance, &checker->context);
}

/* A conflict graph has only positions to go by. */
static bool describe_breach(const checker_t *checker, point_t point, char text[DEFECT_TEXT]) {
    const problem_t *problem = &checker->result->problem;
    const position_t *choice = checker->result->choice;
    bool selects = problem->objective == OBJECTIVE_SELECT, hidden = choice[point] == HIDDEN;
    if (hidden ? selects : !selects || !problem_hits(problem, choice, point, choice[point])) return false;
    snprintf(text, DEFECT_TEXT, "the label of point %u %s, which the objective %s does not allow", point + 1,
             hidden ? "is hidden" : "overlaps another", objective_name(problem->objective));
    return true;
}

static bool describe_fault(const checker_t *checker, point_t point, char text[DEFECT_TEXT]) {
    if (!checker->verdict.defect) return describe_breach(checker, point, text);
    if (!checker->verdict.defect[point]) return false;
    verdict_describe(&checker->verdict, &checker->instance->scene, point, text);
    return true;
}

static size_t line_of(const checker_t *checker, point_t point) {
    if (checker->lines) return checker->lines[scene_number(&checker->instance->scene, point)];
    return table_line(&checker->placements.rows.table, checker->placements.row_of[point]);
}

/* The first is the message of the failure. Where there are more, each gets a notice. */
static bool name_faults(checker_t *checker, uint32_t faults) {
    const scene_t *scene = &checker->instance->scene;
    if (checker->labeling.text) {
        checker->lines = POOL_ROOM(&checker->pool, size_t, scene->points);
        if (!checker->lines) return false;
        sol_find_lines(&checker->labeling, checker->lines);
    }
    char text[DEFECT_TEXT], others[64] = "";
    if (faults > 1) snprintf(others, sizeof others, "; %u labels in all are at fault", faults);
    for (uint32_t number = 0; number < scene->points; number++) {
        point_t p = scene_point_at(scene, number);
        if (!describe_fault(checker, p, text)) continue;
        if (faults > 1) notify(&checker->context, "%s:%zu: %s", checker->path, line_of(checker, p), text);
        fault_set(checker->context.fault, PLACARD_BROKEN_RULE, "%s:%zu: %s%s", checker->path,
                  line_of(checker, p), text, others);
    }
    return false;
}

static bool check(checker_t *checker) {
    result_t *result = checker->result;
    const scene_t *scene = &checker->instance->scene;
    result->checked_path = strdup(checker->path);
    if (!result->checked_path || !runtime_context(checker->runtime, &checker->context)) return false;
    if (!instance_check_loaded(checker->instance, checker->context.fault)) return false;
    bool has_rows = scene->page.zoom.on || path_names_placements(checker->path);
    if (!(has_rows ? read_placements(checker) : read_labeling(checker))) return false;

    if (!scene_has_geometry(scene))
        result->tally = problem_recount(&result->problem, result->choice, checker->context.threads);
    else if (!result_inspect(result, checker->instance, &checker->verdict, checker->context.threads))
        return false;
    uint32_t faults = 0;
    char text[DEFECT_TEXT];
    for (point_t p = 0; p < scene->points; p++) faults += describe_fault(checker, p, text);
    return report(checker, faults) && (!faults || name_faults(checker, faults));
}

bool command_check(runtime_t *runtime, instance_t *instance, result_t *result, const char *path) {
    if (!path) return FAIL(&runtime->fault, PLACARD_BAD_USAGE, "placard_check needs a path");
    checker_t checker = {.runtime = runtime,
                         .instance = instance,
                         .result = result,
                         .path = path,
                         .started = clock_now() - instance->seconds};
    bool ok = check(&checker);
    source_free(&checker.labeling);
    placed_rows_free(&checker.placements);
    verdict_free(&checker.verdict);
    pool_release(&checker.pool);
    if (!ok && runtime->fault.status != PLACARD_BROKEN_RULE) result_free(result);
    return ok;
}
