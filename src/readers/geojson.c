#include "readers/geojson.h"

#include <jansson.h>
#include <stdlib.h>

#include "base/real.h"
#include "readers/features.h"
#include "readers/geometries.h"
#include "readers/gis_calls.h"

typedef struct {
    features_t *features;
    json_t *list;      /* of the features */
    json_t *types;     /* for each field's name, in the order that they appear: a set of the bits below */
    bool ids_are_text; /* they then get a field */
} document_t;

enum { SEEN_WHOLE = 1, SEEN_REAL = 2, SEEN_BOOLEAN = 4, SEEN_NESTED = 8, SEEN_TEXT = 16, SEEN_HUGE = 32 };

static json_t *properties_of(const document_t *document, json_t *feature) {
    return document->features->has_geometry ? json_object_get(feature, "properties") : feature;
}

static int kind_seen(const json_t *value) {
    if (json_is_integer(value))
        return fabs((double)json_integer_value(value)) >= 0x1p53 ? SEEN_HUGE : SEEN_WHOLE;
    if (json_is_real(value)) return SEEN_REAL;
    if (json_is_boolean(value)) return SEEN_BOOLEAN;
    return json_is_string(value) ? SEEN_TEXT : json_is_null(value) ? 0 : SEEN_NESTED;
}

static int type_for(json_int_t seen) {
    if (!seen || (seen & SEEN_TEXT)) return FIELD_TEXT;
    if (!(seen & ~(SEEN_WHOLE | SEEN_HUGE))) return FIELD_WHOLE;
    if (!(seen & ~(SEEN_WHOLE | SEEN_REAL))) return FIELD_REAL;
    return seen == SEEN_BOOLEAN ? FIELD_BOOLEAN : FIELD_JSON;
}

static bool note_field(document_t *document, const char *name, const json_t *value) {
    json_t *seen = json_object_get(document->types, name);
    if (seen) return json_integer_set(seen, json_integer_value(seen) | kind_seen(value)) == 0;
    return json_object_set_new(document->types, name, json_integer(kind_seen(value))) == 0;
}

/* Where properties have an id too, that is the label's, and the feature's own becomes a property. */
static bool keep_shadowed_ids(json_t *list) {
    size_t index = 0;
    json_t *feature = NULL;
    bool shadowed = false;
    json_array_foreach(list, index, feature) {
        const json_t *own = json_object_get(feature, "id"),
                     *properties = json_object_get(feature, "properties");
        if (json_object_get(properties, "feature_id")) return true;
        shadowed |=
            own && json_object_get(properties, "id") && !json_equal(own, json_object_get(properties, "id"));
    }
    for (index = 0; shadowed && index < json_array_size(list); index++) {
        feature = json_array_get(list, index);
        json_t *own = json_object_get(feature, "id"), *properties = json_object_get(feature, "properties");
        if (own && json_is_object(properties) && json_object_set(properties, "feature_id", own) != 0)
            return false;
    }
    return true;
}

static bool add_fields(document_t *document) {
    size_t index = 0, whole_ids = 0;
    json_t *feature = NULL, *value = NULL;
    const char *name = NULL;
    json_array_foreach(document->list, index, feature) {
        json_t *id = document->features->has_geometry ? json_object_get(feature, "id") : NULL;
        whole_ids += json_is_integer(id);
        if (json_is_string(id) && !note_field(document, "id", id)) return false;
        document->ids_are_text |= json_is_string(id);
        json_object_foreach(properties_of(document, feature), name,
                            value) if (!note_field(document, name, value)) return false;
    }
    document->features->has_ids = whole_ids == json_array_size(document->list);
    json_object_foreach(document->types, name,
                        value) if (!features_add_field(document->features, name,
                                                       type_for(json_integer_value(value)))) return false;
    return true;
}

/* Jansson prints every real with as many digits as any may need, so the fewest that keep the value are
 * sought. */
static char *print_nested(const json_t *value) {
    for (size_t digits = 15;; digits++) {
        size_t flags = JSON_ENCODE_ANY | JSON_COMPACT | JSON_PRESERVE_ORDER | JSON_REAL_PRECISION(digits);
        size_t size = json_dumpb(value, NULL, 0, flags);
        char *text = size ? calloc(size + 1, 1) : NULL;
        if (text) json_dumpb(value, text, size, flags);
        json_t *back = text && digits < 17 ? json_loadb(text, size, JSON_DECODE_ANY, NULL) : NULL;
        bool kept = !back || json_equal(back, value);
        json_decref(back);
        if (kept) return text;
        free(text);
    }
}

static bool add_cell(const loader_t *loader, const json_t *value) {
    table_t *table = &loader->scene->attributes.table;
    fault_t *fault = loader->context->fault;
    if (!value || json_is_null(value)) return table_add_typed_cell(table, "", 0, CELL_NULL, fault);
    if (json_is_string(value))
        return table_add_typed_cell(table, json_string_value(value), json_string_length(value), CELL_TEXT,
                                    fault);
    if (json_is_real(value)) {
        char text[REAL_TEXT];
        return table_add_typed_cell(table, text, real_format(json_real_value(value), text), CELL_LITERAL,
                                    fault);
    }
    char *text = print_nested(value);
    bool ok = text && table_add_typed_cell(table, text, strlen(text), CELL_LITERAL, fault);
    free(text);
    return ok;
}

static vertex_t place_at(const json_t *x, const json_t *y) {
    vertex_t place = {json_coordinate(x), json_coordinate(y)};
    return isfinite(place.x + place.y) ? place : (vertex_t){NAN, NAN};
}

static bool place_of_geometry(const loader_t *loader, json_t *geometry, vertex_t *place, bool *derived) {
    const json_t *coordinates = json_object_get(geometry, "coordinates");
    if (json_has_type(geometry, "MultiPoint") && json_array_size(coordinates) == 1)
        coordinates = json_array_get(coordinates, 0);
    *place = place_at(json_array_get(coordinates, 0), json_array_get(coordinates, 1));
    if (!json_is_object(geometry) || json_has_type(geometry, "Point") || !isnan(place->x)) return true;
    if (loader->geometries)
        return geometries_add_json(loader->geometries, loader->scene->attributes.table.rows, geometry);
    const gis_module_t *gis = load_gis_for(loader->scene->path, loader->context->fault);
    json_object_del(geometry, "crs");
    char *text = gis ? print_nested(geometry) : NULL;
    if (!text) return false;
    *derived = gis->find_point(text, &place->x, &place->y);
    free(text);
    return true;
}

static bool add_feature(const document_t *document, json_t *feature) {
    features_t *features = document->features;
    vertex_t place = {NAN, NAN};
    bool derived = false;
    if (features->wants_places && features->has_geometry &&
        !place_of_geometry(features->loader, json_object_get(feature, "geometry"), &place, &derived))
        return false;
    json_t *id = json_object_get(feature, "id"), *type = NULL;
    if (!features_add(features, json_integer_value(id), place, derived)) return false;
    const char *name = NULL;
    json_object_foreach(document->types, name, type) {
        const json_t *value = json_object_get(properties_of(document, feature), name);
        if (!add_cell(features->loader,
                      !value && document->ids_are_text && strcmp(name, "id") == 0 ? id : value))
            return false;
    }
    return true;
}

/* Only a name of the form AUTHORITY:CODE or its URN is taken: any other text could make PROJ open a file. */
static bool take_system(features_t *features, const json_t *root) {
    scene_t *scene = features->loader->scene;
    const json_t *crs = json_object_get(root, "crs"), *properties = json_object_get(crs, "properties");
    const char *name =
        json_string_value(json_object_get(properties, json_has_type(crs, "OGC") ? "urn" : "name"));
    const char *layer = json_string_value(json_object_get(root, "name"));
    if (json_is_null(crs) && layer && strcmp(layer, "labels") == 0)
        return true; /* placard's own, on a plain page */
    char coded[GIS_CODE] = "EPSG:4326";
    if (json_is_integer(json_object_get(properties, "code")))
        snprintf(coded, sizeof coded, "EPSG:%lld",
                 (long long)json_integer_value(json_object_get(properties, "code")));
    else if (name && strstr(name, "/def/crs/EPSG/"))
        snprintf(coded, sizeof coded, "EPSG:%lu", strtoul(strrchr(name, '/') + 1, NULL, 10));
    else if (name && !strpbrk(name, "/\\+= [") && strchr(name, ':') && !strstr(name, "CRS84"))
        snprintf(coded, sizeof coded, "%s", name);
    else
        features->crs_is_link = json_is_object(crs) && !(name && strstr(name, "CRS84"));
    scene->coordinates.crs = strdup(coded);
    scene->coordinates.geographic = true;
    if (!scene->coordinates.crs || !features->wants_places || strcmp(coded, "EPSG:4326") == 0)
        return scene->coordinates.crs != NULL;
    fault_t *fault = features->loader->context->fault;
    const gis_module_t *gis = load_gis_for(scene->path, fault);
    gis_system_t system = {0};
    char error[GIS_ERROR];
    if (!gis) return false;
    if (!gis->describe_system(coded, &system, error)) return fail_with_gis_error(scene->path, error, fault);
    scene->coordinates.geographic = system.geographic;
    return true;
}

static bool read_document(document_t *document, json_t *root) {
    features_t *features = document->features;
    const loader_t *loader = features->loader;
    document->list = json_is_array(root) ? root : json_object_get(root, "features");
    const json_t *first = json_array_get(document->list, 0);
    if (json_object_get(first, "attributes"))
        return FAIL(
            loader->context->fault, PLACARD_BAD_INPUT,
            "%s:1: this is Esri's JSON, which placard does not read; convert it with: ogr2ogr map.gpkg FILE",
            loader->scene->path);
    if (!json_is_array(document->list))
        return FAIL(
            loader->context->fault, PLACARD_BAD_INPUT,
            "%s:1: this JSON has no \"features\", as GeoJSON does, and no \"elements\", as Overpass gives; "
            "a table must be an array of records, as from to_json(orient=\"records\") in pandas",
            loader->scene->path);
    /* An array of plain records is a table. */
    features->has_geometry = !json_is_array(root) || !first || json_has_type(first, "Feature");
    if (features->has_geometry && !take_system(features, root)) return false;
    if (features->has_geometry && !keep_shadowed_ids(document->list)) return false;
    if (!add_fields(document)) return false;
    for (size_t i = 0; i < json_array_size(document->list); i++)
        if (!add_feature(document, json_array_get(document->list, i))) return false;
    return true;
}

bool features_read_json(features_t *features, json_t *root) {
    document_t document = {.features = features, .types = json_object()};
    bool ok = document.types && read_document(&document, root);
    json_decref(document.types);
    return ok;
}
