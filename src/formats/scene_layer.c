/* Points from a GIS layer. Messages give a feature's number where they would give a line. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/module.h"
#include "base/real.h"
#include "formats/loader.h"
#include "io/csv.h"

typedef struct {
    int64_t id;
    vertex_t place;
} feature_t;

typedef struct {
    loader_t *loader;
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
    scene_t *scene = ((layer_t *)user)->loader->scene;
    scene->geographic = geographic;
    return !crs || (scene->crs = strdup(crs));
}

/* GDAL gives UTF-8, except from a Shapefile that does not name its encoding. */
static bool take_text(void *user, const char *text) {
    layer_t *layer = user;
    loader_t *loader = layer->loader;
    size_t length = strlen(text);
    if (utf8_valid_prefix(text, length) == length)
        return table_add_cell(&loader->scene->table, text, length, loader->context->fault);
    source_t cell = {.path = loader->scene->path, .text = strdup(text), .size = length};
    layer->recoded |= !loader->options->encoding;
    if (!cell.text) return false;
    fault_t *fault = loader->context->fault;
    bool ok =
        source_convert(&cell, loader->options->encoding ? loader->options->encoding : "WINDOWS-1252", fault);
    if (ok) ok = table_add_cell(&loader->scene->table, cell.text, cell.size, fault);
    source_free(&cell);
    return ok;
}

static bool take_real(void *user, double value) {
    char text[REAL_TEXT];
    real_format(value, text);
    return take_text(user, text);
}

static bool take_field(void *user, const char *name, int type) {
    loader_t *loader = ((layer_t *)user)->loader;
    table_t *table = &loader->scene->table;
    if (table->columns == MAX_COLUMNS)
        return FAIL(loader->context->fault, PLACARD_BAD_INPUT, "%s: more fields than the limit of %d",
                    loader->scene->path, MAX_COLUMNS);
    loader->scene->field_type[table->columns++] = type;
    return take_text(user, name);
}

static bool take_feature(void *user, int64_t id, double x, double y, bool derived) {
    layer_t *layer = user;
    table_t *table = &layer->loader->scene->table;
    if (!array_reserve(&layer->features, &layer->room, (size_t)table->rows + 1, sizeof *layer->features))
        return false;
    layer->features[table->rows] = (feature_t){id, {x, y}};
    layer->derived += derived;
    return table_add_row(table, (size_t)table->rows + 1, layer->loader->context->fault);
}

static bool place_features(const layer_t *layer) {
    loader_t *loader = layer->loader;
    scene_t *scene = loader->scene;
    bool numbered = true;
    if (!isnan(loader->options->degrees) && scene->geographic != (loader->options->degrees != 0)) {
        free(scene->crs);
        scene->geographic = !scene->geographic;
        scene->crs = scene->geographic ? strdup("EPSG:4326") : NULL;
        if (scene->geographic && !scene->crs) return false;
    }
    for (point_t p = 0; p < scene->points; p++) {
        vertex_t place = layer->features[p].place;
        if (fabs(place.x) > MAX_COORDINATE || fabs(place.y) > MAX_COORDINATE ||
            isnan(place.x) != isnan(place.y))
            return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                        "%s:%u: this feature's coordinates are not finite numbers", loader->scene->path,
                        p + 1);
        if (scene->geographic && (fabs(place.x) > 360 || fabs(place.y) > 90))
            return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                        "%s:%u: this feature lies at %g, %g, which is no longitude and latitude; if they "
                        "are not swapped, give --degrees=false",
                        loader->scene->path, p + 1, place.x, place.y);
        scene->sites[p] = (site_t){place.x, place.y, 0, 0};
        numbered &= layer->features[p].id == p;
    }
    /* Ids that merely count from 0 are GDAL's, not the user's. */
    if (!numbered) scene->feature_id = POOL_ARRAY(&scene->pool, int64_t, scene->points);
    for (point_t p = 0; scene->feature_id && p < scene->points; p++)
        scene->feature_id[p] = layer->features[p].id;
    return !scene->pool.failed;
}

bool load_layer(loader_t *loader) {
    scene_t *scene = loader->scene;
    const gis_module_t *gis = load_gis_for(loader->scene->path, loader->context->fault);
    scene->table =
        (table_t){.path = loader->scene->path, .header_line = 1, .decimal = loader->options->decimal};
    scene->field_type = POOL_ROOM(&scene->pool, int, MAX_COLUMNS);
    if (!gis || !scene->field_type) return false;
    layer_t layer = {.loader = loader};
    gis_reader_t reader = {&layer, take_layer, take_field, take_feature, take_text, take_real};
    char error[GIS_ERROR];
    bool ok = gis->read_points(scene->path, loader->options->layer, &reader, error) ||
              fail_with_gis_error(scene->path, error, loader->context->fault);
    if (ok) ok = open_sites(loader, scene->table.rows) && place_features(&layer);
    free(layer.features);
    if (ok && layer.derived)
        notify(loader->context, "%s: %u features are not points; each is labelled at a point on it",
               loader->scene->path, layer.derived);
    if (ok && layer.recoded)
        notify(loader->context,
               "%s: its text is not UTF-8, so it is read as Windows-1252; if that is wrong, give --encoding",
               loader->scene->path);
    return ok;
}

bool load_attributes(table_t *table, const char *path, fault_t *fault) {
    scene_t scene;
    scene_options_t plain = {.degrees = 0, .positions = NAN};
    context_t quiet = {.fault = fault};
    scene_open(&scene, path);
    bool ok = load_layer(&(loader_t){&scene, &plain, &quiet, NO_COLUMN, NO_COLUMN});
    *table = scene.table;
    scene.table = (table_t){0};
    scene_free(&scene);
    return ok;
}
