#include "readers/layer_shapes.h"

#include "readers/gis_calls.h"

typedef struct {
    const gis_view_t *view; /* the caller's */
    shapes_t *shapes;
    size_t repaired, first_repaired, last_repaired;
} receiver_t;

static void forward_to_page(void *user, double *x, double *y) {
    const gis_view_t *view = ((receiver_t *)user)->view;
    view->to_page(view->user, x, y);
}

static bool take_shape(void *user, size_t feature, shape_kind_t kind, const double *xy, size_t count) {
    return shapes_add(((receiver_t *)user)->shapes, kind, (uint32_t)feature, xy, count);
}

static void count_repair(void *user, size_t feature) {
    receiver_t *receiver = user;
    if (!receiver->repaired) receiver->first_repaired = feature;
    receiver->repaired += !receiver->repaired || feature != receiver->last_repaired;
    receiver->last_repaired = feature;
}

bool layer_project_shapes(const layer_reading_t *reading, gis_view_t view, bool repairs, shapes_t *shapes) {
    const scene_t *scene = reading->loader.scene;
    const context_t *context = reading->loader.context;
    if (!reading->geometries.count) return true;
    const gis_module_t *gis = load_gis_for(scene->path, context->fault);
    if (!gis) return false;
    receiver_t receiver = {.view = &view, .shapes = shapes};
    gis_view_t own = view;
    own.user = &receiver;
    own.to_page = forward_to_page;
    own.shape = take_shape;
    own.repaired = repairs ? count_repair : NULL;
    char error[GIS_ERROR];
    size_t bad = SIZE_MAX, jumper = SIZE_MAX;
    own.first_jumper = repairs ? &jumper : NULL;
    if (!gis->parse_shapes(reading->geometries.items, reading->geometries.count, &own, &bad, error)) {
        if (bad == SIZE_MAX) return fail_with_gis_error(scene->path, error, context->fault);
        return FAIL(context->fault, PLACARD_BAD_INPUT, "%s:%zu: this geometry is damaged", scene->path,
                    scene_line(scene, (point_t)bad));
    }
    if (jumper != SIZE_MAX) tell_of_jump(context, scene->path, scene_line(scene, (point_t)jumper));
    if (receiver.repaired)
        notify(context,
               "%s:%zu: this area is not valid, as where an outline crosses itself, and is repaired; so are "
               "%zu more",
               scene->path, scene_line(scene, (point_t)receiver.first_repaired), receiver.repaired - 1);
    return true;
}
