#include "readers/json_input.h"

#include <errno.h>
#include <stdlib.h>

#include "io/csv.h"
#include "io/json_build.h"
#include "readers/json_mend.h"
#include "readers/osm_layers.h"
#include "readers/overpass.h"
#include "readers/topojson.h"

/* One value, or an array of several that follow each other. NULL if there is anything else. */
static json_t *parse_all(const source_t *source, size_t *bad_line) {
    json_t *values = json_array();
    for (size_t at = 0; values && (at += strspn(source->text + at, " \t\r\n\x1e")) < source->size;) {
        json_error_t error;
        json_t *value = json_loadb(source->text + at, source->size - at, JSON_DISABLE_EOF_CHECK, &error);
        if (json_array_append_new(values, value) != 0 || error.position <= 0) {
            *bad_line = source_line(source, at) - 1 + (size_t)(error.line > 0 ? error.line : 1);
            json_decref(values);
            return NULL;
        }
        at += (size_t)error.position;
    }
    if (json_array_size(values) != 1 || json_has_type(json_array_get(values, 0), "Feature")) return values;
    json_t *only = json_incref(json_array_get(values, 0));
    json_decref(values);
    return only;
}

/* Whether it may be TopoJSON or an answer of Overpass, which GDAL is not given. */
static bool may_be_foreign(const input_t *input) {
    const char *text = input->source.text;
    return input->kind == INPUT_JSON && (strstr(text, "\"Topology\"") || strstr(text, "\"elements\""));
}

/* GDAL reads GeoJSON that is in a code page, cell by cell. */
static bool guess_encoding(input_t *input, const context_t *context) {
    source_t *source = &input->source;
    bool guessed = false;
    if (utf8_valid_prefix(source->text, source->size) == source->size || !may_be_foreign(input)) return true;
    if (!utf8_or_code_page(source, &guessed, context->fault)) return false;
    notify(context, "%s: this is not UTF-8, so it is read as Windows-1252; if that is wrong, give --encoding",
           source->path);
    return true;
}

static bool parse_mended(source_t *source, json_t **root, size_t *bad_line, const context_t *context) {
    size_t mended = SIZE_MAX;
    errno = 0;
    *root = parse_all(source, bad_line);
    if (*root) return true;
    if (errno == ENOMEM) return false; /* which Jansson may report as bad syntax */
    if (!json_mend_numbers(source, &mended)) return false;
    if (mended == SIZE_MAX) return true;
    notify(context, "%s:%zu: NaN is read as no value, and Infinity and whole numbers of over 64 bits as text",
           source->path, source_line(source, mended));
    *bad_line = 0;
    *root = parse_all(source, bad_line);
    return true;
}

/* Gives the root its "features", if its format has them in another form. */
static bool add_features(loader_t *loader, json_t *root) {
    if (json_has_type(root, "Topology"))
        return json_object_set_new(root, "features", topojson_features(loader, root)) == 0;
    json_t *elements = json_object_get(root, "elements");
    if (!json_is_array(elements)) return true;
    loader->has_no_sizes = true;
    return overpass_make_features(elements) && json_object_set(root, "features", elements) == 0;
}

bool json_input_read(loader_t *loader, input_t *input, json_t **root, size_t *bad_line) {
    *root = NULL;
    if (input->kind == INPUT_OSM) {
        json_t *features = osm_layers_features(loader, input);
        if (features) *root = json_pack("{so}", "features", features);
        return *root != NULL;
    }
    if (input->kind != INPUT_JSON) return true;
    if (!guess_encoding(input, loader->context)) return false;
    if (!parse_mended(&input->source, root, bad_line, loader->context)) return false;
    if (!*root || add_features(loader, *root)) return true;
    json_decref(*root);
    *root = NULL;
    return false;
}

static json_t *only_geometries(const json_t *root) {
    const json_t *features = json_object_get(root, "features");
    json_t *bare = json_array();
    for (size_t i = 0; bare && i < json_array_size(features); i++) {
        json_t *geometry = json_object_get(json_array_get(features, i), "geometry");
        bare = json_list_with(bare, json_pack("{ss sO?}", "type", "Feature", "geometry", geometry));
    }
    json_t *collection = bare ? json_pack("{ss so}", "type", "FeatureCollection", "features", bare) : NULL;
    json_t *crs = json_object_get(root, "crs");
    if (!crs || json_object_set(collection, "crs", crs) == 0) return collection;
    json_decref(collection);
    return NULL;
}

static bool replace_text(input_t *input, const json_t *root) {
    json_t *collection = only_geometries(root);
    size_t size = collection ? json_dumpb(collection, NULL, 0, JSON_COMPACT) : 0;
    char *text = size ? calloc(size + SCAN_PADDING, 1) : NULL;
    if (text) json_dumpb(collection, text, size, JSON_COMPACT);
    json_decref(collection);
    if (!text) return false;
    source_free(&input->source);
    input->source.text = text;
    input->source.size = size;
    input->kind = INPUT_JSON;
    input->extension = "json";
    return true;
}

bool json_input_restate(loader_t *loader, input_t *input) {
    if (input->kind != INPUT_OSM && !may_be_foreign(input)) return true;
    json_t *root = NULL;
    size_t bad_line = 0;
    if (!json_input_read(loader, input, &root, &bad_line)) return false;
    bool is_foreign = input->kind == INPUT_OSM || json_has_type(root, "Topology") ||
                      json_is_array(json_object_get(root, "elements"));
    bool ok = !is_foreign || replace_text(input, root);
    json_decref(root);
    return ok;
}
