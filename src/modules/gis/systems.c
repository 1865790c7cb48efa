/* Coordinate systems, and points from one to another. */
#include "modules/gis/parts.h"

OGRSpatialReferenceH crs_parse(const call_t *call, const char *text) {
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    char code[32];
    snprintf(code, sizeof code, "EPSG:%.20s", text);
    const char *meant = text[strspn(text, "0123456789")] ? text + strspn(text, " \t\r\n") : code;
    bool refers = crs_text_refers_to_file(meant);
    if (!refers && OSRSetFromUserInput(crs, meant) == OGRERR_NONE) return crs;
    OSRRelease(crs);
    snprintf(call->error, GIS_ERROR, "\"%.200s\" %s; give one as EPSG:2056, or as a PROJ string", text,
             refers ? "refers to a file or an address, from which placard takes no coordinate system"
                    : "is not a known coordinate system");
    return NULL;
}

/* GeoPackages give layers without a coordinate system a stand-in. */
OGRSpatialReferenceH crs_of(OGRLayerH layer) {
    OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(layer);
    const char *name = crs ? OSRGetName(crs) : NULL;
    return crs && (OSRIsLocal(crs) || (name && strncasecmp(name, "Undefined", 9) == 0)) ? NULL : crs;
}

static OGRAxisOrientation orientation_of(OGRSpatialReferenceH crs, int coordinate) {
    int count = 0;
    const int *axes = OSRGetDataAxisToSRSAxisMapping(crs, &count);
    OGRAxisOrientation orientation = OAO_Other;
    if (coordinate < count) OSRGetAxis(crs, NULL, abs(axes[coordinate]) - 1, &orientation);
    return orientation;
}

static bool runs_across(OGRAxisOrientation orientation) {
    return orientation == OAO_East || orientation == OAO_West;
}

bool gis_describe_system(const char *text, gis_system_t *system, char *error) {
    call_t call;
    call_begin(&call, error);
    OGRSpatialReferenceH crs = crs_parse(&call, text);
    if (!crs) return call_end(&call, false);
    *system = (gis_system_t){.geographic = OSRIsGeographic(crs)};
    const char *authority = OSRGetAuthorityName(crs, NULL), *code = OSRGetAuthorityCode(crs, NULL);
    if (authority && code) snprintf(system->code, sizeof system->code, "%s::%s", authority, code);
    OGRAxisOrientation first = orientation_of(crs, 0), second = orientation_of(crs, 1);
    /* Around a pole both axes point north, or both south, and there is nothing to turn. */
    if (runs_across(first) != runs_across(second)) {
        system->swapped = runs_across(second);
        system->x_reversed = first == OAO_West || second == OAO_West;
        system->y_reversed = first == OAO_South || second == OAO_South;
    }
    OSRRelease(crs);
    return call_end(&call, true);
}

void gis_close_transform(void *transform) {
    OGRCoordinateTransformationH *ways = transform;
    for (int i = 0; ways && i < 2; i++) OCTDestroyCoordinateTransformation(ways[i]);
    free(ways);
}

void *gis_open_transform(const char *from, const char *to, char *error) {
    call_t call;
    call_begin(&call, error);
    OGRSpatialReferenceH source = crs_parse(&call, from), target = source ? crs_parse(&call, to) : NULL;
    OGRCoordinateTransformationH *ways = target ? calloc(2, sizeof *ways) : NULL;
    if (ways && !((ways[0] = OCTNewCoordinateTransformation(source, target)) &&
                  (ways[1] = OCTNewCoordinateTransformation(target, source)))) {
        call_fail(&call, "the input's coordinates cannot be turned into that system");
        gis_close_transform(ways);
        ways = NULL;
    }
    OSRRelease(source);
    OSRRelease(target);
    call_end(&call, true);
    return ways;
}

void gis_transform(void *transform, bool inverse, double *x, double *y) {
    CPLPushErrorHandler(CPLQuietErrorHandler);
    if (!OCTTransform(((OGRCoordinateTransformationH *)transform)[inverse], 1, x, y, NULL) ||
        !isfinite(*x + *y))
        *x = *y = NAN;
    CPLPopErrorHandler();
}
