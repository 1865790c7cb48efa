#include "readers/features_read.h"

#include <jansson.h>
#include <strings.h>

#include "base/real.h"
#include "readers/features.h"
#include "readers/geojson.h"
#include "readers/geometries.h"
#include "readers/gis_calls.h"
#include "readers/input.h"
#include "readers/json_input.h"
#include "readers/layer_choice.h"
#include "readers/sheet.h"

static bool choose(void *user, layer_offer_t *offers, size_t count, bool are_folders) {
    const features_t *features = user;
    layer_wish_t wish = layer_wish_of(features->loader);
    wish.wants_placements = features->wants_placements;
    return layers_choose(offers, count, are_folders, &wish, features->loader->context);
}

static bool take_layer(void *user, const gis_layer_t *layer) {
    features_t *features = user;
    loader_t *loader = features->loader;
    loader->scene->coordinates.geographic = layer->geographic;
    loader->id_is_key =
        *layer->key && loader->options->id && strcasecmp(layer->key, loader->options->id) == 0;
    loader->has_no_ids = layer->is_merged;
    features->has_ids = loader->id_is_key && !layer->is_merged;
    features->has_geometry = layer->has_geometry;
    features->is_raw = layer->is_raw;
    features->crs_is_link = layer->crs_is_link;
    features->lacks_data = layer->lacks_data;
    return !layer->crs || (loader->scene->coordinates.crs = strdup(layer->crs));
}

static bool is_json(const source_t *cell) {
    json_t *value = json_loadb(cell->text, cell->size, JSON_DECODE_ANY, NULL);
    json_decref(value);
    return value != NULL;
}

static bool take_cell(void *user, const char *text, cell_kind_t kind) {
    loader_t *loader = ((features_t *)user)->loader;
    source_t cell;
    bool ok = features_recode(user, text, &cell);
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

static bool take_field(void *user, const char *name, int type) {
    return features_add_field(user, name, type);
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
    loader_t *loader = features->loader;
    const scene_options_t *options = loader->options;
    scene_t *scene = loader->scene;
    fault_t *fault = loader->context->fault;
    scene->attributes.table =
        (table_t){.path = scene->path, .header_line = 1, .decimal = options->decimal, .is_typed = true};
    scene->attributes.field_type = POOL_ROOM(&scene->pool, int, MAX_COLUMNS);
    if (!scene->attributes.field_type || !input_decode(input, options->encoding, fault)) return false;
    tell_of_markup(input, loader->context);
    json_t *root = NULL;
    size_t bad_line = 0;
    if (!json_input_read(loader, input, &root, &bad_line)) return false;
    if (root) {
        bool ok = features_read_json(features, root);
        json_decref(root);
        return ok;
    }
    const gis_module_t *gis = load_gis_for(scene->path, fault);
    if (!gis) return false;
    gis_file_t file = input_for_gdal(input, options->layer, options->encoding != NULL);
    gis_reader_t reader = {.user = features,
                           .choose = choose,
                           .layer = take_layer,
                           .field = take_field,
                           .feature = take_feature,
                           .cell = take_cell,
                           .real = take_real,
                           .geometry = loader->geometries ? take_geometry : NULL};
    char error[GIS_ERROR];
    if (gis->read_points(&file, &reader, error)) return true;
    if (!bad_line || !*error) return fail_with_gis_error(scene->path, error, fault);
    return FAIL(fault, PLACARD_BAD_INPUT,
                "%s:%zu: this is not valid JSON in UTF-8; is the file cut short, or does it need --encoding?",
                scene->path, bad_line);
}

static bool load_sheet_attributes(table_t *table, const input_t *input, bool *has_geometry, fault_t *fault) {
    *has_geometry = false;
    return load_side_sheet(table, input, &(scene_options_t){0}, &(context_t){.fault = fault});
}

bool load_attributes(table_t *table, input_t *input, bool *has_geometry, fault_t *fault) {
    if (input->kind == INPUT_SHEET) return load_sheet_attributes(table, input, has_geometry, fault);
    scene_t scene;
    scene_open(&scene, input->source.path);
    scene_options_t options = {0};
    context_t context = {.fault = fault};
    loader_t loader = loader_for(&scene, &options, &context);
    features_t features = {.loader = &loader, .wants_placements = true};
    bool ok = features_read(&features, input);
    free(features.features);
    *has_geometry = features.has_geometry;
    *table = scene.attributes.table;
    scene.attributes.table = (table_t){0};
    scene_free(&scene);
    return ok;
}
