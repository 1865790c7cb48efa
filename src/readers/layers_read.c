#include "readers/layers_read.h"

#include <stdlib.h>

#include "readers/columns.h"
#include "readers/constraint_columns.h"
#include "readers/earlier.h"
#include "readers/geometries.h"
#include "readers/gis_calls.h"
#include "readers/input.h"
#include "readers/layer_shapes.h"
#include "readers/layers_frame.h"
#include "readers/looks.h"
#include "readers/obstacle_files.h"
#include "readers/scene_read.h"
#include "readers/sizes.h"
#include "scene/complete.h"
#include "scene/constraints.h"
#include "scene/lay_out.h"
#include "scene/layering.h"
#include "scene/merged_lines.h"
#include "scene/obstacles.h"

static const char *keep(pool_t *pool, const char *text) {
    char *copy = text ? POOL_ROOM(pool, char, strlen(text) + 1) : NULL;
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

static bool open_layer(layer_t *layer, layer_reading_t *reading, pool_t *pool, const context_t *context) {
    const looks_t *looks = &reading->options.looks;
    *layer = (layer_t){.name = keep(pool, reading->name),
                       .labelled = reading->labelled,
                       .hindrance = reading->hindrance,
                       .looks = {keep(pool, looks->color), keep(pool, looks->halo), keep(pool, looks->fill),
                                 keep(pool, looks->stroke), looks->stroke_width}};
    scene_open(&layer->scene, keep(pool, reading->path));
    reading->loader = loader_for(&layer->scene, &reading->options, context);
    reading->loader.geometries = &reading->geometries;
    reading->loader.is_backdrop = !reading->labelled;
    return !pool->failed;
}

static bool read_features(layer_reading_t *reading) {
    loader_t *loader = &reading->loader;
    scene_t *scene = loader->scene;
    input_t input = {0};
    bool ok = reading->input || input_open(&input, scene->path, false, loader->context->fault);
    if (ok) ok = load_features(loader, reading->input ? reading->input : &input);
    source_free(&input.source);
    if (!ok) return false;
    if (!scene->sites)
        return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                    "%s: this is a table of boxes, and a layer has points, lines or areas", scene->path);
    if (reading->options.crs && !scene->coordinates.crs &&
        !(scene->coordinates.crs = strdup(reading->options.crs)))
        return false;
    if (reading->labelled && !columns_find_labels(loader)) return false;
    scene->texts.measured = !scene->texts.own_sizes && isnan(reading->options.label_width);
    return scene_set_layout(scene, &reading->options, loader->context->fault);
}

/* A feature with shapes counts as outside until it is located. */
static bool place_points(const layer_reading_t *reading, box_t shown) {
    scene_t *scene = reading->loader.scene;
    scene->coordinates.origin = POOL_ROOM(&scene->pool, vertex_t, scene->points);
    if (!scene->coordinates.origin) return false;
    for (size_t i = 0; i < reading->geometries.count; i++) {
        size_t feature = reading->geometries.items[i].feature;
        scene->sites[feature].x = scene->sites[feature].y = NAN;
        scene->flaw[feature] = FLAW_OUTSIDE;
    }
    for (point_t p = 0; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        scene->coordinates.origin[p] = (vertex_t){site->x, site->y};
        if (isnan(site->x) && !scene->flaw[p]) scene->flaw[p] = FLAW_NO_COORDINATES;
        if (isnan(site->x)) continue;
        projection_to_page(&scene->page.projection, &site->x, &site->y);
        *site = (site_t){page_round(site->x), page_round(site->y), 0, 0};
        if (box_contains(box_grow(shown, 1e-3), box_around(site->x, site->y))) continue;
        site->x = site->y = NAN;
        scene->flaw[p] = FLAW_OUTSIDE;
    }
    return true;
}

/* Shapes are cut just beyond the frame, so that their strokes along the cut are not seen. */
static bool place_shapes(const layer_reading_t *reading, layer_t *layer) {
    gis_view_t view = scene_view(&layer->scene);
    box_t cut = box_grow(layer->scene.page.frame, layer->looks.stroke_width + 0.5);
    view.x0 = cut.x0;
    view.y0 = cut.y0;
    view.x1 = cut.x1;
    view.y1 = cut.y1;
    return layer_project_shapes(reading, view, true, &layer->shapes);
}

static bool complete_drawn(layer_reading_t *reading, layer_t *layer) {
    const scene_t *scene = &layer->scene;
    for (point_t p = 0; p < scene->points; p++)
        if (!scene->flaw[p] &&
            !shapes_add(&layer->shapes, SHAPE_POINT, p, (double[]){scene->sites[p].x, scene->sites[p].y}, 1))
            return false;
    reading->options.wrap = reading->options.distinct = 0;
    return load_looks(&reading->loader);
}

static bool stacks_unasked(const feature_parts_t *parts) {
    for (size_t i = 0; i < parts->count; i++)
        if (kind_traits[parts->items[i].kind].stacks_unasked) return true;
    return false;
}

/* The names of areas are stacked, and repeated names keep apart, unless the user says otherwise. */
static bool load_labels(layer_reading_t *reading, const feature_parts_t *feature_parts) {
    loader_t *loader = &reading->loader;
    scene_t *scene = loader->scene;
    scene_options_t *options = &reading->options;
    if (isnan(options->wrap)) options->wrap = stacks_unasked(feature_parts);
    if (!(options->distinct > 0)) scene->layout.distinct = options->distinct = options->repeat / 4;
    for (point_t p = 0; p < scene->points; p++) {
        if (scene->flaw[p] || !isnan(scene->coordinates.origin[p].x)) continue;
        scene->coordinates.origin[p] = (vertex_t){scene->sites[p].x, scene->sites[p].y};
        projection_from_page(&scene->page.projection, &scene->coordinates.origin[p].x,
                             &scene->coordinates.origin[p].y);
    }
    return load_label_sizes(loader) && load_looks(loader) && load_constraints(loader) &&
           scene_rank_priorities(scene);
}

static bool complete_layer(layer_reading_t *reading, layer_t *layer, box_t shown,
                           feature_parts_t *feature_parts) {
    const context_t *context = reading->loader.context;
    layer->has_geometries = reading->geometries.count > 0;
    if (!place_points(reading, shown) || !place_shapes(reading, layer)) return false;
    if (!layer->labelled) return complete_drawn(reading, layer);
    const gis_module_t *gis =
        layer->shapes.shape_count ? load_gis_for(layer->scene.path, context->fault) : NULL;
    /* The dots of a layer that is an obstacle are there whether they have labels or not. */
    layer->scene.layout.draws_unlabelled |=
        layer->hindrance == HINDRANCE_AREA || layer->hindrance == HINDRANCE_OUTLINE;
    return feature_parts_locate(feature_parts, layer, reading->options.placement, shown, gis,
                                context->threads) &&
           load_labels(reading, feature_parts) &&
           merged_lines_make(feature_parts, layer, reading->options.repeat, gis, context->threads);
}

static void tell_if_unseen(const layer_t *layer, const context_t *context) {
    const scene_t *scene = &layer->scene;
    if (!layer->shapes.shape_count && memchr(scene->flaw, FLAW_OUTSIDE, scene->points) &&
        !memchr(scene->flaw, FLAW_NONE, scene->points))
        notify(context, "%s: none of its features lies in the frame", scene->path);
}

/* Obstacles without a coordinate system are in that of the first layer. */
static bool read_obstacles(scene_t *scene, const scene_options_t *whole, const context_t *context) {
    scene_t *first = &scene->stack.layers->scene;
    loader_t loader = loader_for(first, whole, context);
    bool ok = load_obstacles(&loader);
    scene->obstacles = first->obstacles;
    scene->layout.symbol_size = first->layout.symbol_size;
    first->obstacles = (shapes_t){0};
    return ok;
}

static bool read_all(scene_t *scene, layer_reading_t *readings, const scene_options_t *whole,
                     feature_parts_t *feature_parts, placement_rows_t *earlier, const context_t *context) {
    for (uint32_t i = 0; i < scene->stack.layer_count; i++) {
        readings[i].failed = !open_layer(scene->stack.layers + i, readings + i, &scene->pool, context) ||
                             !read_features(readings + i);
        if (readings[i].failed) return false;
    }
    box_t shown;
    if (!layers_frame(scene, readings, whole, earlier, &shown, context)) return false;
    for (uint32_t i = 0; i < scene->stack.layer_count; i++) {
        readings[i].failed = !complete_layer(readings + i, scene->stack.layers + i, shown, feature_parts + i);
        if (readings[i].failed) return false;
        scene_tell_of_flaws(&scene->stack.layers[i].scene, context);
        tell_if_unseen(scene->stack.layers + i, context);
    }
    return read_obstacles(scene, whole, context) && scene_gather_layers(scene, feature_parts, context->fault);
}

bool layers_read(scene_t *scene, layer_reading_t *readings, uint32_t count, const scene_options_t *whole,
                 const context_t *context) {
    scene->stack.layers = POOL_ARRAY(&scene->pool, layer_t, count);
    feature_parts_t *feature_parts = POOL_ARRAY(&scene->pool, feature_parts_t, count);
    if (scene->pool.failed) return false;
    scene->stack.layer_count = count;
    placement_rows_t earlier = {0};
    bool ok = !whole->earlier || placement_rows_read(&earlier, whole->earlier, "--start", context);
    if (ok) ok = read_all(scene, readings, whole, feature_parts, &earlier, context);
    if (ok && whole->earlier) ok = earlier_take(scene, &earlier, context->fault);
    table_free(&earlier.table);
    for (uint32_t i = 0; i < count; i++) {
        geometries_free(&readings[i].geometries);
        free(feature_parts[i].items);
    }
    return ok;
}
