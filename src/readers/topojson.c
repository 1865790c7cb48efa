#include "readers/topojson.h"

#include "io/vertex_limit.h"
#include "readers/layer_choice.h"
#include "readers/topojson_arcs.h"

typedef struct {
    loader_t *loader;
    json_t *objects;
    layer_offer_t *offers;
    size_t count;
    bool is_merged;
    arc_set_t arc_set;
    json_t *features;
} topojson_reading_t;

static unsigned shapes_of(const json_t *geometry) {
    const char *type = json_string_value(json_object_get(geometry, "type"));
    if (!type) return 0;
    if (strstr(type, "Point")) return WITH_POINTS;
    if (strstr(type, "LineString")) return WITH_LINES;
    if (strstr(type, "Polygon")) return WITH_AREAS;
    if (!strstr(type, "Collection")) return WITH_POINTS; /* so that it is read, and refused by name */
    const json_t *members = json_object_get(geometry, "geometries");
    unsigned shapes = 0;
    for (size_t i = 0; i < json_array_size(members); i++) shapes |= shapes_of(json_array_get(members, i));
    return shapes;
}

static bool choose(topojson_reading_t *reading) {
    const char *name = NULL;
    json_t *object = NULL;
    json_object_foreach(reading->objects, name, object) {
        unsigned shapes = shapes_of(object);
        reading->offers[reading->count++] =
            (layer_offer_t){.name = name, .role = shapes ? ROLE_FEATURES : ROLE_EMPTY, .shapes = shapes};
    }
    layer_wish_t wish = layer_wish_of(reading->loader);
    return layers_choose(reading->offers, reading->count, false, &wish, reading->loader->context);
}

/* Each layer has ids of its own, so where several are merged those become a property. */
static bool describe(const topojson_reading_t *reading, json_t *feature, const json_t *geometry,
                     const char *layer) {
    json_t *given = json_object_get(geometry, "properties");
    json_t *properties = json_is_object(given) ? json_incref(given) : json_object();
    json_t *id = json_object_get(geometry, "id");
    if (json_object_set_new(feature, "properties", properties) != 0) return false;
    if (!reading->is_merged) return !id || json_object_set(feature, "id", id) == 0;
    if (id && json_object_set(properties, "feature_id", id) != 0) return false;
    return json_object_set_new(properties, SOURCE_LAYER, json_string(layer)) == 0;
}

static bool add_feature(topojson_reading_t *reading, const json_t *geometry, const char *layer) {
    const loader_t *loader = reading->loader;
    json_t *decoded = arc_set_geometry(&reading->arc_set, geometry);
    if (!decoded)
        return reading->arc_set.flaw && FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                                             "%s:%zu: this feature, in the object \"%s\", %s",
                                             loader->scene->path, json_array_size(reading->features) + 1,
                                             excerpt_of(layer, strlen(layer)).text, reading->arc_set.flaw);
    json_t *feature = json_pack("{ss so}", "type", "Feature", "geometry", decoded);
    return json_array_append_new(reading->features, feature) == 0 &&
           describe(reading, feature, geometry, layer);
}

/* An object is a collection of features, or a single one. */
static bool add_layer(topojson_reading_t *reading, const char *layer) {
    const json_t *object = json_object_get(reading->objects, layer);
    if (!json_has_type(object, "GeometryCollection")) return add_feature(reading, object, layer);
    const json_t *members = json_object_get(object, "geometries");
    for (size_t i = 0; i < json_array_size(members); i++)
        if (!add_feature(reading, json_array_get(members, i), layer)) return false;
    return true;
}

static bool add_layers(topojson_reading_t *reading) {
    loader_t *loader = reading->loader;
    const layer_offer_t *end = reading->offers + reading->count;
    size_t taken = 0;
    size_t vertices = 0;
    for (const layer_offer_t *offer = reading->offers; offer < end; offer++) {
        if (!offer->is_taken) continue;
        taken++;
        vertices += arc_set_used_vertices(&reading->arc_set, json_object_get(reading->objects, offer->name));
    }
    size_t stored = arc_set_stored_vertices(&reading->arc_set);
    if (!vertex_limit_check(loader->scene->path, vertices, stored, loader->context->fault)) return false;
    reading->is_merged = taken > 1;
    loader->has_no_ids = reading->is_merged;
    for (const layer_offer_t *offer = reading->offers; offer < end; offer++)
        if (offer->is_taken && !add_layer(reading, offer->name)) return false;
    return true;
}

json_t *topojson_features(loader_t *loader, json_t *root) {
    const char *path = loader->scene->path;
    fault_t *fault = loader->context->fault;
    topojson_reading_t reading = {.loader = loader, .objects = json_object_get(root, "objects")};
    if (!json_object_size(reading.objects)) {
        fault_set(fault, PLACARD_BAD_INPUT, "%s:1: this is TopoJSON, but it has no \"objects\"", path);
        return NULL;
    }
    pool_t scratch = {0};
    reading.offers = POOL_ARRAY(&scratch, layer_offer_t, json_object_size(reading.objects));
    reading.features = json_array();
    bool ok = reading.offers && reading.features && arc_set_open(&reading.arc_set, root, path, fault);
    if (ok) ok = choose(&reading) && add_layers(&reading);
    pool_release(&scratch);
    if (ok) return reading.features;
    json_decref(reading.features);
    return NULL;
}
