#include "readers/drawn_shapes.h"

#include "readers/layer_shapes.h"
#include "readers/scene_read.h"
#include "scene/obstacles.h"

bool drawn_shapes_read(scene_t *scene, const scene_options_t *options, const context_t *context) {
    context_t silent = *context;
    silent.on_notice = NULL;
    scene_t again;
    scene_open(&again, scene->path);
    layer_reading_t reading = {.loader = loader_for(&again, options, &silent)};
    reading.loader.geometries = &reading.geometries;
    input_t input;
    bool ok =
        input_open(&input, scene->path, false, context->fault) && load_features(&reading.loader, &input);
    if (ok && again.points == scene->points)
        ok = layer_project_shapes(&reading, scene_view(scene), false, &scene->drawn);
    for (size_t s = 0; s < scene->drawn.shape_count; s++)
        scene->drawn.shapes[s].feature = scene_point_at(scene, scene->drawn.shapes[s].feature);
    source_free(&input.source);
    geometries_free(&reading.geometries);
    scene_free(&again);
    return ok;
}
