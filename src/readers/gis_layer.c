/* Points from a GIS layer. Messages give a feature's number where they would give a line. */
#include <jansson.h>
#include <stdlib.h>
#include <strings.h>

#include "base/module.h"
#include "base/real.h"
#include "io/csv.h"
#include "readers/features.h"

const gis_module_t *load_gis_for(const char *path, fault_t *fault) {
    return module_load("gis", path, "GDAL", fault);
}

bool fail_with_gis_error(const char *path, const char *error, fault_t *fault) {
    return *error && FAIL(fault, PLACARD_BAD_INPUT, "%s: %s", path, error);
}

void tell_of_derived(const loader_t *loader, uint32_t features) {
    if (features && !loader->geometries)
        notify(loader->context,
               "%s: %u features are not points; each is labelled at a point on it, unless you give "
               "--placement auto",
               loader->scene->path, features);
}

void tell_of_jump(const context_t *context, const char *path, size_t line) {
    notify(context,
           "%s:%zu: a side of this shape spans over 180 degrees, and so goes the long way round; if it "
           "should cross the date line, cut it there, or let its longitudes run on past 180",
           path, line);
}

static bool take_layer(void *user, const gis_layer_t *layer) {
    features_t *features = user;
    loader_t *loader = features->loader;
    loader->scene->coordinates.geographic = layer->geographic;
    features->has_ids = loader->id_is_key =
        *layer->key && loader->options->id && strcasecmp(layer->key, loader->options->id) == 0;
    features->has_geometry = layer->has_geometry;
    features->is_raw = layer->is_raw;
    features->crs_is_link = layer->crs_is_link;
    features->lacks_data = layer->lacks_data;
    return !layer->crs || (loader->scene->coordinates.crs = strdup(layer->crs));
}

/* GDAL gives UTF-8, except from a Shapefile that does not name its encoding, or whose own is overridden. */
static bool recode(features_t *features, const char *text, source_t *cell) {
    const loader_t *loader = features->loader;
    const char *encoding = loader->options->encoding;
    *cell = (source_t){.path = loader->scene->path, .text = strdup(text), .size = strlen(text)};
    if (!cell->text) return false;
    bool is_ascii = true;
    for (const char *c = text; *c; c++) is_ascii &= !(*c & 0x80);
    if (is_ascii || (!features->is_raw && utf8_valid_prefix(text, cell->size) == cell->size)) return true;
    features->recoded |= !encoding;
    return source_convert(cell, encoding ? encoding : "WINDOWS-1252", loader->context->fault);
}

static bool is_json(const source_t *cell) {
    json_t *value = json_loadb(cell->text, cell->size, JSON_DECODE_ANY, NULL);
    json_decref(value);
    return value != NULL;
}

static bool take_cell(void *user, const char *text, cell_kind_t kind) {
    loader_t *loader = ((features_t *)user)->loader;
    source_t cell;
    bool ok = recode(user, text, &cell);
    if (ok && kind == CELL_LITERAL && !is_json(&cell)) kind = CELL_TEXT;
    if (ok)
        ok = table_add_typed_cell(&loader->scene->attributes.table, cell.text, cell.size, kind,
                                  loader->context->fault);
    source_free(&cell);
    return ok;
}

static bool take_real(void *user, double value) {
    char text[REAL_TEXT];
    real_format(value, text);
    return take_cell(user, text, CELL_LITERAL);
}

bool features_add_field(features_t *features, const char *name, int type) {
    loader_t *loader = features->loader;
    table_t *table = &loader->scene->attributes.table;
    if (table->columns == MAX_COLUMNS)
        return FAIL(loader->context->fault, PLACARD_BAD_INPUT, "%s: more fields than the limit of %d",
                    loader->scene->path, MAX_COLUMNS);
    loader->scene->attributes.field_type[table->columns++] = type;
    source_t cell;
    bool ok =
        recode(features, name, &cell) && table_add_cell(table, cell.text, cell.size, loader->context->fault);
    source_free(&cell);
    return ok;
}

static bool take_field(void *user, const char *name, int type) {
    return features_add_field(user, name, type);
}

bool features_add(features_t *features, int64_t id, vertex_t place, bool derived) {
    table_t *table = &features->loader->scene->attributes.table;
    if (!array_reserve(&features->features, &features->room, (size_t)table->rows + 1,
                       sizeof *features->features))
        return false;
    features->features[table->rows] = (feature_t){id, place};
    features->derived += derived;
    return table_add_row(table, (size_t)table->rows + 1, features->loader->context->fault);
}

/* Ids that merely count from 0 are GDAL's, not the user's. */
static bool take_feature(void *user, int64_t id, double x, double y, bool derived) {
    features_t *features = user;
    features->has_ids |=
        id >= 0 && id != features->loader->scene->attributes.table.rows && features->has_geometry;
    return features_add(features, id, (vertex_t){x, y}, derived);
}

static bool take_geometry(void *user, const char *bytes, size_t size) {
    const loader_t *loader = ((features_t *)user)->loader;
    return geometries_add(loader->geometries, loader->scene->attributes.table.rows, bytes, size);
}

bool features_read(features_t *features, input_t *input) {
    const loader_t *loader = features->loader;
    const scene_options_t *options = loader->options;
    scene_t *scene = loader->scene;
    fault_t *fault = loader->context->fault;
    scene->attributes.table =
        (table_t){.path = scene->path, .header_line = 1, .decimal = options->decimal, .is_typed = true};
    scene->attributes.field_type = POOL_ROOM(&scene->pool, int, MAX_COLUMNS);
    bool parsed = false;
    if (!scene->attributes.field_type || !input_decode(input, options->encoding, fault)) return false;
    if (input->kind == INPUT_JSON && !features_read_json(features, &input->source, &parsed)) return false;
    if (parsed) return true;
    const gis_module_t *gis = load_gis_for(scene->path, fault);
    if (!gis) return false;
    gis_file_t file = input_for_gdal(input, options->layer, options->encoding != NULL);
    file.has_no_header = features->has_no_header;
    gis_reader_t reader = {features,
                           take_layer,
                           take_field,
                           take_feature,
                           take_cell,
                           take_real,
                           loader->geometries ? take_geometry : NULL};
    char error[GIS_ERROR];
    if (gis->read_points(&file, &reader, error)) return true;
    if (!features->bad_line || !*error) return fail_with_gis_error(scene->path, error, fault);
    return FAIL(fault, PLACARD_BAD_INPUT,
                "%s:%zu: this is not valid JSON in UTF-8; is the file cut short, or does it need --encoding?",
                scene->path, features->bad_line);
}

static bool apply_degrees(const loader_t *loader) {
    scene_t *scene = loader->scene;
    if (isnan(loader->options->degrees) || scene->coordinates.geographic == (loader->options->degrees != 0))
        return true;
    free(scene->coordinates.crs);
    scene->coordinates.geographic = !scene->coordinates.geographic;
    scene->coordinates.crs = scene->coordinates.geographic ? strdup("EPSG:4326") : NULL;
    return !scene->coordinates.geographic || scene->coordinates.crs;
}

static bool place_features(const features_t *features) {
    const loader_t *loader = features->loader;
    scene_t *scene = loader->scene;
    if (!open_sites(loader, scene->attributes.table.rows) || !apply_degrees(loader)) return false;
    for (point_t p = 0; p < scene->points; p++) {
        vertex_t place = features->features[p].place;
        if (fabs(place.x) > MAX_COORDINATE || fabs(place.y) > MAX_COORDINATE ||
            isnan(place.x) != isnan(place.y))
            return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                        "%s:%u: this feature's coordinates are not finite numbers", scene->path, p + 1);
        if (scene->coordinates.geographic && (fabs(place.x) > 360 || fabs(place.y) > 90))
            return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                        "%s:%u: this feature lies at %g, %g, which is no longitude and latitude; if they "
                        "are not swapped, give --degrees=false",
                        scene->path, p + 1, place.x, place.y);
        scene->sites[p] = (site_t){place.x, place.y, 0, 0};
    }
    if (features->has_ids) scene->attributes.feature_id = POOL_ARRAY(&scene->pool, int64_t, scene->points);
    for (point_t p = 0; scene->attributes.feature_id && p < scene->points; p++)
        scene->attributes.feature_id[p] = features->features[p].id;
    scene->coordinates.apart = true;
    return !scene->pool.failed;
}

static void tell_of_guesses(const features_t *features) {
    const loader_t *loader = features->loader;
    const scene_t *scene = loader->scene;
    const context_t *context = loader->context;
    tell_of_derived(loader, features->derived);
    if (features->recoded)
        notify(context,
               "%s: its text is not UTF-8, so it is read as Windows-1252; if that is wrong, give --encoding",
               scene->path);
    if (features->has_geometry && !scene->coordinates.crs && isnan(loader->options->degrees) &&
        !loader->options->crs)
        notify(context,
               "%s: it names no coordinate system, so its coordinates are taken as plain ones; give "
               "--degrees for longitude and latitude, or --crs",
               scene->path);
    if (features->lacks_data)
        notify(context,
               "%s: its ExtendedData is left out; to keep it, convert the file with: ogr2ogr map.gpkg FILE",
               scene->path);
}

bool load_layer(loader_t *loader, input_t *input) {
    features_t features = {.loader = loader, .wants_places = true};
    bool ok = features_read(&features, input);
    if (ok && input_is_sheet(input) &&
        !table_starts_with_header(&loader->scene->attributes.table, loader->options)) {
        free(features.features);
        return load_sheet_as_text(loader, input);
    }
    if (features.crs_is_link)
        notify(loader->context,
               "%s: it names its coordinate system by a link or a file, which placard does not follow; if "
               "that is not WGS 84, give --degrees=false and --crs",
               loader->scene->path);
    if (ok) ok = features.has_geometry ? place_features(&features) : load_points(loader);
    if (ok) tell_of_guesses(&features);
    free(features.features);
    return ok;
}

bool load_attributes(table_t *table, input_t *input, bool *has_geometry, fault_t *fault) {
    scene_t scene;
    scene_open(&scene, input->source.path);
    scene_options_t options = {0};
    context_t context = {.fault = fault};
    loader_t loader = loader_for(&scene, &options, &context);
    features_t features = {.loader = &loader};
    bool ok = features_read(&features, input);
    free(features.features);
    *has_geometry = features.has_geometry;
    *table = scene.attributes.table;
    scene.attributes.table = (table_t){0};
    scene_free(&scene);
    return ok;
}
