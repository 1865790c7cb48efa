/* Sides that span over half the globe. In GPX and KML they go the short way, across the date line. In the
 * other formats they go the long way, which may not be what was meant. */
#include "modules/gis/parts.h"

static bool is_path(OGRGeometryH geometry) {
    return wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbLineString && !OGR_G_IsEmpty(geometry);
}

/* A ring's side from one end of the map to the other, as along Antarctica's, is meant to be so long. */
static bool is_long(double from, double to, bool in_ring) {
    return fabs(to - from) > 180 && !(in_ring && fabs(to - from) > 359.99);
}

static bool has_long_side(OGRGeometryH geometry, bool in_ring) {
    for (int i = 1; is_path(geometry) && i < OGR_G_GetPointCount(geometry); i++)
        if (is_long(OGR_G_GetX(geometry, i - 1), OGR_G_GetX(geometry, i), in_ring)) return true;
    bool is_polygon = wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbPolygon;
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++)
        if (has_long_side(OGR_G_GetGeometryRef(geometry, i), is_polygon)) return true;
    return false;
}

bool date_line_is_jumped(OGRGeometryH geometry) {
    return has_long_side(geometry, false);
}

static double whole_turns(double degrees) {
    return 360 * round(degrees / 360);
}

/* It then starts within half a turn of `near`. Returns how far its end has moved against its start. */
static double unwrap_path(OGRGeometryH path, bool is_ring, double near) {
    double last = OGR_G_GetX(path, 0), first_shift = whole_turns(near - last), shift = first_shift;
    for (int i = 0; i < OGR_G_GetPointCount(path); i++) {
        double x = OGR_G_GetX(path, i);
        if (is_long(last, x, is_ring)) shift -= whole_turns(x - last);
        OGR_G_SetPoint_2D(path, i, x + shift, OGR_G_GetY(path, i));
        last = x;
    }
    return shift - first_shift;
}

/* A ring that ends a whole turn from its start goes around the nearer pole. */
static void unwrap_ring(OGRGeometryH ring, double near) {
    if (unwrap_path(ring, true, near) == 0) return;
    OGREnvelope box;
    OGR_G_GetEnvelope(ring, &box);
    double pole = box.MinY + box.MaxY < 0 ? -90 : 90;
    OGR_G_AddPoint_2D(ring, OGR_G_GetX(ring, OGR_G_GetPointCount(ring) - 1), pole);
    OGR_G_AddPoint_2D(ring, OGR_G_GetX(ring, 0), pole);
    OGR_G_AddPoint_2D(ring, OGR_G_GetX(ring, 0), OGR_G_GetY(ring, 0));
}

/* Holes stay with their shell. */
static void unwrap_polygon(OGRGeometryH polygon) {
    OGREnvelope shell = {0};
    for (int i = 0; i < OGR_G_GetGeometryCount(polygon); i++) {
        OGRGeometryH ring = OGR_G_GetGeometryRef(polygon, i);
        if (!is_path(ring)) continue;
        unwrap_ring(ring, i ? (shell.MinX + shell.MaxX) / 2 : OGR_G_GetX(ring, 0));
        if (i == 0) OGR_G_GetEnvelope(ring, &shell);
    }
}

static void unwrap(OGRGeometryH geometry) {
    if (is_path(geometry)) {
        unwrap_path(geometry, false, OGR_G_GetX(geometry, 0));
    } else if (wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbPolygon) {
        unwrap_polygon(geometry);
    } else {
        for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++) unwrap(OGR_G_GetGeometryRef(geometry, i));
    }
}

bool date_line_cross(const call_t *call, OGRGeometryH geometry) {
    bool goes_the_short_way = call_has_driver(call, "GPX") || call_has_driver(call, "KML");
    if (!geometry || !goes_the_short_way || !date_line_is_jumped(geometry)) return false;
    unwrap(geometry);
    return true;
}
