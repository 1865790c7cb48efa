/* A layer's features, each as a point and its cells. */
#include "modules/gis/kml_data.h"
#include "modules/gis/parts.h"

/* Points come before other shapes, and an empty layer is last. A track has a name, and its points have none.
 */
static int merit_of(const call_t *call, OGRLayerH layer) {
    OGRwkbGeometryType type = wkbFlatten(OGR_L_GetGeomType(layer));
    if (OGR_L_GetFeatureCount(layer, TRUE) == 0) return 1;
    if (call_has_driver(call, "GPX") && strcmp(OGR_L_GetName(layer), "waypoints") == 0) return 5;
    if (call_has_driver(call, "GPX") && strcmp(OGR_L_GetName(layer), "track_points") == 0) return 2;
    return type == wkbPoint || type == wkbMultiPoint ? 4 : type == wkbNone ? 2 : 3;
}

/* The layers of a KML file are only its folders, so all are taken. They run from `*first` to before `*end`.
 */
static bool layers_choose(const call_t *call, const char *name, int *first, int *end) {
    int count = GDALDatasetGetLayerCount(call->dataset), best = 0, equals = 0;
    char names[400] = "";
    *first = 0;
    *end = count;
    if (!name && (count == 1 || (count && call_has_driver(call, "KML")))) return true;
    for (int i = 0; i < count; i++) {
        OGRLayerH layer = GDALDatasetGetLayer(call->dataset, i);
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", i ? ", " : "",
                 OGR_L_GetName(layer));
        int merit = name ? layer == GDALDatasetGetLayerByName(call->dataset, name) : merit_of(call, layer);
        equals = merit > best ? 1 : equals + (merit == best);
        if (merit > best) *first = i;
        best = merit > best ? merit : best;
    }
    *end = *first + 1;
    if (best && equals == 1) return true;
    snprintf(call->error, GIS_ERROR, "choose a layer with --layer; its layers are: %s",
             count ? names : "none");
    return false;
}

static int type_of(OGRFieldDefnH field) {
    OGRFieldType type = OGR_Fld_GetType(field);
    if (OGR_Fld_GetSubType(field) == OFSTBoolean && type == OFTInteger) return FIELD_BOOLEAN;
    if (OGR_Fld_GetSubType(field) == OFSTNone && type == OFTReal) return FIELD_REAL;
    bool plain = type == OFTInteger || type == OFTInteger64 || type == OFTReal || type == OFTString ||
                 type == OFTDate || type == OFTDateTime;
    return plain ? (int)type << 8 | (int)OGR_Fld_GetSubType(field) : FIELD_TEXT;
}

static bool read_header(const call_t *call, OGRLayerH layer, const gis_file_t *file, const kml_data_t *kml,
                        const gis_reader_t *reader) {
    static const char *const format[] = {"FORMAT=WKT2_2018", NULL};
    OGRSpatialReferenceH crs = crs_of(layer);
    char *text = NULL;
    if (crs) OSRExportToWktEx(crs, &text, format);
    bool ok = reader->layer(reader->user,
                            &(gis_layer_t){text, OGR_L_GetFIDColumn(layer), crs && OSRIsGeographic(crs),
                                           OGR_L_GetGeomType(layer) != wkbNone,
                                           file->raw_text && call_has_driver(call, "ESRI Shapefile"),
                                           call->fetch_refused, kml->left_out});
    CPLFree(text);
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
    for (int i = 0; ok && i < OGR_FD_GetFieldCount(definition); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
        ok = reader->field(reader->user, OGR_Fld_GetNameRef(field), type_of(field));
    }
    return ok && kml_data_read_fields(kml, reader);
}

/* Coordinates that could be degrees are taken for such: among the parts of one feature, that costs nothing if
 * they are not. */
static double size_of(OGRGeometryH part) {
    OGREnvelope box;
    OGR_G_GetEnvelope(part, &box);
    bool degrees = box.MinY >= -90 && box.MaxY <= 90 && box.MinX >= -360 && box.MaxX <= 360;
    if (OGR_G_GetDimension(part) < 2) return OGR_G_GetDimension(part) ? OGR_G_Length(part) : 0;
    return OGR_G_Area(part) * (degrees ? cos((box.MinY + box.MaxY) * M_PI / 360) : 1);
}

static OGRGeometryH largest_part(OGRGeometryH geometry) {
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (!OGR_GT_IsSubClassOf(type, wkbGeometryCollection)) return geometry;
    if (OGR_G_GetDimension(geometry) == 0 && OGR_G_GetGeometryCount(geometry) > 1) return geometry;
    OGRGeometryH largest = NULL;
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++) {
        OGRGeometryH part = largest_part(OGR_G_GetGeometryRef(geometry, i));
        if (OGR_G_GetDimension(part) == OGR_G_GetDimension(geometry) &&
            (!largest || size_of(part) > size_of(largest)))
            largest = part;
    }
    return largest ? largest : geometry;
}

/* Returns whether the geometry is more than a point. */
static bool locate(OGRGeometryH geometry, double *x, double *y) {
    OGRGeometryH inner = NULL;
    if (geometry) geometry = largest_part(geometry);
    if (geometry && wkbFlatten(OGR_G_GetGeometryType(geometry)) != wkbPoint)
        geometry = inner = OGR_G_PointOnSurface(geometry);
    bool located = geometry && !OGR_G_IsEmpty(geometry);
    *x = located ? OGR_G_GetX(geometry, 0) : NAN;
    *y = located ? OGR_G_GetY(geometry, 0) : NAN;
    OGR_G_DestroyGeometry(inner);
    CPLErrorReset();
    return inner != NULL;
}

OGRGeometryH geometry_parse(const char *text) {
    OGRGeometryH geometry = NULL;
    if (*text == '{') return OGR_G_CreateGeometryFromJson(text);
    char *rest =
        (char *)(strncasecmp(text, "SRID=", 5) == 0 && strchr(text, ';') ? strchr(text, ';') + 1 : text);
    OGR_G_CreateFromWkt(&rest, NULL, &geometry);
    return geometry;
}

bool gis_find_point(const char *text, double *x, double *y) {
    call_t call;
    call_begin(&call, (char[GIS_ERROR]){0});
    OGRGeometryH geometry = geometry_parse(text);
    locate(geometry, x, y);
    OGR_G_DestroyGeometry(geometry);
    return call_end(&call, geometry != NULL);
}

/* As ISO 8601 has it, which GDAL's own text does not. Its zones count quarters of an hour from 100. */
static void format_moment(OGRFeatureH feature, int field, OGRFieldType type, char *text, size_t size) {
    int year = 0, month = 0, day = 0, hour = 0, minute = 0, zone = 0;
    float second = 0;
    OGR_F_GetFieldAsDateTimeEx(feature, field, &year, &month, &day, &hour, &minute, &second, &zone);
    int milliseconds = (int)lroundf(second * 1000), offset = 15 * abs(zone - 100);
    size_t length = (size_t)snprintf(text, size, "%04d-%02d-%02d", year, month, day);
    if (type == OFTDate) return;
    length +=
        (size_t)snprintf(text + length, size - length, "T%02d:%02d:%02d", hour, minute, milliseconds / 1000);
    if (milliseconds % 1000)
        length += (size_t)snprintf(text + length, size - length, ".%03d", milliseconds % 1000);
    if (zone > 1)
        snprintf(text + length, size - length, offset ? "%c%02d:%02d" : "Z", zone < 100 ? '-' : '+',
                 offset / 60, offset % 60);
}

static bool read_cell(OGRFeatureH feature, int i, const gis_reader_t *reader) {
    OGRFieldDefnH field = OGR_F_GetFieldDefnRef(feature, i);
    OGRFieldType type = OGR_Fld_GetType(field);
    if (!OGR_F_IsFieldSetAndNotNull(feature, i)) return reader->cell(reader->user, "", CELL_NULL);
    if (type == OFTReal) return reader->real(reader->user, OGR_F_GetFieldAsDouble(feature, i));
    if (type_of(field) == FIELD_BOOLEAN)
        return reader->cell(reader->user, OGR_F_GetFieldAsInteger(feature, i) ? "true" : "false",
                            CELL_LITERAL);
    if (type == OFTDate || type == OFTDateTime) {
        char moment[128];
        format_moment(feature, i, type, moment, sizeof moment);
        return reader->cell(reader->user, moment, CELL_TEXT);
    }
    bool literal = type == OFTInteger || type == OFTInteger64 || OGR_Fld_GetSubType(field) == OFSTJSON;
    return reader->cell(reader->user, OGR_F_GetFieldAsString(feature, i), literal ? CELL_LITERAL : CELL_TEXT);
}

static bool is_shape(OGRGeometryH geometry) {
    return geometry && !OGR_G_IsEmpty(geometry) && wkbFlatten(OGR_G_GetGeometryType(geometry)) != wkbPoint;
}

static bool pass_geometry(OGRGeometryH geometry, const gis_reader_t *reader) {
    size_t size = (size_t)OGR_G_WkbSize(geometry);
    unsigned char *bytes = malloc(size);
    bool ok = bytes && OGR_G_ExportToIsoWkb(geometry, wkbNDR, bytes) == OGRERR_NONE &&
              reader->geometry(reader->user, (const char *)bytes, size);
    free(bytes);
    return ok;
}

/* `numbered` is false where several layers would give the same ids. */
static bool read_features(const call_t *call, OGRLayerH layer, bool numbered, kml_data_t *kml,
                          const gis_reader_t *reader) {
    bool ok = true;
    OGR_L_ResetReading(layer);
    CPLErrorReset();
    for (OGRFeatureH feature = NULL; ok && (feature = OGR_L_GetNextFeature(layer));) {
        double x = 0, y = 0;
        ok = !call_has_failed(call);
        OGRGeometryH geometry = kml_data_select(kml, feature) ? OGR_F_GetGeometryRef(feature) : NULL;
        bool crosses = date_line_cross(call, geometry);
        bool passed = reader->geometry && is_shape(geometry);
        if (ok && passed) ok = pass_geometry(geometry, reader);
        bool derived = locate(passed ? NULL : geometry, &x, &y);
        if (crosses) x = remainder(x, 360);
        if (ok) ok = reader->feature(reader->user, numbered ? OGR_F_GetFID(feature) : -1, x, y, derived);
        for (int i = 0; ok && i < OGR_F_GetFieldCount(feature); i++) ok = read_cell(feature, i, reader);
        if (ok) ok = kml_data_read_cells(kml, reader);
        OGR_F_Destroy(feature);
    }
    return ok && !call_has_failed(call);
}

bool gis_read_points(const gis_file_t *file, const gis_reader_t *reader, char *error) {
    call_t call;
    call_begin(&call, error);
    gis_file_t opened = *file;
    kml_data_t kml = {0};
    kml_data_open(&kml, &opened);
    int first = 0, end = 0;
    bool ok = call_open(&call, &opened) && layers_choose(&call, file->layer, &first, &end);
    if (ok) ok = read_header(&call, GDALDatasetGetLayer(call.dataset, first), &opened, &kml, reader);
    for (int i = first; ok && i < end; i++)
        ok = read_features(&call, GDALDatasetGetLayer(call.dataset, i), end == first + 1, &kml, reader);
    ok = call_end(&call, ok);
    kml_data_close(&kml);
    return ok;
}
