#include "readers/moved_outlines.h"

#include <stdlib.h>

#include "readers/features_read.h"
#include "readers/gis_calls.h"

typedef struct {
    const scene_t *scene;
    const gis_module_t *gis;
    void *to_scene; /* from the file's coordinate system, if that is another; else NULL */
    vertex_t *middles;
    size_t rows;
} outline_reader_t;

static void to_page(void *user, double *x, double *y) {
    const outline_reader_t *reader = user;
    if (reader->to_scene) reader->gis->transform(reader->to_scene, false, x, y);
    projection_to_page(&reader->scene->page.projection, x, y);
}

static bool take_outline(void *user, size_t row, shape_kind_t kind, const double *xy, size_t count) {
    const outline_reader_t *reader = user;
    box_t hull = BOX_EMPTY;
    for (size_t i = 0; i < count; i++) hull = box_union(hull, box_around(xy[2 * i], xy[2 * i + 1]));
    if (kind == SHAPE_SHELL && row < reader->rows)
        reader->middles[row] = (vertex_t){(hull.x0 + hull.x1) / 2, (hull.y0 + hull.y1) / 2};
    return true;
}

/* A map in plain coordinates has outlines in those, whatever their file says. */
static bool project_outlines(outline_reader_t *reader, const scene_t *file, const geometries_t *outlines,
                             fault_t *fault) {
    const char *own = file->coordinates.crs, *wanted = reader->scene->coordinates.crs;
    char error[GIS_ERROR];
    if (own && wanted && strcmp(own, wanted) != 0) {
        reader->to_scene = reader->gis->open_transform(own, wanted, error);
        if (!reader->to_scene) return fail_with_gis_error(file->path, error, fault);
    }
    gis_view_t view = {.user = reader, .to_page = to_page, .x0 = -INFINITY, .shape = take_outline};
    size_t damaged = SIZE_MAX;
    bool ok = reader->gis->parse_shapes(outlines->items, outlines->count, &view, &damaged, error);
    if (reader->to_scene) reader->gis->close_transform(reader->to_scene);
    if (damaged != SIZE_MAX)
        return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: this geometry is damaged", file->path, damaged + 1);
    return ok || fail_with_gis_error(file->path, error, fault);
}

bool outlines_read_middles(vertex_t *middles, const table_t *table, const scene_t *scene,
                           const context_t *context) {
    for (uint32_t row = 0; row < table->rows; row++) middles[row] = (vertex_t){NAN, NAN};
    outline_reader_t reader = {.scene = scene,
                               .gis = load_gis_for(table->path, &(fault_t){0}),
                               .middles = middles,
                               .rows = table->rows};
    if (!reader.gis) {
        notify(context, "%s: without GDAL, only its columns are checked, and not its geometries",
               table->path);
        return true;
    }
    scene_t file;
    scene_open(&file, table->path);
    geometries_t outlines = {0};
    scene_options_t options = {0};
    loader_t loader = loader_for(&file, &options, context);
    loader.geometries = &outlines;
    features_t features = {.loader = &loader, .wants_places = true, .wants_placements = true};
    input_t input;
    bool ok = input_open(&input, table->path, false, context->fault) && features_read(&features, &input) &&
              project_outlines(&reader, &file, &outlines, context->fault);
    source_free(&input.source);
    free(features.features);
    geometries_free(&outlines);
    scene_free(&file);
    return ok;
}
