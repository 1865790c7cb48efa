/* A layer's features, each as a point and its cells. */
#include "modules/gis/kml_data.h"
#include "modules/gis/parts.h"
#include "modules/gis/taken_layers.h"

typedef struct {
    call_t call;
    gis_file_t file;
    kml_data_t kml;
    taken_layers_t taken;
    const gis_reader_t *reader;
    OGRCoordinateTransformationH transform; /* of the layer that is being read; may be NULL */
} file_reading_t;

static bool is_merged(const file_reading_t *reading) {
    return reading->taken.count > 1 && !call_has_driver(&reading->call, "KML");
}

static bool read_header(const file_reading_t *reading) {
    static const char *const format[] = {"FORMAT=WKT2_2018", NULL};
    const gis_reader_t *reader = reading->reader;
    const taken_layers_t *taken = &reading->taken;
    OGRLayerH first = taken->layers[0];
    OGRSpatialReferenceH crs = crs_of(first);
    char *text = NULL;
    if (crs) OSRExportToWktEx(crs, &text, format);
    gis_layer_t layer = {.crs = text,
                         .key = OGR_L_GetFIDColumn(first),
                         .geographic = crs && OSRIsGeographic(crs),
                         .has_geometry = OGR_L_GetGeomType(first) != wkbNone,
                         .is_raw =
                             reading->file.raw_text && call_has_driver(&reading->call, "ESRI Shapefile"),
                         .crs_is_link = reading->call.fetch_refused,
                         .lacks_data = reading->kml.left_out,
                         .is_merged = is_merged(reading)};
    bool ok = reader->layer(reader->user, &layer);
    CPLFree(text);
    for (int i = 0; ok && i < taken->field_count; i++)
        ok = reader->field(reader->user, taken->fields[i].name, taken->fields[i].type);
    if (ok && layer.is_merged) ok = reader->field(reader->user, SOURCE_LAYER, FIELD_TEXT);
    return ok && kml_data_read_fields(&reading->kml, reader);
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
    if (i < 0 || !OGR_F_IsFieldSetAndNotNull(feature, i)) return reader->cell(reader->user, "", CELL_NULL);
    OGRFieldDefnH field = OGR_F_GetFieldDefnRef(feature, i);
    OGRFieldType type = OGR_Fld_GetType(field);
    if (type == OFTReal) return reader->real(reader->user, OGR_F_GetFieldAsDouble(feature, i));
    if (field_type_of(field) == FIELD_BOOLEAN)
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

/* Several layers would give the same ids, so then there are none. */
static bool read_place(const file_reading_t *reading, OGRFeatureH feature, OGRGeometryH geometry) {
    const gis_reader_t *reader = reading->reader;
    if (geometry && reading->transform && OGR_G_Transform(geometry, reading->transform) != OGRERR_NONE)
        geometry = NULL;
    bool crosses = date_line_cross(&reading->call, geometry);
    bool passed = reader->geometry && is_shape(geometry);
    if (passed && !pass_geometry(geometry, reader)) return false;
    double x = 0;
    double y = 0;
    bool derived = locate(passed ? NULL : geometry, &x, &y);
    if (crosses) x = remainder(x, 360);
    return reader->feature(reader->user, reading->taken.count == 1 ? OGR_F_GetFID(feature) : -1, x, y,
                           derived);
}

/* `fields` has the layer's own index of each merged field. */
static bool read_feature(file_reading_t *reading, OGRLayerH layer, OGRFeatureH feature, const int *fields) {
    const gis_reader_t *reader = reading->reader;
    if (call_has_failed(&reading->call)) return false;
    kml_placemark_t placemark = kml_data_select(&reading->kml, feature);
    if (reading->kml.has_folder && !placemark.is_in_folder) return true;
    if (!read_place(reading, feature, placemark.has_place ? OGR_F_GetGeometryRef(feature) : NULL))
        return false;
    for (int i = 0; i < reading->taken.field_count; i++)
        if (!read_cell(feature, fields[i], reader)) return false;
    if (is_merged(reading) && !reader->cell(reader->user, OGR_L_GetName(layer), CELL_TEXT)) return false;
    return kml_data_read_cells(&reading->kml, reader);
}

static bool read_layer(file_reading_t *reading, int index) {
    const taken_layers_t *taken = &reading->taken;
    OGRLayerH layer = taken->layers[index];
    if (!taken_open_transform(taken, &reading->call, index, &reading->transform)) return false;
    int *fields = CPLCalloc((size_t)taken->field_count + 1, sizeof *fields);
    for (int i = 0; i < taken->field_count; i++) fields[i] = taken_field_in(taken, index, i);
    bool ok = true;
    OGR_L_ResetReading(layer);
    CPLErrorReset();
    for (OGRFeatureH feature = NULL; ok && (feature = OGR_L_GetNextFeature(layer)); OGR_F_Destroy(feature))
        ok = read_feature(reading, layer, feature, fields);
    CPLFree(fields);
    if (reading->transform) OCTDestroyCoordinateTransformation(reading->transform);
    return ok && !call_has_failed(&reading->call);
}

bool gis_read_points(const gis_file_t *file, const gis_reader_t *reader, char *error) {
    file_reading_t reading = {.file = *file, .reader = reader};
    call_begin(&reading.call, error);
    kml_data_open(&reading.kml, &reading.file);
    bool ok = call_open(&reading.call, &reading.file);
    if (ok) ok = taken_layers_open(&reading.taken, &reading.call, reader, reading.kml.has_folder);
    if (ok) ok = read_header(&reading);
    for (int i = 0; ok && i < reading.taken.count; i++) ok = read_layer(&reading, i);
    taken_layers_close(&reading.taken);
    ok = call_end(&reading.call, ok);
    kml_data_close(&reading.kml);
    return ok;
}
