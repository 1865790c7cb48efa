#include "modules/gis/taken_layers.h"

static unsigned shapes_of_type(OGRwkbGeometryType type) {
    type = wkbFlatten(type);
    if (type == wkbPoint || type == wkbMultiPoint) return WITH_POINTS;
    if (OGR_GT_IsCurve(type) || OGR_GT_IsSubClassOf(type, wkbMultiCurve)) return WITH_LINES;
    return OGR_GT_IsSurface(type) || OGR_GT_IsSubClassOf(type, wkbMultiSurface) ? WITH_AREAS : 0;
}

/* A layer that declares no one type is looked through. */
static unsigned shapes_of(OGRLayerH layer) {
    static const unsigned by_dimension[] = {WITH_POINTS, WITH_LINES, WITH_AREAS, WITH_AREAS};
    unsigned shapes = shapes_of_type(OGR_L_GetGeomType(layer));
    if (shapes) return shapes;
    OGR_L_ResetReading(layer);
    for (OGRFeatureH feature = NULL; (feature = OGR_L_GetNextFeature(layer)); OGR_F_Destroy(feature)) {
        OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
        if (geometry) shapes |= by_dimension[OGR_G_GetDimension(geometry)];
    }
    return shapes;
}

static bool has_names(OGRLayerH layer) {
    int field = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), "name");
    bool found = false;
    OGR_L_ResetReading(layer);
    for (OGRFeatureH feature = NULL; field >= 0 && !found && (feature = OGR_L_GetNextFeature(layer));
         OGR_F_Destroy(feature))
        found = *OGR_F_GetFieldAsString(feature, field) != '\0';
    return found;
}

/* GDAL makes layers of the points of routes and of tracks. A route's named points stand in for waypoints
 * where there are none. */
static layer_role_t role_in_gpx(const call_t *call, OGRLayerH layer) {
    const char *name = OGR_L_GetName(layer);
    if (!strstr(name, "_points")) return ROLE_FEATURES;
    if (!has_names(layer)) return ROLE_AUXILIARY;
    OGRLayerH waypoints = GDALDatasetGetLayerByName(call->dataset, "waypoints");
    bool has_waypoints = waypoints && OGR_L_GetFeatureCount(waypoints, TRUE) > 0;
    return strcmp(name, "route_points") == 0 && !has_waypoints ? ROLE_FEATURES : ROLE_SPARE;
}

static layer_role_t role_of(const call_t *call, OGRLayerH layer) {
    const char *name = OGR_L_GetName(layer);
    if (strcmp(name, OWN_LAYER) == 0 && strcmp(OGR_L_GetGeometryColumn(layer), OWN_GEOMETRY) == 0)
        return ROLE_PLACEMENTS;
    if (OGR_L_GetFeatureCount(layer, TRUE) == 0) return ROLE_EMPTY;
    if (call_has_driver(call, "GPX")) return role_in_gpx(call, layer);
    if (OGR_L_GetGeomType(layer) != wkbNone) return ROLE_FEATURES;
    return strcmp(name, STYLE_TABLE) == 0 ? ROLE_AUXILIARY : ROLE_TABLE;
}

static layer_offer_t offer_of(const call_t *call, OGRLayerH layer, bool has_rivals) {
    layer_offer_t offer = {.name = OGR_L_GetName(layer),
                           .role = has_rivals ? role_of(call, layer) : ROLE_FEATURES};
    if (has_rivals && offer.role == ROLE_FEATURES) offer.shapes = shapes_of(layer);
    return offer;
}

_Static_assert((int)OFTInteger == FIELD_CODE_INTEGER && (int)OFTReal == FIELD_CODE_REAL &&
                   (int)OFTInteger64 == FIELD_CODE_INTEGER_64,
               "gis.h has GDAL's types of numbers");

int field_type_of(OGRFieldDefnH field) {
    OGRFieldType type = OGR_Fld_GetType(field);
    if (OGR_Fld_GetSubType(field) == OFSTBoolean && type == OFTInteger) return FIELD_BOOLEAN;
    if (OGR_Fld_GetSubType(field) == OFSTNone && type == OFTReal) return FIELD_REAL;
    bool plain = type == OFTInteger || type == OFTInteger64 || type == OFTReal || type == OFTString ||
                 type == OFTDate || type == OFTDateTime;
    return plain ? (int)type << FIELD_CODE_SHIFT | (int)OGR_Fld_GetSubType(field) : FIELD_TEXT;
}

static bool is_numeric(int type) {
    return type == FIELD_REAL || (type >= 0 && (type >> 8 == OFTInteger || type >> 8 == OFTInteger64));
}

/* Names match in any letter case, as they do in GDAL. */
static void merge_field(taken_layers_t *taken, int earlier_fields, merged_field_t field) {
    for (merged_field_t *known = taken->fields; known < taken->fields + earlier_fields; known++) {
        if (!EQUAL(known->name, field.name)) continue;
        if (known->type != field.type)
            known->type = is_numeric(known->type) && is_numeric(field.type) ? FIELD_REAL : FIELD_TEXT;
        return;
    }
    taken->fields[taken->field_count++] = field;
}

static bool take(taken_layers_t *taken, const call_t *call, OGRLayerH layer) {
    if (taken->count && !crs_of(taken->layers[0]) != !crs_of(layer)) {
        snprintf(call->error, GIS_ERROR,
                 "of its layers %.100s and %.100s, only one has a coordinate system; choose one with --layer",
                 OGR_L_GetName(taken->layers[0]), OGR_L_GetName(layer));
        return false;
    }
    taken->layers[taken->count++] = layer;
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
    int earlier_fields = taken->field_count;
    int own_fields = OGR_FD_GetFieldCount(definition);
    taken->fields =
        CPLRealloc(taken->fields, (size_t)(earlier_fields + own_fields + 1) * sizeof *taken->fields);
    for (int i = 0; i < own_fields; i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
        merge_field(taken, earlier_fields,
                    (merged_field_t){.name = OGR_Fld_GetNameRef(field), .type = field_type_of(field)});
    }
    return true;
}

/* Points come first, so that they have the same numbers whether or not other shapes are taken. Folders keep
 * their order. */
static bool take_marked(taken_layers_t *taken, const call_t *call, const layer_offer_t *offers, int count) {
    bool are_folders = call_has_driver(call, "KML");
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < count; i++) {
            bool is_early = are_folders || offers[i].shapes == WITH_POINTS;
            if (offers[i].is_taken && is_early == (pass == 0) &&
                !take(taken, call, GDALDatasetGetLayer(call->dataset, i)))
                return false;
        }
    }
    return true;
}

bool taken_layers_open(taken_layers_t *taken, const call_t *call, const gis_reader_t *reader, bool all) {
    int count = GDALDatasetGetLayerCount(call->dataset);
    layer_offer_t *offers = CPLCalloc((size_t)count + 1, sizeof *offers);
    taken->layers = CPLCalloc((size_t)count + 1, sizeof *taken->layers);
    for (int i = 0; i < count; i++) {
        offers[i] = offer_of(call, GDALDatasetGetLayer(call->dataset, i), count > 1 && !all);
        offers[i].is_taken = all;
    }
    bool ok =
        (all && count) || reader->choose(reader->user, offers, (size_t)count, call_has_driver(call, "KML"));
    if (ok) ok = take_marked(taken, call, offers, count);
    CPLFree(offers);
    return ok;
}

void taken_layers_close(taken_layers_t *taken) {
    CPLFree(taken->layers);
    CPLFree(taken->fields);
}

int taken_field_in(const taken_layers_t *taken, int layer, int field) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(taken->layers[layer]);
    if (layer > 0) return OGR_FD_GetFieldIndex(definition, taken->fields[field].name);
    return field < OGR_FD_GetFieldCount(definition) ? field : -1;
}

bool taken_open_transform(const taken_layers_t *taken, const call_t *call, int layer,
                          OGRCoordinateTransformationH *transform) {
    OGRSpatialReferenceH from = crs_of(taken->layers[layer]);
    OGRSpatialReferenceH to = crs_of(taken->layers[0]);
    *transform = NULL;
    if (!from || from == to || OSRIsSame(from, to)) return true;
    *transform = OCTNewCoordinateTransformation(from, to);
    return *transform ||
           call_fail(call, "its layers cannot be put in one coordinate system; choose one with --layer");
}
