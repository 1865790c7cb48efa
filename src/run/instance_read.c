/* From a file to an instance. */
#include "formats/dat.h"
#include "formats/scene_read.h"
#include "run/instance.h"

static bool read_input(instance_t *instance, input_t *input, const scene_options_t *shaping,
                       const context_t *context) {
    if (input->kind == INPUT_GRAPH) {
        if (!dat_read_source(&instance->graph, &input->source, context)) return false;
        instance->scene.points = instance->graph.points;
        return true;
    }
    if (!scene_read_features(&instance->scene, input, shaping, context)) return false;
    instance->source = HAS_PAGE | (input->kind == INPUT_TABLE ? 0 : HAS_LAYER);
    if (input->kind == INPUT_TABLE || instance->scene.x_column != NO_COLUMN) instance->source |= HAS_CSV;
    source_free(&input->source);
    return scene_complete(&instance->scene, shaping, context);
}

bool instance_read(instance_t *instance, const options_t *options, const context_t *context) {
    scene_options_t shaping = options_for_scene(options);
    input_t input;
    scene_open(&instance->scene, instance->path);
    bool may_be_graph = !shaping.x || path_has_extension(instance->path, ".dat");
    bool ok = input_open(&input, instance->path, may_be_graph, context->fault) &&
              read_input(instance, &input, &shaping, context);
    source_free(&input.source);
    return ok;
}
