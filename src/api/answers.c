/* Reading a handle's labeling and report. */
#include "api/handle.h"

size_t placard_points(const placard *handle) {
    if (!handle) return 0;
    if (handle->instance.in_parts) return handle->instance.whole_points;
    return handle_is_root(handle) ? handle->instance.scene.points : handle->result.points;
}

uint32_t placard_position(const placard *handle, size_t point) {
    if (point >= placard_points(handle) || !handle->result.choice) return 0;
    const scene_t *scene = &handle->instance.scene;
    if (handle->instance.in_parts && point - scene->first_number >= scene->points) return 0;
    position_t position = handle->result.choice[scene_point_at(scene, (uint32_t)point - scene->first_number)];
    return position == HIDDEN ? 0 : position + 1U;
}

static bool copy_boxes(placard *handle, double *boxes) {
    const scene_t *scene = &handle->instance.scene;
    fault_t *fault = &handle->host.fault;
    if (!handle->result.choice)
        return FAIL(fault, PLACARD_BAD_USAGE, "there is no labeling; solve makes one");
    if (!scene_has_geometry(scene))
        return FAIL(fault, PLACARD_BAD_USAGE, "only a map has boxes, and under MPI only rank 0 has the map");
    if (!boxes && scene->points) return FAIL(fault, PLACARD_BAD_USAGE, "an array is NULL");
    labelled_t labelled = result_labelled(&handle->result, &handle->instance);
    for (point_t p = 0; p < scene->points; p++) {
        position_t position = labelled.choice[p];
        box_t box = {NAN, NAN, NAN, NAN};
        if (position != HIDDEN) box = candidates_box(labelled.candidates, p, position);
        memcpy(boxes + 4 * ((size_t)scene->first_number + scene_number(scene, p)), &box, sizeof box);
    }
    return true;
}

placard_status placard_boxes(placard *handle, double *boxes) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    return handle_end(handle, copy_boxes(handle, boxes));
}

const char *placard_report(const placard *handle) {
    return handle ? handle->result.report_text : NULL;
}

double placard_number(const placard *handle, const char *key) {
    const json_t *value = placard_report(handle) && key ? json_object_get(handle->result.report, key) : NULL;
    if (json_is_boolean(value)) return json_is_true(value);
    return json_is_number(value) ? json_number_value(value) : NAN;
}
