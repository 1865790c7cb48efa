#include "candidates/sides.h"

bool sides_allow_centre(const scene_t *scene, point_t point, box_t box) {
    double symbol = scene_symbol(scene, point), width = box.x1 - box.x0, height = box.y1 - box.y0;
    if (width * width + height * height <= symbol * symbol || scene_is_pinned(scene, point)) return true;
    const scene_t *source = scene_source(scene, &point);
    bool is_bubble = source->symbol_size && symbol > 0;
    return source->layout.positions.is_list && (!is_bubble || source->layout.positions.count == 1);
}

position_t sides_find(const positions_t *list, vertex_t dot, box_t box) {
    bool east = box.x0 >= dot.x, west = box.x1 <= dot.x, north = box.y0 >= dot.y, south = box.y1 <= dot.y;
    const bool is_on_side[NAMED_POSITIONS] = {north && east, north && west, south && east, south && west,
                                              east,          west,          north,         south};
    for (position_t i = 0; i < list->count; i++)
        if (list->listed[i] == CENTRE ? list->count == 1 : is_on_side[list->listed[i]]) return i;
    return HIDDEN;
}

bool sides_admit(const scene_t *scene, point_t point, label_shape_t *shape) {
    const layout_t *layout = scene_layout(scene, point);
    vertex_t dot = scene_dot(scene, point);
    if (positions_standard(&layout->positions, shape->position) == CENTRE)
        return sides_allow_centre(scene, point, shape->box);
    if (shape->position == HIDDEN && layout->positions.is_list &&
        sides_find(&layout->positions, dot, shape->box) == HIDDEN)
        return false;
    if (isnan(layout->leader_after)) return true;
    shape->has_leader = box_distance(shape->box, dot) > layout->leader_after;
    /* A label that touches its point has no room for the leader that all are to have. */
    return shape->has_leader || layout->leader_after > 0 || scene_is_pinned(scene, point);
}
