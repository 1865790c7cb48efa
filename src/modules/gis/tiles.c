/* Vector tiles. GDAL knows a first level only for a whole layer, so each level gets a layer, and all go by
 * one name. */
#include <cpl_string.h>

#include "modules/gis/parts.h"

enum { MOST_LEVELS = 32, TILE_UNITS = 4096 };
#define EARTH_RADIUS 6378137.0
#define EDGE_LATITUDE 85.0511287

/* In degrees. */
typedef struct {
    double west, south, east, north;
} bounds_t;

/* Takes over `options`. */
static char **with_levels(char **options, int first, int last) {
    options = CSLSetNameValue(options, "NAME", OWN_LAYER);
    options = CSLSetNameValue(options, "MINZOOM", CPLSPrintf("%d", first));
    return CSLSetNameValue(options, "MAXZOOM", CPLSPrintf("%d", last));
}

/* GDAL would drop labels from a tile that it finds too large. */
static bool create_dataset(call_t *call, const gis_tiling_t *tiling) {
    char **options = with_levels(NULL, tiling->first, tiling->last);
    options = CSLSetNameValue(options, "MAX_SIZE", "2000000000");
    options = CSLSetNameValue(options, "MAX_FEATURES", "2000000000");
    GDALDriverH driver = GDALGetDriverByName("MBTiles");
    call->dataset = driver ? GDALCreate(driver, call->memory_file, 0, 0, 0, GDT_Unknown, options) : NULL;
    CSLDestroy(options);
    return call->dataset || call_fail(call, "GDAL cannot create it");
}

static OGRLayerH create_layer(const call_t *call, const gis_writer_t *writer, int first, int last) {
    char name[32], **options = with_levels(NULL, first, last);
    snprintf(name, sizeof name, "from_%d", first);
    OGRSpatialReferenceH crs = crs_parse(call, "EPSG:3857");
    OGRLayerH layer = crs ? GDALDatasetCreateLayer(call->dataset, name, crs, wkbPoint, options) : NULL;
    if (crs) OSRRelease(crs);
    CSLDestroy(options);
    for (size_t i = 0; layer && i < writer->fields; i++)
        if (!field_create(layer, writer->names[i], writer->types[i])) return NULL;
    return layer;
}

/* The degrees of longitude to which a level's tiles round. */
static double unit_at(int level) {
    return ldexp(360.0 / TILE_UNITS, -level);
}

static bool write_point(OGRLayerH layer, const gis_writer_t *writer, const char *const *cells,
                        double longitude, double latitude) {
    const double metres[] = {EARTH_RADIUS * longitude * M_PI / 180,
                             EARTH_RADIUS * asinh(tan(latitude * M_PI / 180))};
    return feature_create(layer, writer, cells, (gis_path_t){metres, 1});
}

/* MapLibre leaves a label on a tile's east edge to the next tile. At the date line that is the first of the
 * row, which so gets a copy. */
static bool write_label(OGRLayerH layer, int level, const gis_writer_t *writer, const char *const *cells,
                        const double *place) {
    if (!write_point(layer, writer, cells, place[0], place[1])) return false;
    return place[0] < 180 - unit_at(level) || write_point(layer, writer, cells, place[0] - 360, place[1]);
}

/* MapLibre asks only for tiles that overlap the bounds, so they reach as far as a point may be rounded. */
static void widen_bounds(bounds_t *bounds, const double *place, int level) {
    double unit = unit_at(level);
    bool is_on_date_line = fabs(place[0]) >= 180 - unit;
    bounds->west = is_on_date_line ? -180 : fmin(bounds->west, place[0] - unit);
    bounds->east = is_on_date_line ? 180 : fmax(bounds->east, place[0] + unit);
    bounds->south = fmin(bounds->south, fmax(place[1] - unit, -EDGE_LATITUDE));
    bounds->north = fmax(bounds->north, fmin(place[1] + unit, EDGE_LATITUDE));
}

static bool write_features(const call_t *call, const gis_writer_t *writer, const gis_tiling_t *tiling,
                           bounds_t *bounds) {
    OGRLayerH layers[MOST_LEVELS] = {0};
    for (int level = tiling->first; level <= tiling->last; level++) {
        layers[level] = create_layer(call, writer, level, tiling->last);
        if (!layers[level]) return call_fail(call, "GDAL cannot write it");
    }
    for (size_t i = 0; i < writer->features; i++) {
        const char *const *cells = NULL;
        gis_path_t point = {0};
        if (!writer->feature(writer->user, i, &cells, &point)) return false;
        if (!point.vertices) continue;
        int level = (int)strtol(cells[tiling->level_field], NULL, 10);
        if (!write_label(layers[level], level, writer, cells, point.xy))
            return call_fail(call, "GDAL cannot write it");
        widen_bounds(bounds, point.xy, level);
    }
    return true;
}

static bool execute(const call_t *call, const char *statement) {
    CPLErrorReset();
    GDALDatasetReleaseResultSet(call->dataset, GDALDatasetExecuteSQL(call->dataset, statement, NULL, NULL));
    return CPLGetLastErrorType() < CE_Failure || call_fail(call, "GDAL cannot write it");
}

/* GDAL also makes the tiles beyond the world's edge whose margins hold a point. Its bounds end at 85 degrees,
 * and are infinite if there is no point. */
static bool correct_tiles(call_t *call, bounds_t bounds, int first_level) {
    static const char outside[] = "DELETE FROM tiles WHERE min(tile_column, tile_row) < 0 OR "
                                  "max(tile_column, tile_row) >= 1 << zoom_level";
    if (bounds.west > bounds.east) bounds = (bounds_t){-180, -EDGE_LATITUDE, 180, EDGE_LATITUDE};
    char set_bounds[160], set_centre[160];
    CPLsnprintf(set_bounds, sizeof set_bounds,
                "UPDATE metadata SET value = '%.9f,%.9f,%.9f,%.9f' WHERE name = 'bounds'", bounds.west,
                bounds.south, bounds.east, bounds.north);
    CPLsnprintf(set_centre, sizeof set_centre,
                "UPDATE metadata SET value = '%.9f,%.9f,%d' WHERE name = 'center'",
                (bounds.west + bounds.east) / 2, (bounds.south + bounds.north) / 2, first_level);
    if (!call_complete(call)) return false;
    call->dataset = database_open(call->memory_file, GDAL_OF_UPDATE);
    if (!call->dataset) return call_fail(call, "GDAL cannot write it");
    return execute(call, outside) && execute(call, set_bounds) && execute(call, set_centre);
}

bool gis_write_tiles(const gis_writer_t *writer, const gis_tiling_t *tiling, char *error) {
    call_t call;
    call_begin(&call, error);
    snprintf(call.memory_file, sizeof call.memory_file, "/vsimem/placard-%p.mbtiles", (const void *)writer);
    bounds_t bounds = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    bool ok = create_dataset(&call, tiling) && write_features(&call, writer, tiling, &bounds) &&
              correct_tiles(&call, bounds, tiling->first);
    return call_end(&call, ok && call_hand_over(&call, writer));
}

static bool holds_only_labels(GDALDatasetH database) {
    static const char other_tables[] = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND "
                                       "name NOT GLOB 'sqlite_*' AND name NOT IN ('tiles', 'metadata')";
    static const char rasters[] = "SELECT name FROM metadata WHERE name = 'format' AND value != 'pbf'";
    static const char other_layers[] =
        "SELECT key FROM json_each((SELECT value FROM metadata WHERE name = 'json'), '$.vector_layers') "
        "WHERE json_extract(value, '$.id') != '" OWN_LAYER
        "' OR json_extract(value, '$.fields.anchor') IS NULL";
    static const char no_layers[] =
        "SELECT 1 WHERE NOT EXISTS (SELECT name FROM metadata WHERE name = 'json')";
    return !database_finds_any(database, other_tables) && !database_finds_any(database, rasters) &&
           !database_finds_any(database, other_layers) && !database_finds_any(database, no_layers);
}

bool gis_check_tiles(const char *path, char *error) {
    call_t call;
    call_begin(&call, error);
    bool own = call_open_database(&call, path) && holds_only_labels(call.dataset);
    CPLErrorReset();
    return call_end(&call,
                    own || call_fail(&call, "it holds more than placard's labels, and is left as it is; "
                                            "remove it, or choose another file"));
}
