/* Getting a scene or a conflict graph into a handle. */
#include <stdlib.h>

#include "api/handle.h"
#include "candidates/restore.h"
#include "scene/arrays.h"
#include "scene/random.h"

static bool load_on_root(placard *handle, load_fn *fill, const void *arguments) {
    runtime_t *runtime = &handle->runtime;
    context_t context;
    if (!runtime_context(runtime, &context)) return false;
    scene_open(&handle->instance.scene, "the arrays");
    runtime_pin(runtime, context.threads);
    bool ok = fill(&handle->instance, &runtime->options, arguments, &context);
    topology_unpin(&runtime->topology);
    return ok;
}

void handle_drop_problem(placard *handle) {
    options_t *options = &handle->runtime.options;
    result_free(&handle->result);
    instance_free(&handle->instance);
    for (option_t option = 0; option < OPTION_COUNT; option++)
        if (options->from_scene & option_bit(option))
            options_set(options, option_table[option].name, NULL, &handle->runtime.fault);
}

/* Collective. The options of a scene file hold on every rank, for as long as it is loaded. */
static bool adopt_settings(runtime_t *runtime, instance_t *instance) {
    runtime_broadcast(runtime, &instance->settings_size, sizeof instance->settings_size);
    if (!instance->settings_size) return true;
    if (!runtime_agree(runtime, array_reserve(&instance->settings, &instance->settings_room,
                                              instance->settings_size, 1)))
        return false;
    runtime_broadcast(runtime, instance->settings, instance->settings_size);
    bool ok = true;
    for (const char *name = instance->settings; ok && name < instance->settings + instance->settings_size;
         name = cell_next(cell_next(name))) {
        ok = options_set(&runtime->options, name, cell_next(name), &runtime->fault);
        runtime->options.from_scene |= option_bit(option_named(name));
    }
    return runtime_agree(runtime, ok);
}

placard_status handle_load(placard *handle, load_fn *fill, const void *arguments) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    instance_t *instance = &handle->instance;
    handle_drop_problem(handle);
    double started = clock_now();
    placard_status status =
        handle_end_root(handle, !handle_is_root(handle) || load_on_root(handle, fill, arguments));
    if (status == PLACARD_OK) status = handle_end(handle, adopt_settings(&handle->runtime, instance));
    instance->loaded = true;
    instance->seconds = clock_now() - started;
    if (status != PLACARD_OK) instance_free(instance);
    return status;
}

static bool generate(instance_t *instance, const options_t *options, const void *nothing,
                     const context_t *context) {
    (void)nothing;
    const setting_value_t *points = options->value + OPTION_POINTS, *page = options->value + OPTION_PAGE;
    scene_options_t shaping = options_for_scene(options);
    scene_t *scene = &instance->scene;
    if (!points->given) return FAIL(context->fault, PLACARD_BAD_USAGE, "generate needs --points");
    scene->path = "the generated map";
    instance->source = HAS_GENERATED;
    if (!scene_open_sites(scene, (size_t)points->whole, positions_or_first(shaping.positions, 4),
                          context->fault))
        return false;
    double growth = sqrt(fmax(points->real / 1000, 1));
    sites_generate(scene->sites, scene->points, page->given ? page->real : 792 * growth,
                   page->given ? page->height : 612 * growth, given_or(shaping.label_width, 30),
                   given_or(shaping.label_height, 7), options->value[OPTION_SEED].whole);
    return true;
}

placard_status placard_generate(placard *handle) {
    return handle_load(handle, generate, NULL);
}

typedef struct {
    size_t points, conflicts;
    const uint32_t *counts, *pairs;
    const double *boxes;
} candidate_arrays_t;

static bool copy_graph(instance_t *instance, const options_t *options, const void *arguments,
                       const context_t *context) {
    (void)options;
    const candidate_arrays_t *arrays = arguments;
    if ((arrays->points && !arrays->counts) || (arrays->conflicts && !arrays->pairs))
        return FAIL(context->fault, PLACARD_BAD_USAGE, "an array is NULL");
    if (!graph_open(&instance->graph, arrays->points, arrays->counts, 0, context->fault)) return false;
    instance->scene.points = instance->graph.points;
    return graph_link_pairs(&instance->graph, arrays->conflicts, arrays->pairs, context->fault);
}

placard_status placard_load_graph(placard *handle, size_t points, const uint32_t *counts, size_t conflicts,
                                  const uint32_t *pairs) {
    return handle_load(handle, copy_graph, &(candidate_arrays_t){points, conflicts, counts, pairs, NULL});
}

static bool copy_boxes(instance_t *instance, const options_t *options, const void *arguments,
                       const context_t *context) {
    (void)options;
    const candidate_arrays_t *arrays = arguments;
    return scene_from_boxes(&instance->scene, arrays->points, arrays->counts, arrays->boxes, context->fault);
}

placard_status placard_load_boxes(placard *handle, size_t points, const uint32_t *counts,
                                  const double *boxes) {
    return handle_load(handle, copy_boxes,
                       &(candidate_arrays_t){.points = points, .counts = counts, .boxes = boxes});
}

static bool copy_points(instance_t *instance, const options_t *options, const void *arrays,
                        const context_t *context) {
    if (!combine_check_zoom(options, context->fault)) return false;
    scene_options_t shaping = options_for_scene(options);
    instance->source = HAS_PAGE;
    return scene_from_points(&instance->scene, arrays, &shaping, context);
}

placard_status placard_load_points(placard *handle, size_t points, const double *x, const double *y,
                                   const double *width, const double *height) {
    return handle_load(handle, copy_points, &(point_arrays_t){points, x, y, width, height});
}

static bool load_column(instance_t *instance, const char *name, const double *values, fault_t *fault) {
    if (!instance_check_loaded(instance, fault)) return false;
    if (!scene_load_column(&instance->scene, name, values, fault)) return false;
    uint64_t bit = option_bit(option_named(name));
    instance->relevance.as_arrays =
        values ? instance->relevance.as_arrays | bit : instance->relevance.as_arrays & ~bit;
    instance->has_additions = true;
    instance->weights_told &= strcmp(name, "weight") != 0;
    return true;
}

placard_status placard_load_column(placard *handle, const char *name, const double *values) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    if (!handle_join(handle, "a column in memory")) return handle_end(handle, false);
    bool root = handle_is_root(handle);
    placard_status status = handle_end_root(
        handle, !root || load_column(&handle->instance, name, values, &handle->runtime.fault));
    if (status != PLACARD_OK) return status;
    result_free(&handle->result);
    if (root && (strcmp(name, "pin") == 0 || strcmp(name, "symbol-size") == 0))
        instance_drop_candidates(&handle->instance);
    return status;
}

placard_status placard_load_weights(placard *handle, const double *weights) {
    return placard_load_column(handle, "weight", weights);
}

placard_status placard_add_obstacles(placard *handle, size_t shapes, const uint32_t *counts,
                                     const double *xy) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    instance_t *instance = &handle->instance;
    fault_t *fault = &handle->runtime.fault;
    result_free(&handle->result);
    if (!handle_join(handle, "an obstacle in memory")) return handle_end(handle, false);
    if (!handle_is_root(handle)) return handle_end_root(handle, true);
    if (scene_has_geometry(&instance->scene)) instance_drop_candidates(instance);
    if (instance->scene.page.zoom.on)
        return handle_end_root(handle,
                               FAIL(fault, PLACARD_BAD_USAGE,
                                    "obstacles are for a map with one scale, and cannot go with --zoom"));
    instance->has_additions = true;
    bool ok = instance_check_loaded(instance, fault) &&
              scene_load_obstacles(&instance->scene, shapes, counts, xy, fault);
    return handle_end_root(handle, ok);
}

static bool load_start(instance_t *instance, const double *boxes, fault_t *fault) {
    if (!instance_check_loaded(instance, fault)) return false;
    if (!scene_has_geometry(&instance->scene))
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "earlier boxes are a start for a map, and this is a conflict graph");
    if (instance->scene.page.zoom.on)
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "a start is for a map with one scale, and cannot go with --zoom");
    if (boxes && !start_from_boxes(&instance->scene, boxes, fault)) return false;
    instance->has_start = boxes != NULL;
    instance->has_additions = true;
    return true;
}

placard_status placard_load_start(placard *handle, const double *boxes) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    if (!handle_join(handle, "a start in memory")) return handle_end(handle, false);
    bool ok = !handle_is_root(handle) || load_start(&handle->instance, boxes, &handle->runtime.fault);
    placard_status status = handle_end_root(handle, ok);
    if (status == PLACARD_OK) result_free(&handle->result);
    return status;
}
