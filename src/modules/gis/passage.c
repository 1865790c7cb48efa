/* A shape's way onto the page. Unless it is in the page's own plane, it goes by the globe: there it is cut to
 * what the page shows, so that no part of it lies where the projection tears or turns over. */
#include "modules/gis/parts.h"

#define LONGEST_SIDE 0.25  /* degrees; a longer one is divided, since a projection bends it */
enum { FLAT_STEPS = 200 }; /* into which a flat shape's extent is divided on its way to the globe */

static double meridian_of(OGRSpatialReferenceH map) {
    double centre = OSRGetNormProjParm(map, SRS_PP_LONGITUDE_OF_CENTER, 0, NULL);
    return OSRGetNormProjParm(map, SRS_PP_CENTRAL_MERIDIAN, centre, NULL) + OSRGetPrimeMeridian(map, NULL);
}

static bool open_by_globe(passage_t *passage, OGRSpatialReferenceH own, OGRSpatialReferenceH globe,
                          OGRSpatialReferenceH map) {
    static const char *const wrapped[] = {"WRAPDATELINE=YES", NULL};
    passage->is_flat = !OSRIsGeographic(own);
    passage->meridian = map ? meridian_of(map) : passage->view->meridian;
    if (map) passage->to_map = OCTNewCoordinateTransformation(globe, map);
    if (map && !passage->to_map) return false;
    if (!OSRIsSame(own, globe)) {
        OGRCoordinateTransformationH transform = OCTNewCoordinateTransformation(own, globe);
        if (!transform) return false;
        passage->to_globe =
            OGR_GeomTransformer_Create(transform, passage->is_flat ? (CSLConstList)wrapped : NULL);
        OCTDestroyCoordinateTransformation(transform);
    }
    passage->visible = visible_globe(passage);
    return passage->visible != NULL;
}

bool passage_open(passage_t *passage, const call_t *call, OGRSpatialReferenceH own, const gis_view_t *view) {
    *passage = (passage_t){.view = view};
    if (!view->input_crs) return true;
    OGRSpatialReferenceH input = crs_parse(call, view->input_crs), degrees = crs_parse(call, "EPSG:4326");
    OGRSpatialReferenceH map =
        view->round ? NULL : crs_parse(call, view->map_crs ? view->map_crs : view->input_crs);
    if (!own) own = input;
    bool ok = input && degrees && (map || view->round);
    if (ok && !(map && OSRIsSame(own, map)))
        ok = open_by_globe(passage, own, map ? degrees : input, map) ||
             call_fail(call, "its coordinates cannot be turned into the map's");
    OSRRelease(input);
    OSRRelease(degrees);
    OSRRelease(map);
    CPLErrorReset();
    return ok;
}

void passage_close(passage_t *passage) {
    if (passage->to_globe) OGR_GeomTransformer_Destroy(passage->to_globe);
    OCTDestroyCoordinateTransformation(passage->to_map);
    OGR_G_DestroyGeometry(passage->visible);
}

void passage_project(const passage_t *passage, double *x, double *y) {
    if (passage->to_map && !(OCTTransform(passage->to_map, 1, x, y, NULL) && isfinite(*x + *y)))
        *x = *y = NAN;
    passage->view->to_page(passage->view->user, x, y);
}

/* Moves each vertex `east`, or with a passage onto the page. */
static void move_vertices(OGRGeometryH geometry, double east, const passage_t *passage) {
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    bool is_path = (type == wkbPoint || type == wkbLineString) && !OGR_G_IsEmpty(geometry);
    for (int i = 0; is_path && i < OGR_G_GetPointCount(geometry); i++) {
        double x = OGR_G_GetX(geometry, i) + east, y = OGR_G_GetY(geometry, i);
        if (passage) passage_project(passage, &x, &y);
        OGR_G_SetPoint_2D(geometry, i, x, y);
    }
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++)
        move_vertices(OGR_G_GetGeometryRef(geometry, i), east, passage);
}

static OGRGeometryH replace(OGRGeometryH old, OGRGeometryH replacement) {
    OGR_G_DestroyGeometry(old);
    return replacement;
}

/* Takes over the geometry. NULL if nothing is left of it. */
static OGRGeometryH repair(const gis_view_t *view, size_t feature, OGRGeometryH geometry) {
    if (!view->repaired || OGR_G_GetDimension(geometry) < 2 || OGR_G_IsValid(geometry)) return geometry;
    view->repaired(view->user, feature);
    return replace(geometry, OGR_G_MakeValid(geometry));
}

/* Takes over the geometry. One that lies within the region is kept exactly; NULL if none of it does. */
static OGRGeometryH clip(OGRGeometryH geometry, OGRGeometryH region) {
    OGREnvelope own;
    OGR_G_GetEnvelope(geometry, &own);
    OGRGeometryH box = geometry_box(own.MinX - 1e-9, own.MinY - 1e-9, own.MaxX + 1e-9, own.MaxY + 1e-9);
    bool inside = OGR_G_Contains(region, box), outside = !inside && !OGR_G_Intersects(region, box);
    OGR_G_DestroyGeometry(box);
    if (inside || outside) return inside ? geometry : replace(geometry, NULL);
    if (!OGR_G_IsValid(geometry)) geometry = replace(geometry, OGR_G_MakeValid(geometry));
    return geometry ? replace(geometry, OGR_G_Intersection(geometry, region)) : NULL;
}

static bool pass_path(OGRGeometryH geometry, size_t feature, shape_kind_t kind, const gis_view_t *view) {
    size_t count = OGR_G_IsEmpty(geometry) ? 0 : (size_t)OGR_G_GetPointCount(geometry);
    double *xy = malloc((2 * count + 2) * sizeof *xy);
    if (xy && count) OGR_G_GetPoints(geometry, xy, 2 * sizeof *xy, xy + 1, 2 * sizeof *xy, NULL, 0);
    bool ok = xy && (!count || view->shape(view->user, feature, kind, xy, count));
    free(xy);
    return ok;
}

/* Cutting can leave scraps of a lower dimension, which are dropped. */
static bool pass_geometry(OGRGeometryH geometry, size_t feature, int dimension, const gis_view_t *view) {
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (OGR_G_GetDimension(geometry) < dimension) return true;
    if (type == wkbPoint || type == wkbLineString)
        return pass_path(geometry, feature, type == wkbPoint ? SHAPE_POINT : SHAPE_LINE, view);
    bool ok = true;
    for (int i = 0; ok && i < OGR_G_GetGeometryCount(geometry); i++) {
        OGRGeometryH part = OGR_G_GetGeometryRef(geometry, i);
        ok = type == wkbPolygon || type == wkbTriangle
                 ? pass_path(part, feature, i ? SHAPE_HOLE : SHAPE_SHELL, view)
                 : pass_geometry(part, feature, dimension, view);
    }
    return ok;
}

static bool send_to_page(const passage_t *passage, size_t feature, int dimension, OGRGeometryH geometry) {
    const gis_view_t *view = passage->view;
    move_vertices(geometry, 0, passage);
    if (isfinite(view->x0)) {
        OGRGeometryH frame = geometry_box(view->x0, view->y0, view->x1, view->y1);
        geometry = clip(geometry, frame);
        OGR_G_DestroyGeometry(frame);
    }
    bool ok = !geometry || pass_geometry(geometry, feature, dimension, view);
    OGR_G_DestroyGeometry(geometry);
    return ok;
}

static bool send_from_globe(const passage_t *passage, size_t feature, OGRGeometryH geometry) {
    OGREnvelope own, shown;
    OGR_G_GetEnvelope(geometry, &own);
    OGR_G_GetEnvelope(passage->visible, &shown);
    bool ok = true, on_globe = own.MinX >= -720 && own.MaxX <= 720 && own.MinY >= -180 && own.MaxY <= 180;
    size_t *first_jumper = passage->view->first_jumper;
    if (first_jumper && *first_jumper == SIZE_MAX && !passage->is_flat && own.MaxX - own.MinX > 180 &&
        date_line_is_jumped(geometry))
        *first_jumper = feature;
    for (int east = -720; ok && on_globe && east <= 720; east += 360) {
        if (own.MinX + east > shown.MaxX || own.MaxX + east < shown.MinX || own.MinY > shown.MaxY ||
            own.MaxY < shown.MinY)
            continue;
        OGRGeometryH copy = repair(passage->view, feature, OGR_G_Clone(geometry));
        if (!copy) break;
        move_vertices(copy, east, NULL);
        OGR_G_Segmentize(copy, LONGEST_SIDE);
        copy = clip(copy, passage->visible);
        if (copy) OGR_G_Segmentize(copy, 1.01 * LONGEST_SIDE); /* the sides that the cut made */
        ok = !copy || send_to_page(passage, feature, OGR_G_GetDimension(geometry), copy);
    }
    OGR_G_DestroyGeometry(geometry);
    return ok;
}

/* For a geometry whose parts all have one dimension. */
static bool send_uniform(const passage_t *passage, size_t feature, OGRGeometryH geometry) {
    if (!passage->visible) {
        int dimension = OGR_G_GetDimension(geometry);
        geometry = repair(passage->view, feature, geometry);
        return !geometry || send_to_page(passage, feature, dimension, geometry);
    }
    OGREnvelope own;
    OGR_G_GetEnvelope(geometry, &own);
    double step = hypot(own.MaxX - own.MinX, own.MaxY - own.MinY) / FLAT_STEPS;
    if (passage->is_flat && step > 0 && isfinite(step)) OGR_G_Segmentize(geometry, fmax(step, 1000));
    if (passage->to_globe)
        geometry = replace(geometry, OGR_GeomTransformer_Transform(passage->to_globe, geometry));
    return !geometry || send_from_globe(passage, feature, geometry);
}

bool passage_send(const passage_t *passage, size_t feature, OGRGeometryH geometry) {
    bool mixed = wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbGeometryCollection, ok = true;
    for (int i = 0; ok && mixed && i < OGR_G_GetGeometryCount(geometry); i++)
        ok = passage_send(passage, feature, OGR_G_Clone(OGR_G_GetGeometryRef(geometry, i)));
    if (!mixed && !OGR_G_IsEmpty(geometry)) {
        OGRGeometryH straight = OGR_G_GetLinearGeometry(geometry, 0, NULL);
        if (straight) OGR_G_CloseRings(straight);
        if (straight) ok = send_uniform(passage, feature, straight);
    }
    OGR_G_DestroyGeometry(geometry);
    CPLErrorReset();
    return ok;
}
