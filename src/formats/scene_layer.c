/* Points from a GIS layer. Messages give a feature's number where they would give a line. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/module.h"
#include "base/setting.h"
#include "formats/scene_reader.h"
#include "io/csv.h"

typedef struct {
    int64_t id;
    vertex_t place;
} feature_t;

typedef struct {
    scene_reader_t *loader;
    feature_t *features;
    size_t room;
    uint32_t derived;
    bool recoded;
} layer_t;

const gis_module_t *load_gis_for(const char *path, fault_t *fault) {
    if (access(path, R_OK) == 0) return module_load("gis", path, "GDAL", fault);
    fault_set_system(fault, path, "open", errno);
    return NULL;
}

bool fail_with_gis_error(const char *path, const char *error, fault_t *fault) {
    return *error && FAIL(fault, PLACARD_BAD_INPUT, "%s: %s", path, error);
}

static bool take_layer(void *user, const char *crs, bool geographic) {
    scene_t *map = ((layer_t *)user)->loader->map;
    map->geographic = geographic;
    return !crs || (map->crs = strdup(crs));
}

/* GDAL gives UTF-8, except from a Shapefile that does not name its encoding. */
static bool take_text(void *user, const char *text) {
    layer_t *layer = user;
    scene_reader_t *loader = layer->loader;
    size_t length = strlen(text);
    if (utf8_valid_prefix(text, length) == length)
        return table_add_cell(&loader->map->table, text, length, loader->fault);
    source_t cell = {loader->path, strdup(text), length};
    layer->recoded |= !loader->options->encoding;
    bool ok = cell.text &&
              source_convert(&cell, loader->options->encoding ? loader->options->encoding : "WINDOWS-1252",
                             loader->fault) &&
              table_add_cell(&loader->map->table, cell.text, cell.size, loader->fault);
    source_free(&cell);
    return ok;
}

static bool take_real(void *user, double value) {
    char text[REAL_TEXT];
    real_format(value, text);
    return take_text(user, text);
}

static bool take_field(void *user, const char *name, int type) {
    scene_reader_t *loader = ((layer_t *)user)->loader;
    table_t *table = &loader->map->table;
    if (table->columns == MAX_COLUMNS)
        return FAIL(loader->fault, PLACARD_BAD_INPUT, "%s: more fields than the limit of %d", loader->path,
                    MAX_COLUMNS);
    loader->map->field_type[table->columns++] = type;
    return take_text(user, name);
}

static bool take_feature(void *user, int64_t id, double x, double y, bool derived) {
    layer_t *layer = user;
    table_t *table = &layer->loader->map->table;
    if (!array_reserve(&layer->features, &layer->room, (size_t)table->rows + 1, sizeof *layer->features))
        return false;
    layer->features[table->rows] = (feature_t){id, {x, y}};
    layer->derived += derived;
    return table_add_row(table, (size_t)table->rows + 1, layer->loader->fault);
}

static bool place_features(const layer_t *layer) {
    scene_reader_t *loader = layer->loader;
    scene_t *map = loader->map;
    bool numbered = true;
    if (!isnan(loader->options->degrees) && map->geographic != (loader->options->degrees != 0)) {
        free(map->crs);
        map->geographic = !map->geographic;
        map->crs = map->geographic ? strdup("EPSG:4326") : NULL;
        if (map->geographic && !map->crs) return false;
    }
    for (point_t p = 0; p < map->points; p++) {
        vertex_t place = layer->features[p].place;
        if (fabs(place.x) > MAX_COORDINATE || fabs(place.y) > MAX_COORDINATE ||
            isnan(place.x) != isnan(place.y))
            return FAIL(loader->fault, PLACARD_BAD_INPUT,
                        "%s:%u: this feature's coordinates are not finite numbers", loader->path, p + 1);
        if (map->geographic && (fabs(place.x) > 360 || fabs(place.y) > 90))
            return FAIL(loader->fault, PLACARD_BAD_INPUT,
                        "%s:%u: this feature lies at %g, %g, which is no longitude and latitude; if they "
                        "are not swapped, give --degrees=false",
                        loader->path, p + 1, place.x, place.y);
        map->sites[p] = (site_t){place.x, place.y, 0, 0};
        numbered &= layer->features[p].id == p;
    }
    /* Ids that merely count from 0 are GDAL's, not the user's. */
    if (!numbered) map->feature_id = POOL_ARRAY(&map->pool, int64_t, map->points);
    for (point_t p = 0; map->feature_id && p < map->points; p++) map->feature_id[p] = layer->features[p].id;
    return !map->pool.failed;
}

bool load_layer(scene_reader_t *loader) {
    scene_t *map = loader->map;
    const gis_module_t *gis = load_gis_for(loader->path, loader->fault);
    map->table = (table_t){.path = loader->path, .header_line = 1, .decimal = loader->options->decimal};
    map->field_type = POOL_ROOM(&map->pool, int, MAX_COLUMNS);
    if (!gis || !map->field_type) return false;
    layer_t layer = {.loader = loader};
    gis_reader_t reader = {&layer, take_layer, take_field, take_feature, take_text, take_real};
    char error[GIS_ERROR];
    bool ok = (gis->read_points(loader->path, loader->options->layer, &reader, error) ||
               fail_with_gis_error(loader->path, error, loader->fault)) &&
              open_sites(loader) && place_features(&layer);
    free(layer.features);
    if (ok && layer.derived)
        map_notice(loader->options, "%s: %u features are not points; each is labelled at a point on it",
                   loader->path, layer.derived);
    if (ok && layer.recoded)
        map_notice(
            loader->options,
            "%s: its text is not UTF-8, so it is read as Windows-1252; if that is wrong, give --encoding",
            loader->path);
    return ok;
}

bool load_attributes(table_t *table, const char *path, const scene_options_t *options, fault_t *fault) {
    scene_t map;
    problem_t problem = {0};
    scene_options_t quiet = {.degrees = 0, .positions = options->positions};
    scene_open(&map, 0);
    bool ok = load_layer(&(scene_reader_t){&map, &problem, &quiet, fault, path, NO_COLUMN, NO_COLUMN});
    *table = map.table;
    map.table = (table_t){0};
    scene_free(&map);
    problem_free(&problem);
    return ok;
}
