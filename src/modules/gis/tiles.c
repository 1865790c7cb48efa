/* Vector tiles. GDAL knows a first level only for a whole layer, so each level gets a layer, and all go by
 * one name. */
#include <cpl_string.h>

#include "modules/gis/parts.h"

enum { MOST_LEVELS = 32 };
#define LAST_LATITUDE 85.051128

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
    OGRSpatialReferenceH crs = crs_parse(call, writer->crs);
    OGRLayerH layer = crs ? GDALDatasetCreateLayer(call->dataset, name, crs, wkbPoint, options) : NULL;
    if (crs) OSRRelease(crs);
    CSLDestroy(options);
    for (size_t i = 0; layer && i < writer->fields; i++)
        if (!field_create(layer, writer->names[i], writer->types[i])) return NULL;
    return layer;
}

/* A point on the world's very edge would fall off its tile. */
static double within(double degrees, double edge) {
    return fmax(-edge + 1e-9, fmin(degrees, edge - 1e-9));
}

static bool write_features(const call_t *call, const gis_writer_t *writer, const gis_tiling_t *tiling) {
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
        const double place[] = {within(point.xy[0], 180), within(point.xy[1], LAST_LATITUDE)};
        if (!feature_create(layers[strtol(cells[tiling->level_field], NULL, 10)], writer, cells,
                            (gis_path_t){place, 1}))
            return call_fail(call, "GDAL cannot write it");
    }
    return true;
}

bool gis_write_tiles(const gis_writer_t *writer, const gis_tiling_t *tiling, char *error) {
    call_t call;
    call_begin(&call, error);
    snprintf(call.memory_file, sizeof call.memory_file, "/vsimem/placard-%p.mbtiles", (const void *)writer);
    bool ok = create_dataset(&call, tiling) && write_features(&call, writer, tiling);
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
