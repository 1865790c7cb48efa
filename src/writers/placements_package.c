/* Placements as a layer of a GeoPackage, through GDAL. */
#include "base/module.h"
#include "base/path.h"
#include "writers/bent_letters.h"
#include "writers/database_file.h"
#include "writers/layer_rows.h"
#include "writers/qgis_style.h"

typedef struct {
    layer_rows_t rows;
    sink_t *sink;
    bent_letters_t bent;
    const char **cells; /* with the fields of `bent`: the row's, and then those */
} layer_writer_t;

static bool give_feature(void *user, size_t number, const char *const **cells, gis_path_t *corners) {
    layer_rows_t *rows = &((layer_writer_t *)user)->rows;
    if (!layer_rows_load(rows, number)) return false;
    *cells = rows->cells;
    *corners = (gis_path_t){&rows->corners->x, rows->corner_count};
    return true;
}

static bool give_feature_with_letters(void *user, size_t number, const char *const **cells,
                                      gis_path_t *corners) {
    layer_writer_t *writing = user;
    const placements_t *placements = writing->rows.placements;
    if (!give_feature(user, number, cells, corners)) return false;
    memcpy(writing->cells, *cells, placements->fields * sizeof *writing->cells);
    bent_letters_load(&writing->bent, scene_point_at(placements->scene, (uint32_t)number),
                      writing->cells + placements->fields);
    *cells = writing->cells;
    return true;
}

static void give_bytes(void *user, const void *bytes, size_t size) {
    sink_bytes(((layer_writer_t *)user)->sink, bytes, size);
}

static gis_writer_t writer_for(layer_writer_t *writing) {
    const placements_t *placements = writing->rows.placements;
    return (gis_writer_t){.user = writing,
                          .crs = placements->scene->coordinates.crs,
                          .fields = placements->fields,
                          .features = placements->scene->points,
                          .names = placements->names,
                          .types = writing->rows.types,
                          .has_points = placements->scene->page.zoom.on,
                          .feature = give_feature,
                          .bytes = give_bytes};
}

static bool add_bent_letters(gis_writer_t *writer, layer_writer_t *writing, const char *path,
                             fault_t *fault) {
    placements_t *placements = writing->rows.placements;
    size_t first = writer->fields, fields = first + BENT_FIELDS;
    const char **names = POOL_ARRAY(&placements->pool, const char *, fields);
    int *types = POOL_ARRAY(&placements->pool, int, fields);
    writing->cells = POOL_ARRAY(&placements->pool, const char *, fields);
    if (placements->pool.failed) return false;
    memcpy(names, writer->names, first * sizeof *names);
    memcpy(types, writer->types, first * sizeof *types);
    names[first + BENT_TEXT] = BENT_TEXT_NAME;
    types[first + BENT_TEXT] = FIELD_TEXT;
    names[first + BENT_SCALE] = BENT_SCALE_NAME;
    types[first + BENT_SCALE] = FIELD_REAL;
    writer->fields = fields;
    writer->names = names;
    writer->types = types;
    writer->feature = give_feature_with_letters;
    return bent_letters_open(&writing->bent, placements, path, fault);
}

bool placements_write_package(placements_t *placements, const char *path, sink_t *sink, fault_t *fault) {
    const gis_module_t *gis = module_load("gis", path, "GDAL", fault);
    layer_writer_t writing = {.sink = sink};
    if (!gis || !layer_rows_open(&writing.rows, placements)) return false;
    sink_t style;
    sink_open_memory(&style, path);
    bool ok = !placements->scene->stack.layers || qgis_style_write(&style, placements, fault);
    sink_char(&style, '\0');
    ok = sink_flush(&style) && ok;
    gis_writer_t writer = writer_for(&writing);
    if (placements->scene->stack.layers) writer.style = style.kept;
    if (ok && bent_letters_apply(placements->scene)) ok = add_bent_letters(&writer, &writing, path, fault);
    char error[GIS_ERROR] = "";
    if (ok) ok = sink ? gis->write_package(&writer, error) : gis->update_package(path, &writer, error);
    bent_letters_close(&writing.bent);
    sink_discard(&style);
    return ok || (*error && FAIL(fault, PLACARD_IO_ERROR, "%s: %s", path, error));
}

bool package_is_updated(const char *path) {
    return database_file_exists(path) && !path_is_gzipped(path);
}

bool package_check(const char *path, fault_t *fault) {
    if (!database_file_exists(path)) return database_file_check_no_journal(path, fault);
    const gis_module_t *gis = module_load("gis", path, "GDAL", fault);
    if (!gis) return false;
    char error[GIS_ERROR];
    return gis->check_package(path, path_is_gzipped(path), error) ||
           FAIL(fault, PLACARD_IO_ERROR, "%s: %s", path, error);
}
