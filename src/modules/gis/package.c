/* Writing placard's layer of a GeoPackage. */
#include "modules/gis/parts.h"

/* Its primary key tells it from a user's layer of that name. */
#define OWN_KEY "label_fid"

bool field_create(OGRLayerH layer, const char *name, int type) {
    static const int codes[] = {[-FIELD_TEXT] = OFTString << 8,
                                [-FIELD_WHOLE] = OFTInteger64 << 8,
                                [-FIELD_REAL] = OFTReal << 8,
                                [-FIELD_BOOLEAN] = OFTInteger << 8 | OFSTBoolean,
                                [-FIELD_JSON] = OFTString << 8 | OFSTJSON};
    int code = type < 0 ? codes[-type] : type;
    OGRFieldDefnH field = OGR_Fld_Create(name, (OGRFieldType)(code >> 8));
    OGR_Fld_SetSubType(field, (OGRFieldSubType)(code & 0xff));
    bool ok = OGR_L_CreateField(layer, field, TRUE) == OGRERR_NONE;
    OGR_Fld_Destroy(field);
    return ok;
}

static bool feature_create(OGRLayerH layer, const gis_writer_t *writer, const char *const *cells,
                           gis_path_t corners) {
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(layer));
    for (int i = 0; i < (int)writer->fields; i++) {
        if (!cells[i])
            OGR_F_SetFieldNull(feature, i);
        else if (writer->types[i] == FIELD_BOOLEAN)
            OGR_F_SetFieldInteger(feature, i, *cells[i] == 't');
        else
            OGR_F_SetFieldString(feature, i, cells[i]);
    }
    if (corners.vertices && writer->has_points) {
        OGRGeometryH point = OGR_G_CreateGeometry(wkbPoint);
        OGR_G_SetPoint_2D(point, 0, corners.xy[0], corners.xy[1]);
        OGR_F_SetGeometryDirectly(feature, point);
    } else if (corners.vertices) {
        OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing), polygon = OGR_G_CreateGeometry(wkbPolygon);
        OGR_G_SetPoints(ring, (int)corners.vertices, corners.xy, 2 * sizeof(double), corners.xy + 1,
                        2 * sizeof(double), NULL, 0);
        OGR_G_CloseRings(ring);
        OGR_G_AddGeometryDirectly(polygon, ring);
        OGR_F_SetGeometryDirectly(feature, polygon);
    }
    bool ok = OGR_L_CreateFeature(layer, feature) == OGRERR_NONE;
    OGR_F_Destroy(feature);
    return ok;
}

static bool write_layer(const call_t *call, const gis_writer_t *writer) {
    char *options[] = {"FID=" OWN_KEY, "GEOMETRY_NAME=" OWN_GEOMETRY, NULL};
    OGRSpatialReferenceH crs = writer->crs ? crs_parse(call, writer->crs)
                                           : OSRNewSpatialReference("LOCAL_CS[\"Undefined Cartesian SRS\"]");
    if (!crs) return false;
    OGRLayerH layer = GDALDatasetCreateLayer(call->dataset, OWN_LAYER, crs,
                                             writer->has_points ? wkbPoint : wkbPolygon, options);
    OSRRelease(crs);
    bool ok = layer != NULL;
    for (size_t i = 0; ok && i < writer->fields; i++)
        ok = field_create(layer, writer->names[i], writer->types[i]);
    for (size_t i = 0; ok && i < writer->features; i++) {
        const char *const *cells = NULL;
        gis_path_t corners = {0};
        if (!writer->feature(writer->user, i, &cells, &corners)) return false;
        ok = feature_create(layer, writer, cells, corners);
    }
    return ok || call_fail(call, "GDAL cannot write it");
}

/* The number of the layer that has placard's name, or -1. */
static int find_own_layer(GDALDatasetH dataset) {
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++)
        if (strcasecmp(OGR_L_GetName(GDALDatasetGetLayer(dataset, i)), OWN_LAYER) == 0) return i;
    return -1;
}

static bool replace_layer(const call_t *call, const gis_writer_t *writer) {
    GDALDatasetH dataset = call->dataset;
    if (GDALDatasetStartTransaction(dataset, FALSE) != OGRERR_NONE)
        return call_fail(call, "it cannot be changed");
    int old = find_own_layer(dataset);
    bool ok = old < 0 || GDALDatasetDeleteLayer(dataset, old) == OGRERR_NONE ||
              call_fail(call, "its layer \"" OWN_LAYER "\" cannot be replaced");
    ok = ok && write_layer(call, writer) && styles_replace(call, writer->style);
    if (!ok) {
        GDALDatasetRollbackTransaction(dataset);
        return false;
    }
    return GDALDatasetCommitTransaction(dataset) == OGRERR_NONE || call_fail(call, "it cannot be changed");
}

/* In memory, so that the library's own writer can replace the file atomically. */
bool gis_write_package(const gis_writer_t *writer, char *error) {
    call_t call;
    call_begin(&call, error);
    snprintf(call.memory_file, sizeof call.memory_file, "/vsimem/placard-%p.gpkg", (const void *)writer);
    GDALDriverH driver = GDALGetDriverByName("GPKG");
    call.dataset = driver ? GDALCreate(driver, call.memory_file, 0, 0, 0, GDT_Unknown, NULL) : NULL;
    bool ok = call.dataset ? replace_layer(&call, writer) : call_fail(&call, "GDAL cannot create it");
    return call_end(&call, ok && call_hand_over(&call, writer));
}

/* SQLite is asked, since GDAL lists neither several rasters nor tables that are not registered. */
static bool holds_more_than_labels(GDALDatasetH dataset, bool has_own_layer) {
    static const char other_tables[] =
        "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' "
        "AND name NOT GLOB 'rtree_" OWN_LAYER "_" OWN_GEOMETRY "*' "
        "AND name NOT IN ('" OWN_LAYER "', '" STYLE_TABLE "', 'gpkg_spatial_ref_sys', 'gpkg_contents', "
        "'gpkg_ogr_contents', 'gpkg_geometry_columns', 'gpkg_tile_matrix_set', 'gpkg_tile_matrix', "
        "'gpkg_extensions', 'gpkg_data_columns', 'gpkg_data_column_constraints')";
    static const char style_table[] = "SELECT name FROM sqlite_master WHERE name = '" STYLE_TABLE "'";
    static const char other_styles[] =
        "SELECT styleName FROM " STYLE_TABLE " WHERE styleName IS NOT '" OWN_STYLE "'";
    return !has_own_layer || database_finds_any(dataset, other_tables) ||
           (database_finds_any(dataset, style_table) && database_finds_any(dataset, other_styles));
}

bool gis_check_package(const char *path, bool alone, char *error) {
    call_t call;
    call_begin(&call, error);
    if (!call_open_package(&call, path, alone ? GDAL_OF_READONLY : GDAL_OF_UPDATE))
        return call_end(&call, false);
    GDALDatasetH dataset = call.dataset;
    int own = find_own_layer(dataset);
    if (own >= 0 && strcmp(OGR_L_GetFIDColumn(GDALDatasetGetLayer(dataset, own)), OWN_KEY) != 0)
        call_fail(&call,
                  "its layer \"" OWN_LAYER "\" is not from placard; rename that, or choose another file");
    else if (alone && holds_more_than_labels(dataset, own >= 0))
        call_fail(&call, "it has other layers, tables or styles, which cannot be kept in a gzipped file; "
                         "unzip it first");
    return call_end(&call, !*error);
}

/* SQLite's locks and journal keep the file sound, also while another program has it open. */
bool gis_update_package(const char *path, const gis_writer_t *writer, char *error) {
    call_t call;
    call_begin(&call, error);
    return call_end(&call, call_open_package(&call, path, GDAL_OF_UPDATE) && replace_layer(&call, writer));
}
