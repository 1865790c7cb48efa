/* What labels need of GEOS, and GDAL does not pass on. */
#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "modules/gis/parts.h"

#define KEPT_ROOM 0.85
enum { MOST_STEPS = 400 };

static GEOSGeometry *geometry_of(GEOSContextHandle_t geos, gis_path_t path, bool is_ring) {
    GEOSCoordSequence *sequence = GEOSCoordSeq_copyFromBuffer_r(geos, path.xy, (unsigned)path.vertices, 0, 0);
    if (!sequence) return NULL;
    return is_ring ? GEOSGeom_createLinearRing_r(geos, sequence)
                   : GEOSGeom_createLineString_r(geos, sequence);
}

/* An area, or a collection of lines. Paths that GEOS refuses are left out. NULL if that leaves none. */
static GEOSGeometry *assemble(GEOSContextHandle_t geos, const gis_path_t *paths, size_t count, bool is_area) {
    GEOSGeometry **parts = calloc(count + 1, sizeof(GEOSGeometry *)), *whole = NULL;
    unsigned made = 0;
    for (size_t i = 0; parts && i < count; i++) {
        parts[made] = geometry_of(geos, paths[i], is_area);
        made += parts[made] != NULL;
    }
    if (made)
        whole = is_area ? GEOSGeom_createPolygon_r(geos, parts[0], parts + 1, made - 1)
                        : GEOSGeom_createCollection_r(geos, GEOS_MULTILINESTRING, parts, made);
    free(parts);
    return whole;
}

/* In an area of even width, the largest circle could lie anywhere along it. So the centre goes on towards the
 * centroid, for as long as it keeps most of its room. */
static void approach_centroid(GEOSContextHandle_t geos, const GEOSGeometry *area, double centre[2],
                              double radius) {
    GEOSGeometry *centroid = GEOSGetCentroid_r(geos, area), *outline = GEOSBoundary_r(geos, area);
    const GEOSPreparedGeometry *prepared = outline ? GEOSPrepare_r(geos, outline) : NULL;
    double goal[2] = {0, 0}, room = radius;
    bool going = prepared && centroid && GEOSGeomGetX_r(geos, centroid, goal) &&
                 GEOSGeomGetY_r(geos, centroid, goal + 1);
    for (int step = 0; going && step < MOST_STEPS; step++) {
        double left = hypot(goal[0] - centre[0], goal[1] - centre[1]), share = fmin(1, radius / 2 / left);
        double next[] = {centre[0] + share * (goal[0] - centre[0]),
                         centre[1] + share * (goal[1] - centre[1])};
        GEOSGeometry *point = GEOSGeom_createPointFromXY_r(geos, next[0], next[1]);
        going = left > 0 && point && GEOSPreparedDistance_r(geos, prepared, point, &room) &&
                room >= KEPT_ROOM * radius;
        GEOSGeom_destroy_r(geos, point);
        if (going) memcpy(centre, next, sizeof next);
        going &= share < 1;
    }
    if (prepared) GEOSPreparedGeom_destroy_r(geos, prepared);
    GEOSGeom_destroy_r(geos, outline);
    GEOSGeom_destroy_r(geos, centroid);
}

bool gis_find_centre(const gis_path_t *rings, size_t count, double tolerance, double centre[2],
                     double *radius) {
    GEOSContextHandle_t geos = GEOS_init_r();
    GEOSGeometry *area = assemble(geos, rings, count, true);
    GEOSGeometry *spoke = area ? GEOSMaximumInscribedCircle_r(geos, area, tolerance) : NULL;
    bool found = spoke && GEOSLength_r(geos, spoke, radius) &&
                 GEOSCoordSeq_getXY_r(geos, GEOSGeom_getCoordSeq_r(geos, spoke), 0, centre, centre + 1);
    if (found) approach_centroid(geos, area, centre, *radius);
    GEOSGeom_destroy_r(geos, spoke);
    GEOSGeom_destroy_r(geos, area);
    GEOS_finish_r(geos);
    return found;
}

static bool pass_line(GEOSContextHandle_t geos, const GEOSGeometry *line,
                      bool (*take)(void *user, gis_path_t line), void *user) {
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(geos, line);
    unsigned count = 0;
    if (!sequence || !GEOSCoordSeq_getSize_r(geos, sequence, &count) || !count) return true;
    double *xy = malloc(2 * (size_t)count * sizeof *xy);
    bool ok =
        xy && GEOSCoordSeq_copyToBuffer_r(geos, sequence, xy, 0, 0) && take(user, (gis_path_t){xy, count});
    free(xy);
    return ok;
}

bool gis_join_lines(const gis_path_t *lines, size_t count, bool (*take)(void *user, gis_path_t line),
                    void *user) {
    GEOSContextHandle_t geos = GEOS_init_r();
    GEOSGeometry *pieces = assemble(geos, lines, count, false);
    GEOSGeometry *joined = pieces ? GEOSLineMerge_r(geos, pieces) : NULL;
    bool ok = true;
    for (int i = 0; ok && joined && i < GEOSGetNumGeometries_r(geos, joined); i++)
        ok = pass_line(geos, GEOSGetGeometryN_r(geos, joined, i), take, user);
    GEOSGeom_destroy_r(geos, joined);
    GEOSGeom_destroy_r(geos, pieces);
    GEOS_finish_r(geos);
    return ok;
}
