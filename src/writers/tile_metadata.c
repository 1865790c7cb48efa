#include "writers/tile_metadata.h"

#include <stdlib.h>

#include "writers/tile_grid.h"

#define EDGE_LATITUDE 85.0511287

enum { DEGREES_TEXT = 48 };

/* Of the shown labels. */
typedef struct {
    double west, south, east, north;
    long long features; /* with the copies at the date line */
    int first_level;
} footprint_t;

/* MapLibre asks only for tiles that overlap the bounds, so they reach as far as a point may be rounded. */
static void add_to_footprint(footprint_t *footprint, vertex_t place, int level) {
    double unit = tile_unit_degrees(level);
    bool is_on_date_line = fabs(place.x) >= 180 - unit;
    footprint->west = is_on_date_line ? -180 : fmin(footprint->west, place.x - unit);
    footprint->east = is_on_date_line ? 180 : fmax(footprint->east, place.x + unit);
    footprint->south = fmin(footprint->south, fmax(place.y - unit, -EDGE_LATITUDE));
    footprint->north = fmax(footprint->north, fmin(place.y + unit, EDGE_LATITUDE));
    footprint->features += tile_needs_copy(place.x, level) ? 2 : 1;
    if (level < footprint->first_level) footprint->first_level = level;
}

static footprint_t find_footprint(const scene_t *scene, const placed_t *placed) {
    footprint_t footprint = {.west = INFINITY,
                             .south = INFINITY,
                             .east = -INFINITY,
                             .north = -INFINITY,
                             .first_level = scene->page.zoom.last};
    for (point_t p = 0; p < scene->points; p++)
        if (placed_is_shown(placed, p))
            add_to_footprint(&footprint, layer_place(scene, p), placed->traits[p].level);
    if (footprint.features) return footprint;
    return (footprint_t){.west = -180, .south = -EDGE_LATITUDE, .east = 180, .north = EDGE_LATITUDE};
}

/* With nine decimals, whatever the locale. */
static const char *spell_degrees(double degrees, char text[DEGREES_TEXT]) {
    enum { BILLION = 1000000000 };
    long long billionths = llrintl(fabsl(degrees) * BILLION);
    snprintf(text, DEGREES_TEXT, "%s%lld.%09lld", degrees < 0 ? "-" : "", billionths / BILLION,
             billionths % BILLION);
    return text;
}

static void describe_layer(const layer_rows_t *rows, const footprint_t *footprint, json_text_t *json) {
    static const char *const type_names[] = {[TILE_STRING] = "String",
                                             [TILE_BOOLEAN] = "Boolean",
                                             [TILE_WHOLE] = "Number",
                                             [TILE_REAL] = "Number"};
    const placements_t *placements = rows->placements;
    json_text_open(json, NULL, '{');
    json_text_string(json, "id", TILES_LAYER);
    json_text_string(json, "description", "");
    json_text_whole(json, "minzoom", footprint->first_level);
    json_text_whole(json, "maxzoom", placements->scene->page.zoom.last);
    json_text_open(json, "fields", '{');
    for (uint32_t field = 0; field < placements->fields; field++)
        json_text_string(json, placements->names[field], type_names[tile_value_kind(rows->types[field])]);
    json_text_close(json, '}');
    json_text_close(json, '}');
}

static void describe_stats(const tile_stats_t *stats, const footprint_t *footprint, json_text_t *json) {
    json_text_open(json, NULL, '{');
    json_text_string(json, "layer", TILES_LAYER);
    json_text_whole(json, "count", footprint->features);
    json_text_string(json, "geometry", "Point");
    tile_stats_write(stats, json);
    json_text_close(json, '}');
}

/* Without a label there is no layer. */
static void describe_layers(const tile_stats_t *stats, const footprint_t *footprint, json_text_t *json) {
    bool has_layer = footprint->features > 0;
    json_text_open(json, NULL, '{');
    json_text_open(json, "vector_layers", '[');
    if (has_layer) describe_layer(stats->rows, footprint, json);
    json_text_close(json, ']');
    json_text_open(json, "tilestats", '{');
    json_text_whole(json, "layerCount", has_layer);
    json_text_open(json, "layers", '[');
    if (has_layer) describe_stats(stats, footprint, json);
    json_text_close(json, ']');
    json_text_close(json, '}');
    json_text_close(json, '}');
}

bool tile_metadata_write(const tile_stats_t *stats, const tiles_module_t *module,
                         tiles_database_t *database) {
    const placements_t *placements = stats->rows->placements;
    zoom_t zoom = placements->scene->page.zoom;
    footprint_t footprint = find_footprint(placements->scene, placements->placed);
    char first[8], last[8], parts[4][DEGREES_TEXT], centre[sizeof parts], bounds[sizeof parts];
    snprintf(first, sizeof first, "%d", zoom.first);
    snprintf(last, sizeof last, "%d", zoom.last);
    snprintf(centre, sizeof centre, "%s,%s,%s",
             spell_degrees((footprint.west + footprint.east) / 2, parts[0]),
             spell_degrees((footprint.south + footprint.north) / 2, parts[1]), first);
    snprintf(bounds, sizeof bounds, "%s,%s,%s,%s", spell_degrees(footprint.west, parts[0]),
             spell_degrees(footprint.south, parts[1]), spell_degrees(footprint.east, parts[2]),
             spell_degrees(footprint.north, parts[3]));
    json_text_t json = {0};
    describe_layers(stats, &footprint, &json);
    const struct {
        const char *name, *value;
    } rows[] = {{"name", TILES_LAYER}, {"description", ""}, {"version", "2"},   {"minzoom", first},
                {"maxzoom", last},     {"center", centre},  {"bounds", bounds}, {"type", "overlay"},
                {"format", "pbf"},     {"scheme", "tms"},   {"json", json.text}};
    bool ok = !json.failed;
    for (size_t i = 0; ok && i < sizeof rows / sizeof *rows; i++)
        ok = module->add_metadata(database, rows[i].name, rows[i].value);
    free(json.text);
    return ok;
}
