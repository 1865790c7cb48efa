#include "readers/layers_frame.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/real.h"
#include "readers/gis_calls.h"
#include "readers/layer_shapes.h"
#include "scene/extent.h"
#include "scene/lay_out.h"
#include "scene/obstacles.h"
#include "scene/view.h"

#define EARTH_RADIUS 6371000

typedef struct {
    scene_t *scene;
    layer_reading_t *readings;
    const scene_options_t *whole;
    placement_rows_t *earlier;
    fault_t *fault;
} framer_t;

/* A layer that is only drawn is a backdrop, unless all are. */
static bool decides_view(const scene_t *scene, uint32_t layer) {
    for (uint32_t i = 0; !scene->stack.layers[layer].labelled && i < scene->stack.layer_count; i++)
        if (scene->stack.layers[i].labelled) return false;
    return true;
}

static void stay(void *user, double *x, double *y) { /* NOLINT(readability-non-const-parameter) */
    (void)user, (void)x, (void)y;
}

static void cover_side(coverage_t *coverage, vertex_t from, vertex_t to) {
    if (fabs(from.x) > 360 || fabs(to.x) > 360 || fabs(from.y) > 90 || fabs(to.y) > 90) return;
    int steps = (int)fabs(to.x - from.x) + 1;
    for (int step = 0; step <= steps; step++) {
        vertex_t at = vertex_between(from, to, (double)step / steps);
        coverage_add(coverage, at.x, at.y);
    }
}

static bool cover_layer(coverage_t *coverage, const layer_reading_t *reading) {
    const scene_t *own = reading->loader.scene;
    gis_view_t raw = {.to_page = stay, .x0 = -INFINITY};
    shapes_t shapes = {0};
    bool ok = layer_project_shapes(reading, raw, false, &shapes);
    for (size_t s = 0; ok && s < shapes.shape_count; s++)
        for (size_t first = shapes.shapes[s].first, v = first; v < shapes.shapes[s].end; v++)
            cover_side(coverage, shapes.vertices[v - (v > first)], shapes.vertices[v]);
    for (const site_t *site = own->sites; site < own->sites + own->points; site++)
        if (!isnan(site->x)) coverage_add(coverage, site->x, site->y);
    shapes_free(&shapes);
    return ok;
}

/* The earlier rows of layers in degrees; or of all layers, and `projected`. The caller frees them. */
static bool list_anchors(const framer_t *framer, bool projected, anchors_t *anchors) {
    placement_rows_t *rows = framer->earlier;
    const layer_stack_t *stack = &framer->scene->stack;
    for (const layer_t *layer = stack->layers; layer < stack->layers + stack->layer_count; layer++) {
        if (!layer->labelled || !(projected || layer->scene.coordinates.geographic)) continue;
        for (uint32_t row = 0; row < rows->table.rows; row++) {
            if (layer->name && strcmp(placement_rows_layer(rows, row), layer->name) != 0) continue;
            vertex_t at = placement_rows_vertex(rows->point, row);
            if (projected) projection_to_page(&layer->scene.page.projection, &at.x, &at.y);
            if (!anchors_add(anchors, at, placement_rows_vertex(rows->page, row))) return false;
        }
    }
    return true;
}

static bool keep_centre(const framer_t *framer, projection_t *built_in) {
    anchors_t anchors = {0};
    bool ok = list_anchors(framer, false, &anchors);
    if (ok) view_keep_centre(built_in, &anchors);
    free(anchors.items);
    return ok;
}

/* The layers' own projections are not yet scaled. */
static bool fit_page(const framer_t *framer, box_t hull) {
    page_t *page = &framer->scene->page;
    bool stretch = framer->whole->stretch == 1;
    projection_fit(&page->projection, hull, page->frame, page_margin(framer->whole), stretch);
    anchors_t anchors = {0};
    bool ok = framer->whole->extent || list_anchors(framer, true, &anchors);
    if (ok) view_keep_scale(&page->projection, &anchors, hull, page->frame, stretch);
    free(anchors.items);
    return ok;
}

/* The projection that a single layer in degrees gets, as PROJ states it. `extent` comes out in its
 * coordinates. */
static bool choose_for_degrees(const framer_t *framer, box_t *extent) {
    scene_t *scene = framer->scene;
    projection_t built_in = {.scale = EARTH_RADIUS, .scale_y = EARTH_RADIUS};
    coverage_t coverage = projection_coverage(NULL, 0);
    if (framer->whole->extent) {
        extent_choose_projection(*extent, &built_in);
        *extent = extent_on_page(*extent, &built_in);
    } else {
        for (uint32_t i = 0; i < scene->stack.layer_count; i++)
            if (decides_view(scene, i) && scene->stack.layers[i].scene.coordinates.geographic &&
                !cover_layer(&coverage, framer->readings + i))
                return false;
        projection_choose(&built_in, &coverage);
        if (!keep_centre(framer, &built_in)) return false;
    }
    char lon[REAL_TEXT], lat[REAL_TEXT], system[160];
    bool azimuthal = built_in.kind == PROJECTION_AZIMUTHAL;
    real_format(built_in.lon, lon);
    real_format(azimuthal ? built_in.lat : 0, lat);
    snprintf(system, sizeof system, "+proj=%s +lon_0=%s +lat_0=%s +R=%d +units=m",
             azimuthal ? "laea" : "eqearth", lon, lat, EARTH_RADIUS);
    scene->coordinates.crs = strdup(system);
    return scene->coordinates.crs != NULL;
}

static const scene_t *first_with_system(const scene_t *scene) {
    const scene_t *first = NULL;
    for (uint32_t i = 0; i < scene->stack.layer_count; i++) {
        const scene_t *own = &scene->stack.layers[i].scene;
        if (own->coordinates.crs && decides_view(scene, i)) return own;
        if (own->coordinates.crs && !first) first = own;
    }
    return first;
}

static bool choose_system(const framer_t *framer, box_t *extent) {
    scene_t *scene = framer->scene;
    const scene_options_t *whole = framer->whole;
    const scene_t *first = first_with_system(scene);
    bool degrees = !whole->crs && first && first->coordinates.geographic;
    if (whole->extent && !extent_parse(extent, whole->extent, degrees, framer->fault)) return false;
    if (!whole->crs && !first) return true;
    if (degrees && !choose_for_degrees(framer, extent)) return false;
    if (!degrees) scene->coordinates.crs = strdup(whole->crs ? whole->crs : first->coordinates.crs);
    const gis_module_t *gis = scene->page.projection.gis =
        scene->coordinates.crs ? load_gis_for(scene->path, framer->fault) : NULL;
    char error[GIS_ERROR];
    return gis && (gis->describe_system(scene->coordinates.crs, &scene->page.projection.axes, error) ||
                   FAIL(framer->fault, PLACARD_BAD_USAGE, "--crs: %s", error));
}

/* Points go through a transform, which a layer with no system, or with the map's own, does without. */
static bool open_projection(const framer_t *framer, scene_t *own) {
    const scene_t *scene = framer->scene;
    own->page.projection = scene->page.projection;
    if (!scene->coordinates.crs) return true;
    if (!own->coordinates.crs && !framer->whole->crs)
        return FAIL(framer->fault, PLACARD_BAD_INPUT,
                    "%s: it has no coordinate system, and another layer has one; give its \"crs\"",
                    own->path);
    if (!own->coordinates.crs) return (own->coordinates.crs = strdup(scene->coordinates.crs)) != NULL;
    own->page.crs = strdup(scene->coordinates.crs);
    if (!own->page.crs) return false;
    char error[GIS_ERROR];
    own->page.projection.kind = PROJECTION_GDAL;
    own->page.projection.transform =
        own->page.projection.gis->open_transform(own->coordinates.crs, scene->coordinates.crs, error);
    return own->page.projection.transform || fail_with_gis_error(own->path, error, framer->fault);
}

static bool add_to_hull(box_t *hull, const layer_reading_t *reading) {
    scene_t *own = reading->loader.scene;
    shapes_t shapes = {0};
    bool ok = layer_project_shapes(reading, scene_view(own), false, &shapes);
    for (size_t s = 0; ok && s < shapes.shape_count; s++) *hull = box_union(*hull, shapes_hull(&shapes, s));
    shapes_free(&shapes);
    for (point_t p = 0; p < own->points; p++) {
        vertex_t at = {own->sites[p].x, own->sites[p].y};
        projection_to_page(&own->page.projection, &at.x, &at.y);
        if (fabs(at.x) + fabs(at.y) < MAX_COORDINATE) *hull = box_union(*hull, box_around(at.x, at.y));
    }
    return ok;
}

static void pass_page_on(const scene_t *scene, scene_t *own) {
    projection_t projection = scene->page.projection;
    projection.kind = own->page.projection.kind;
    projection.transform = own->page.projection.transform;
    own->page.projection = projection;
    own->page.framed = true;
    own->page.frame = scene->page.frame;
}

bool layers_frame(scene_t *scene, layer_reading_t *readings, const scene_options_t *whole,
                  placement_rows_t *earlier, box_t *shown, const context_t *context) {
    framer_t framer = {
        .scene = scene, .readings = readings, .whole = whole, .earlier = earlier, .fault = context->fault};
    box_t extent = BOX_EMPTY, hull = BOX_EMPTY;
    if (!choose_system(&framer, &extent)) return false;
    for (uint32_t i = 0; i < scene->stack.layer_count; i++) {
        readings[i].failed = !open_projection(&framer, &scene->stack.layers[i].scene) ||
                             (!whole->extent && decides_view(scene, i) && !add_to_hull(&hull, readings + i));
        if (readings[i].failed) return false;
    }
    if (whole->extent) hull = extent_on_page(extent, &scene->page.projection);
    scene->page.framed = true;
    scene->page.frame = page_frame(whole);
    if (whole->fit != 0 && !fit_page(&framer, hull)) return false;
    *shown = whole->extent ? extent_on_page(extent, &scene->page.projection) : scene->page.frame;
    for (uint32_t i = 0; i < scene->stack.layer_count; i++)
        pass_page_on(scene, &scene->stack.layers[i].scene);
    return true;
}
