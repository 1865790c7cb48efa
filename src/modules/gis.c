#include "modules/gis.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <math.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/module.h"

/* The layer that placard writes. Its primary key tells it from a user's layer of that name. */
#define OWN_LAYER "labels"
#define OWN_KEY "label_fid"

/* The loader runs this once, under its own lock. */
__attribute__((constructor)) static void register_drivers(void) {
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALAllRegister();
    CPLPopErrorHandler();
}

static void begin(char *error) {
    *error = '\0';
    CPLPushErrorHandler(CPLQuietErrorHandler);
    CPLErrorReset();
}

static bool end(bool ok) {
    CPLPopErrorHandler();
    return ok;
}

static bool fail(char *error, const char *what) {
    const char *detail = CPLGetLastErrorMsg();
    snprintf(error, GIS_ERROR, "%.200s%s%.380s", what, *detail ? ": " : "", detail);
    return false;
}

static bool has_failed(char *error) {
    return CPLGetLastErrorType() >= CE_Failure && !fail(error, "it is damaged");
}

static GDALDatasetH open_with(const char *path, const char *const *drivers, unsigned access) {
    size_t length = strlen(path);
    char name[4200];
    snprintf(name, sizeof name, "%s%s%s",
             length > 3 && strcasecmp(path + length - 3, ".gz") == 0 ? "/vsigzip/" : "",
             *path == '/' ? "" : "./", path);
    CPLSetThreadLocalConfigOption("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
    return GDALOpenEx(name, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | access, drivers, NULL, NULL);
}

/* Only drivers for plain files, so that an input cannot point to other files or to servers. */
static GDALDatasetH open_file(const char *path, char *error) {
    static const char *const drivers[] = {"GeoJSON",    "GeoJSONSeq", "GPKG", "ESRI Shapefile",
                                          "FlatGeobuf", "CSV",        NULL};
    GDALDatasetH dataset = open_with(path, drivers, GDAL_OF_READONLY);
    if (!dataset) fail(error, "it cannot be read as GeoJSON, a GeoPackage or a Shapefile");
    CPLErrorReset();
    return dataset;
}

static OGRSpatialReferenceH parse_crs(const char *text, char *error) {
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    char code[32];
    snprintf(code, sizeof code, "EPSG:%.20s", text);
    if (strncasecmp(text, "http", 4) != 0 &&
        OSRSetFromUserInput(crs, text[strspn(text, "0123456789")] ? text : code) == OGRERR_NONE)
        return crs;
    OSRRelease(crs);
    snprintf(error, GIS_ERROR,
             "\"%.200s\" is not a known coordinate system; give one as EPSG:2056, or as a PROJ string", text);
    return NULL;
}

/* GeoPackages give layers without a coordinate system a stand-in. */
static OGRSpatialReferenceH crs_of(OGRLayerH layer) {
    OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(layer);
    const char *name = crs ? OSRGetName(crs) : NULL;
    return crs && (OSRIsLocal(crs) || (name && strncasecmp(name, "Undefined", 9) == 0)) ? NULL : crs;
}

static OGRLayerH choose_layer(GDALDatasetH dataset, const char *name, char *error) {
    OGRLayerH chosen = name ? GDALDatasetGetLayerByName(dataset, name) : NULL;
    int count = GDALDatasetGetLayerCount(dataset), suitable = 0;
    char names[400] = "";
    for (int i = 0; i < count; i++) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
        OGRwkbGeometryType type = wkbFlatten(OGR_L_GetGeomType(layer));
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", i ? ", " : "",
                 OGR_L_GetName(layer));
        if (name || (count > 1 && type != wkbPoint && type != wkbMultiPoint)) continue;
        chosen = layer;
        suitable++;
    }
    if (chosen && suitable <= 1) return chosen;
    snprintf(error, GIS_ERROR, "choose a layer with --layer; its layers are: %s", count ? names : "none");
    return NULL;
}

static bool read_header(OGRLayerH layer, const gis_reader_t *reader) {
    static const char *const format[] = {"FORMAT=WKT2_2018", NULL};
    OGRSpatialReferenceH crs = crs_of(layer);
    char *text = NULL;
    if (crs) OSRExportToWktEx(crs, &text, format);
    bool ok = reader->layer(reader->user, text, crs && OSRIsGeographic(crs));
    CPLFree(text);
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
    for (int i = 0; ok && i < OGR_FD_GetFieldCount(definition); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
        OGRFieldType type = OGR_Fld_GetType(field);
        bool plain = type == OFTInteger || type == OFTInteger64 || type == OFTReal || type == OFTString ||
                     type == OFTDate || type == OFTDateTime;
        ok = reader->field(reader->user, OGR_Fld_GetNameRef(field),
                           plain ? (int)type << 8 | (int)OGR_Fld_GetSubType(field) : FIELD_TEXT);
    }
    return ok;
}

static bool read_feature(OGRFeatureH feature, const gis_reader_t *reader) {
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature), inner = NULL;
    if (geometry && wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbMultiPoint &&
        OGR_G_GetGeometryCount(geometry) == 1)
        geometry = OGR_G_GetGeometryRef(geometry, 0);
    if (geometry && wkbFlatten(OGR_G_GetGeometryType(geometry)) != wkbPoint) {
        geometry = inner = OGR_G_PointOnSurface(geometry);
        CPLErrorReset();
    }
    bool located = geometry && !OGR_G_IsEmpty(geometry);
    bool ok = reader->feature(reader->user, OGR_F_GetFID(feature), located ? OGR_G_GetX(geometry, 0) : NAN,
                              located ? OGR_G_GetY(geometry, 0) : NAN, inner != NULL);
    OGR_G_DestroyGeometry(inner);
    for (int i = 0; ok && i < OGR_F_GetFieldCount(feature); i++) {
        bool real = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, i)) == OFTReal &&
                    OGR_F_IsFieldSetAndNotNull(feature, i);
        ok = real ? reader->real(reader->user, OGR_F_GetFieldAsDouble(feature, i))
                  : reader->text(reader->user, OGR_F_GetFieldAsString(feature, i));
    }
    return ok;
}

static bool read_points(const char *path, const char *name, const gis_reader_t *reader, char *error) {
    begin(error);
    GDALDatasetH dataset = open_file(path, error);
    OGRLayerH layer = dataset ? choose_layer(dataset, name, error) : NULL;
    bool ok = layer && read_header(layer, reader);
    CPLErrorReset();
    for (OGRFeatureH feature = NULL; ok && (feature = OGR_L_GetNextFeature(layer));) {
        ok = !has_failed(error) && read_feature(feature, reader);
        OGR_F_Destroy(feature);
    }
    ok = ok && !has_failed(error);
    if (dataset) GDALClose(dataset);
    return end(ok);
}

static bool pass_path(OGRGeometryH geometry, shape_kind_t kind, gis_shape_fn *shape, void *user) {
    size_t count = OGR_G_IsEmpty(geometry) ? 0 : (size_t)OGR_G_GetPointCount(geometry);
    double *xy = malloc((2 * count + 2) * sizeof *xy);
    if (xy && count) OGR_G_GetPoints(geometry, xy, 2 * sizeof *xy, xy + 1, 2 * sizeof *xy, NULL, 0);
    bool ok = xy && (!count || shape(user, kind, xy, count));
    free(xy);
    return ok;
}

static bool pass_geometry(OGRGeometryH geometry, gis_shape_fn *shape, void *user) {
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbPoint || type == wkbLineString)
        return pass_path(geometry, type == wkbPoint ? SHAPE_POINT : SHAPE_LINE, shape, user);
    bool ok = true;
    for (int i = 0; ok && i < OGR_G_GetGeometryCount(geometry); i++) {
        OGRGeometryH part = OGR_G_GetGeometryRef(geometry, i);
        ok = type == wkbPolygon || type == wkbTriangle
                 ? pass_path(part, i ? SHAPE_HOLE : SHAPE_SHELL, shape, user)
                 : pass_geometry(part, shape, user);
    }
    return ok;
}

static bool read_layer_shapes(OGRLayerH layer, OGRSpatialReferenceH target, gis_shape_fn *shape, void *user,
                              char *error) {
    OGRSpatialReferenceH own = crs_of(layer);
    bool moves = own && target && !OSRIsSame(own, target);
    OGRCoordinateTransformationH transform = moves ? OCTNewCoordinateTransformation(own, target) : NULL;
    bool ok = !moves || transform || fail(error, "its coordinates cannot be turned into the input's");
    for (OGRFeatureH feature = NULL; ok && (feature = OGR_L_GetNextFeature(layer));) {
        OGRGeometryH geometry = OGR_F_GetGeometryRef(feature),
                     straight = geometry ? OGR_G_GetLinearGeometry(geometry, 0, NULL) : NULL;
        if (straight && transform && OGR_G_Transform(straight, transform) != OGRERR_NONE)
            ok = fail(error, "a shape lies outside the input's coordinate system");
        ok = ok && (!straight || pass_geometry(straight, shape, user));
        OGR_G_DestroyGeometry(straight);
        OGR_F_Destroy(feature);
    }
    OCTDestroyCoordinateTransformation(transform);
    return ok && !has_failed(error);
}

static bool read_shapes(const char *path, const char *crs, gis_shape_fn *shape, void *user, char *error) {
    begin(error);
    OGRSpatialReferenceH target = crs ? parse_crs(crs, error) : NULL;
    GDALDatasetH dataset = !crs || target ? open_file(path, error) : NULL;
    bool ok = dataset != NULL;
    for (int i = 0; ok && i < GDALDatasetGetLayerCount(dataset); i++)
        ok = read_layer_shapes(GDALDatasetGetLayer(dataset, i), target, shape, user, error);
    if (dataset) GDALClose(dataset);
    OSRRelease(target);
    return end(ok);
}

static bool create_field(OGRLayerH layer, const char *name, int type) {
    OGRFieldDefnH field = OGR_Fld_Create(name, type >= 0             ? (OGRFieldType)(type >> 8)
                                               : type == FIELD_WHOLE ? OFTInteger64
                                               : type == FIELD_REAL  ? OFTReal
                                                                     : OFTString);
    if (type >= 0) OGR_Fld_SetSubType(field, (OGRFieldSubType)(type & 0xff));
    bool ok = OGR_L_CreateField(layer, field, TRUE) == OGRERR_NONE;
    OGR_Fld_Destroy(field);
    return ok;
}

static bool write_feature(OGRLayerH layer, size_t fields, const char *const *cells, const double *corners) {
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(layer));
    for (int i = 0; i < (int)fields; i++) {
        if (*cells[i])
            OGR_F_SetFieldString(feature, i, cells[i]);
        else
            OGR_F_SetFieldNull(feature, i);
    }
    if (corners) {
        OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing), polygon = OGR_G_CreateGeometry(wkbPolygon);
        for (size_t i = 0; i < 5; i++) OGR_G_AddPoint_2D(ring, corners[i % 4 * 2], corners[i % 4 * 2 + 1]);
        OGR_G_AddGeometryDirectly(polygon, ring);
        OGR_F_SetGeometryDirectly(feature, polygon);
    }
    bool ok = OGR_L_CreateFeature(layer, feature) == OGRERR_NONE;
    OGR_F_Destroy(feature);
    return ok;
}

static bool is_package(const gis_writer_t *writer) {
    return strcmp(writer->driver, "GPKG") == 0;
}

static bool write_layer(GDALDatasetH dataset, const gis_writer_t *writer, char *error) {
    char *options[] = {"FID=" OWN_KEY, "GEOMETRY_NAME=label_box", NULL};
    OGRSpatialReferenceH crs = writer->crs ? parse_crs(writer->crs, error)
                                           : OSRNewSpatialReference("LOCAL_CS[\"Undefined Cartesian SRS\"]");
    if (!crs) return false;
    OGRLayerH layer =
        GDALDatasetCreateLayer(dataset, OWN_LAYER, crs, wkbPolygon, is_package(writer) ? options : NULL);
    OSRRelease(crs);
    bool ok = layer != NULL;
    for (size_t i = 0; ok && i < writer->fields; i++)
        ok = create_field(layer, writer->names[i], writer->types[i]);
    for (size_t i = 0; ok && i < writer->features; i++) {
        const char *const *cells = NULL;
        const double *corners = NULL;
        if (!writer->feature(writer->user, i, &cells, &corners)) return false;
        ok = write_feature(layer, writer->fields, cells, corners);
    }
    return ok || fail(error, "GDAL cannot write it");
}

/* The number of the layer that has placard's name, or -1. */
static int find_own_layer(GDALDatasetH dataset) {
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++)
        if (strcasecmp(OGR_L_GetName(GDALDatasetGetLayer(dataset, i)), OWN_LAYER) == 0) return i;
    return -1;
}

static bool replace_layer(GDALDatasetH dataset, const gis_writer_t *writer, char *error) {
    if (GDALDatasetStartTransaction(dataset, FALSE) != OGRERR_NONE)
        return fail(error, "it cannot be changed");
    int old = find_own_layer(dataset);
    bool ok = old < 0 || GDALDatasetDeleteLayer(dataset, old) == OGRERR_NONE ||
              fail(error, "its layer \"" OWN_LAYER "\" cannot be replaced");
    ok = ok && write_layer(dataset, writer, error);
    if (!ok) {
        GDALDatasetRollbackTransaction(dataset);
        return false;
    }
    return GDALDatasetCommitTransaction(dataset) == OGRERR_NONE || fail(error, "it cannot be changed");
}

/* In memory, so that the library's own writer can replace the file atomically. */
static bool write_file(const gis_writer_t *writer, char *error) {
    begin(error);
    char name[80];
    snprintf(name, sizeof name, "/vsimem/placard-%p.%s", (const void *)writer,
             is_package(writer) ? "gpkg" : "geojson");
    CPLSetThreadLocalConfigOption("OGR_CURRENT_DATE",
                                  "2000-01-01T00:00:00.000Z"); /* the same run gives the same bytes */
    GDALDriverH driver = GDALGetDriverByName(writer->driver);
    GDALDatasetH dataset = driver ? GDALCreate(driver, name, 0, 0, 0, GDT_Unknown, NULL) : NULL;
    bool ok = dataset ? (is_package(writer) ? replace_layer : write_layer)(dataset, writer, error)
                      : fail(error, "GDAL cannot create it");
    if (dataset) GDALClose(dataset);
    vsi_l_offset size = 0;
    const GByte *bytes = ok ? VSIGetMemFileBuffer(name, &size, FALSE) : NULL;
    if (bytes) writer->bytes(writer->user, bytes, (size_t)size);
    VSIUnlink(name);
    CPLSetThreadLocalConfigOption("OGR_CURRENT_DATE", NULL);
    return end(bytes != NULL);
}

/* With rasters too, or one that has only those would not open. */
static GDALDatasetH open_package(const char *path, unsigned access, char *error) {
    static const char *const drivers[] = {"GPKG", NULL};
    GDALDatasetH dataset = open_with(path, drivers, access | GDAL_OF_RASTER);
    if (!dataset) fail(error, "it is left as it is, since it does not open as a GeoPackage");
    CPLErrorReset();
    return dataset;
}

static bool check_package(const char *path, bool alone, char *error) {
    begin(error);
    GDALDatasetH dataset = open_package(path, alone ? GDAL_OF_READONLY : GDAL_OF_UPDATE, error);
    if (!dataset) return end(false);
    int own = find_own_layer(dataset);
    bool others = own < 0 || GDALDatasetGetLayerCount(dataset) > 1 || GDALGetRasterCount(dataset) > 0;
    if (own >= 0 && strcmp(OGR_L_GetFIDColumn(GDALDatasetGetLayer(dataset, own)), OWN_KEY) != 0)
        fail(error, "its layer \"" OWN_LAYER "\" is not from placard; rename that, or choose another file");
    else if (alone && others)
        fail(error, "it has other layers, which cannot be kept in a gzipped file; unzip it first");
    GDALClose(dataset);
    return end(!*error);
}

/* SQLite's locks and journal keep the file sound, also while another program has it open. */
static bool update_package(const char *path, const gis_writer_t *writer, char *error) {
    begin(error);
    GDALDatasetH dataset = open_package(path, GDAL_OF_UPDATE, error);
    if (!dataset) return end(false);
    bool ok = replace_layer(dataset, writer, error);
    GDALClose(dataset);
    return end(ok);
}

static void close_transform(void *transform) {
    OGRCoordinateTransformationH *ways = transform;
    for (int i = 0; ways && i < 2; i++) OCTDestroyCoordinateTransformation(ways[i]);
    free(ways);
}

static void *open_transform(const char *from, const char *to, char *error) {
    begin(error);
    OGRSpatialReferenceH source = parse_crs(from, error), target = source ? parse_crs(to, error) : NULL;
    OGRCoordinateTransformationH *ways = target ? calloc(2, sizeof *ways) : NULL;
    if (ways && !((ways[0] = OCTNewCoordinateTransformation(source, target)) &&
                  (ways[1] = OCTNewCoordinateTransformation(target, source)))) {
        fail(error, "the input's coordinates cannot be turned into that system");
        close_transform(ways);
        ways = NULL;
    }
    OSRRelease(source);
    OSRRelease(target);
    end(true);
    return ways;
}

static void transform_point(void *transform, bool inverse, double *x, double *y) {
    CPLPushErrorHandler(CPLQuietErrorHandler);
    if (!OCTTransform(((OGRCoordinateTransformationH *)transform)[inverse], 1, x, y, NULL) ||
        !isfinite(*x + *y))
        *x = *y = NAN;
    CPLPopErrorHandler();
}

MODULE_EXPORT const gis_module_t placard_module = {PLACARD_VERSION, read_points,     read_shapes,
                                                   write_file,      check_package,   update_package,
                                                   open_transform,  transform_point, close_transform};
