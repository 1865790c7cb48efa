#include "readers/osm_layers.h"

#include "io/json_build.h"
#include "io/vertex_limit.h"
#include "osm/osm_features.h"
#include "osm/osm_pbf.h"
#include "osm/osm_xml.h"
#include "readers/layer_choice.h"
#include "readers/rare_tags.h"

enum { OSM_LAYERS = 3 };

typedef struct {
    const loader_t *loader;
    osm_data_t data;
    uint8_t *shape;   /* of each element, as osm_shape_of gives it */
    unsigned present; /* the set of those */
    size_t other_relations;
    unsigned taken;
} osm_reading_t;

static bool find_shapes(osm_reading_t *reading) {
    const osm_data_t *data = &reading->data;
    for (size_t i = 0; i < data->element_count; i++) {
        json_t *tags = osm_tags_of(data, data->elements + i);
        if (!tags) return false;
        reading->shape[i] = (uint8_t)osm_shape_of(data, data->elements + i, tags);
        reading->present |= reading->shape[i];
        reading->other_relations += !reading->shape[i];
        json_decref(tags);
    }
    if (reading->present) return true;
    if (!data->key)
        return FAIL(data->fault, PLACARD_BAD_INPUT, "%s: it has no node, way or area with tags", data->path);
    return FAIL(data->fault, PLACARD_BAD_INPUT,
                "%s: it has no node, way or area with the tag \"%.100s\"; --text names another", data->path,
                data->key);
}

static bool choose(osm_reading_t *reading) {
    layer_offer_t offers[OSM_LAYERS] = {{.name = "points", .shapes = WITH_POINTS},
                                        {.name = "lines", .shapes = WITH_LINES},
                                        {.name = "areas", .shapes = WITH_AREAS}};
    for (int i = 0; i < OSM_LAYERS; i++)
        offers[i].role = reading->present & offers[i].shapes ? ROLE_FEATURES : ROLE_EMPTY;
    layer_wish_t wish = layer_wish_of(reading->loader);
    if (!layers_choose(offers, OSM_LAYERS, false, &wish, reading->loader->context)) return false;
    for (int i = 0; i < OSM_LAYERS; i++)
        if (offers[i].is_taken) reading->taken |= offers[i].shapes;
    return true;
}

static bool check_vertices(const osm_reading_t *reading) {
    const osm_data_t *data = &reading->data;
    size_t vertices = 0;
    for (size_t i = 0; i < data->element_count; i++)
        if (reading->shape[i] & reading->taken) vertices += osm_vertices_of(data, data->elements + i);
    return vertex_limit_check(data->path, vertices, data->stop_count + data->element_count, data->fault);
}

static json_t *make_features(const osm_reading_t *reading) {
    const osm_data_t *data = &reading->data;
    json_t *features = json_array();
    for (size_t i = 0; features && i < data->element_count; i++) {
        if (!(reading->shape[i] & reading->taken)) continue;
        json_t *tags = osm_tags_of(data, data->elements + i);
        features = json_list_with(features, tags ? osm_feature_of(data, data->elements + i, tags) : NULL);
        json_decref(tags);
    }
    return features;
}

static void tell_of_rest(const osm_reading_t *reading) {
    const osm_data_t *data = &reading->data;
    const context_t *context = reading->loader->context;
    if (data->unwanted)
        notify(context,
               "%s: elements without the tag \"%.100s\" are left out, %zu in all; --text names another",
               data->path, data->key, data->unwanted);
    if (reading->other_relations)
        notify(context, "%s: relations that are no areas, such as routes, are left out, %zu in all",
               data->path, reading->other_relations);
}

static json_t *read_features(osm_reading_t *reading, const input_t *input, pool_t *scratch) {
    osm_data_t *data = &reading->data;
    bool is_pbf = strcmp(input->extension, "pbf") == 0;
    if (!(is_pbf ? osm_pbf_read(data, &input->source) : osm_xml_read(data, &input->source))) return NULL;
    osm_sort(data);
    reading->shape = POOL_ARRAY(scratch, uint8_t, data->element_count);
    if (!reading->shape || !find_shapes(reading) || !choose(reading) || !check_vertices(reading)) return NULL;
    tell_of_rest(reading);
    return make_features(reading);
}

json_t *osm_layers_features(loader_t *loader, const input_t *input) {
    const char *key = loader->options->text ? loader->options->text : "name";
    osm_reading_t reading = {.loader = loader,
                             .data = {.path = input->source.path,
                                      .fault = loader->context->fault,
                                      .key = loader->is_backdrop ? NULL : key,
                                      .most_text = unpacked_limit(input->source.size)}};
    pool_t scratch = {0};
    json_t *features = read_features(&reading, input, &scratch);
    pool_release(&scratch);
    osm_free(&reading.data);
    loader->has_no_sizes = true;
    if (!features || rare_tags_drop(loader, features)) return features;
    json_decref(features);
    return NULL;
}
