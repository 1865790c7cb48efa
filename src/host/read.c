#include "host/read.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/dat.h"
#include "host/scene_keys.h"
#include "readers/drawn_shapes.h"
#include "readers/input.h"
#include "readers/layers_read.h"
#include "readers/scene_file.h"
#include "readers/scene_read.h"
#include "render/style.h"
#include "run/instance.h"

static unsigned traits_of_source(const scene_t *scene) {
    bool is_layer = scene->attributes.field_type != NULL;
    return HAS_PAGE | (is_layer ? HAS_LAYER : 0) |
           (!is_layer || scene->attributes.x_column != NO_COLUMN ? HAS_CSV : 0);
}

static unsigned traits_of_layer(const layer_t *layer) {
    const scene_t *scene = &layer->scene;
    unsigned traits = traits_of_source(scene) | HAS_MAP | HAS_TABLE | HAS_SITES | HAS_SELECT | HAS_ONE_SCALE;
    if (scene->attributes.text_column != NO_COLUMN) traits |= HAS_TEXT;
    if (layer->labelled && scene->texts.measured) traits |= HAS_MEASURED;
    /* Lines and areas may be there, although the frame shows none. */
    if (layer->has_geometries) traits |= HAS_SHAPES;
    if (layer->has_geometries && layer->labelled) traits |= HAS_LINES;
    return traits;
}

static bool read_layers(instance_t *instance, layer_reading_t *readings, uint32_t count,
                        const options_t *options, const context_t *context) {
    scene_t *scene = &instance->scene;
    scene_options_t whole = options_for_scene(options);
    if (!layers_read(scene, readings, count, &whole, context)) return false;
    for (uint32_t i = 0; i < count; i++) {
        instance->source |= traits_of_layer(scene->stack.layers + i);
        readings[i].failed =
            !style_check(&scene->stack.layers[i].looks, &scene->stack.layers[i].scene, context->fault);
        if (readings[i].failed) return false;
    }
    uint32_t background = 0;
    return style_read_background(options->value[OPTION_BACKGROUND].text, &background, context->fault);
}

static void tell_of_idle_keys(const instance_t *instance, const scene_keys_t *keys,
                              const context_t *context) {
    for (uint32_t i = 0; i < keys->file.layers; i++) {
        char place[PATH_MAX];
        snprintf(place, sizeof place, "%s:%zu", keys->path, keys->file.layer_line[i]);
        relevance_t relevance = {.told = ~scene_keys_of_layer(keys, i)};
        relevance_tell(&relevance, keys->layers + i, traits_of_layer(instance->scene.stack.layers + i), place,
                       context);
    }
}

/* What the top of the file says beyond the user's own options also bears on the search and the pictures. */
static bool note_settings(instance_t *instance, const scene_keys_t *keys, const options_t *given) {
    for (option_t option = 0; option < OPTION_COUNT; option++) {
        const char *name = option_table[option].name, *text = keys->top.value[option].text;
        if (!text || given->value[option].given) continue;
        size_t size = instance->settings_size + strlen(name) + strlen(text) + 2;
        if (!array_reserve(&instance->settings, &instance->settings_room, size, 1)) return false;
        stpcpy(stpcpy(instance->settings + instance->settings_size, name) + 1, text);
        instance->settings_size = size;
    }
    return true;
}

static bool read_scene_file(instance_t *instance, const source_t *source, const options_t *options,
                            const context_t *context) {
    if (options->value[OPTION_ZOOM].given)
        return FAIL(context->fault, PLACARD_BAD_USAGE,
                    "%s: --zoom is for one layer of points, and this is a scene", source->path);
    scene_keys_t keys = {0};
    bool ok = scene_keys_read(&keys, source, options, context->fault);
    if (ok && !read_layers(instance, keys.readings, keys.file.layers, &keys.top, context)) {
        uint32_t failed = TOP_LEVEL;
        for (uint32_t i = 0; i < keys.file.layers; i++) failed = keys.readings[i].failed ? i : failed;
        scene_keys_blame(&keys, failed, context->fault);
        ok = false;
    }
    if (ok) tell_of_idle_keys(instance, &keys, context);
    if (ok) ok = note_settings(instance, &keys, options);
    scene_keys_free(&keys);
    return ok;
}

static bool is_regular_file(const char *path) {
    struct stat status;
    return path && strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* The reader of layers refuses boxes, and does not know that it was --placement that made a layer of them. */
static bool read_as_layer(instance_t *instance, input_t *input, const options_t *options,
                          const context_t *context) {
    layer_reading_t reading = {
        .path = instance->path, .input = input, .options = options_for_scene(options), .labelled = true};
    if (read_layers(instance, &reading, 1, options, context)) return true;
    const layer_t *layer = instance->scene.stack.layers;
    if (!layer || !layer->scene.boxes) return false;
    *context->fault = (fault_t){0};
    return FAIL(context->fault, PLACARD_BAD_USAGE,
                "%s: --placement is for points, lines and areas, and this is a table of boxes",
                instance->path);
}

static bool read_input(instance_t *instance, input_t *input, const options_t *options, bool as_layer,
                       const context_t *context) {
    scene_options_t shaping = options_for_scene(options);
    if (input->kind == INPUT_GRAPH) {
        if (!dat_read_source(&instance->graph, &input->source, context)) return false;
        instance->scene.points = instance->graph.points;
        return true;
    }
    if (!combine_check_zoom(options, context->fault)) return false;
    if (input->kind == INPUT_JSON && !shaping.encoding && !source_decode(&input->source, context->fault))
        return false;
    if (input->kind == INPUT_JSON && scene_file_is_meant(&input->source))
        return read_scene_file(instance, &input->source, options, context);
    if (shaping.placement != KIND_POINT || as_layer) return read_as_layer(instance, input, options, context);
    if (!scene_read_features(&instance->scene, input, &shaping, context)) return false;
    instance->source = traits_of_source(&instance->scene);
    source_free(&input->source);
    if (!scene_complete(&instance->scene, &shaping, context)) return false;
    bool draws_shapes = shaping.looks.stroke && !shaping.zoom && instance->scene.coordinates.apart &&
                        is_regular_file(instance->path);
    if (draws_shapes && !drawn_shapes_read(&instance->scene, &shaping, context)) return false;
    if (instance->scene.drawn.shape_count) instance->source |= HAS_SHAPES;
    return true;
}

static bool read_file(instance_t *instance, const options_t *options, bool as_layer,
                      const context_t *context) {
    input_t input;
    scene_open(&instance->scene, instance->path);
    bool may_be_graph = !options->value[OPTION_X].given || path_has_extension(instance->path, ".dat");
    bool ok = input_open(&input, instance->path, may_be_graph, context->fault) &&
              read_input(instance, &input, options, as_layer, context);
    source_free(&input.source);
    return ok;
}

bool instance_read(instance_t *instance, const options_t *options, const context_t *context) {
    return read_file(instance, options, false, context);
}

bool instance_read_again(instance_t *instance, const options_t *options, bool as_layer,
                         const context_t *context) {
    if (instance->has_additions || !is_regular_file(instance->path)) return false;
    fault_t ignored = {0};
    context_t silent = {.kernels = context->kernels, .threads = context->threads, .fault = &ignored};
    instance_t again = {.loaded = true,
                        .path = instance->path,
                        .relevance = instance->relevance,
                        .weights_told = instance->weights_told};
    bool ok = read_file(&again, options, as_layer, &silent) && again.scene.points == instance->scene.points;
    instance_t *spare = ok ? instance : &again;
    spare->path = NULL; /* the other keeps it */
    instance_free(spare);
    if (ok) *instance = again;
    return ok;
}
