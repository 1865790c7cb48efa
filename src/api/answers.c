/* Reading a handle's labeling and report. */
#include "api/handle.h"
#include "base/json_text.h"

size_t placard_points(const placard *handle) {
    if (!handle) return 0;
    if (handle->instance.in_parts) return (size_t)handle->instance.whole_points;
    return handle_is_root(handle) ? handle->instance.scene.points : handle->result.points;
}

uint32_t placard_position(const placard *handle, size_t point) {
    if (point >= placard_points(handle) || !handle->result.choice) return 0;
    const scene_t *scene = &handle->instance.scene;
    if (handle->instance.in_parts && point - scene->order.first_number >= scene->points) return 0;
    position_t position =
        handle->result.choice[scene_point_at(scene, (uint32_t)(point - scene->order.first_number))];
    return position == HIDDEN ? 0 : position + 1U;
}

static bool check_answer(placard *handle, const void *array, bool needs_map) {
    fault_t *fault = &handle->runtime.fault;
    if (!handle->result.choice)
        return FAIL(fault, PLACARD_BAD_USAGE, "there is no labeling; solve makes one");
    if (needs_map && !scene_has_geometry(&handle->instance.scene))
        return FAIL(fault, PLACARD_BAD_USAGE, "only a map has boxes, and under MPI only rank 0 has the map");
    return array || !placard_points(handle) || FAIL(fault, PLACARD_BAD_USAGE, "an array is NULL");
}

placard_status placard_positions(placard *handle, uint32_t *positions) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    bool ok = check_answer(handle, positions, false);
    for (size_t point = 0; ok && point < placard_points(handle); point++)
        positions[point] = placard_position(handle, point);
    return handle_end(handle, ok);
}

static labelled_t labelled_of(const placard *handle, candidates_t *usual) {
    const result_t *result = &handle->result;
    return result->is_tiled ? result_labelled_tiles(result, &handle->instance, usual, NULL)
                            : result_labelled(result, &handle->instance);
}

/* Either array may be NULL. */
static void copy_shapes(const placard *handle, double *boxes, double *ends) {
    const scene_t *scene = &handle->instance.scene;
    const result_t *result = &handle->result;
    candidates_t usual;
    labelled_t labelled = labelled_of(handle, &usual);
    for (point_t p = 0; p < scene->points; p++) {
        size_t number = (size_t)scene->order.first_number + scene_number(scene, p);
        label_shape_t shape = labelled_shape(&labelled, p);
        vertex_t end = shape.has_leader ? result->placed.leader_end[p] : (vertex_t){NAN, NAN};
        if (boxes) memcpy(boxes + 4 * number, &shape.box, sizeof shape.box);
        if (ends) memcpy(ends + 2 * number, &end, sizeof end);
    }
}

placard_status placard_boxes(placard *handle, double *boxes) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    bool ok = check_answer(handle, boxes, true);
    if (ok) copy_shapes(handle, boxes, NULL);
    return handle_end(handle, ok);
}

placard_status placard_leaders(placard *handle, double *ends) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    bool ok = check_answer(handle, ends, true);
    if (ok) copy_shapes(handle, NULL, ends);
    return handle_end(handle, ok);
}

static void copy_levels(const placard *handle, double *levels) {
    const scene_t *scene = &handle->instance.scene;
    candidates_t usual;
    labelled_t labelled = labelled_of(handle, &usual);
    for (point_t p = 0; p < scene->points; p++) {
        placed_traits_t traits = labelled_traits(&labelled, p);
        levels[scene->order.first_number + p] = traits.shown ? traits.level : (double)NAN;
    }
}

placard_status placard_minzooms(placard *handle, double *levels) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    bool ok = check_answer(handle, levels, true);
    if (ok && !handle->instance.scene.page.zoom.on)
        ok = FAIL(&handle->runtime.fault, PLACARD_BAD_USAGE, "labels have levels only with --zoom");
    if (ok) copy_levels(handle, levels);
    return handle_end(handle, ok);
}

size_t placard_trace(const placard *handle, double *pairs, size_t room) {
    if (!handle || !handle_is_root(handle)) return 0;
    const result_t *result = &handle->result;
    for (size_t i = 0; pairs && i < room && i < result->trace.count; i++) {
        pairs[2 * i] = (double)result->trace.entry[i].microseconds / 1e6;
        pairs[2 * i + 1] = problem_user_value(&result->problem, result->trace.entry[i].value);
    }
    return (size_t)result->trace.count;
}

const char *placard_report(const placard *handle) {
    return handle ? handle->result.report : NULL;
}

double placard_number(const placard *handle, const char *key) {
    return placard_report(handle) && key ? json_text_find(placard_report(handle), key) : NAN;
}
