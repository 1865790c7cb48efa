#include "geometry/projection.h"

#include <math.h>

#include "base/elementary.h"

#define RADIANS (PI / 180)
#define SINE_60 0.8660254037844386

/* The widest run of whole degrees of longitude with no site in it is left at the edges, so a map may cross
 * the date line. */
static double middle_longitude(const double *occupied, double *span) {
    int widest = 0, after = 0;
    for (int degree = 0, run = 0; degree < 720; degree++) {
        run = occupied[degree % 360] > 0 ? 0 : run + 1;
        if (run <= widest || run > 360) continue;
        widest = run;
        after = degree + 1;
    }
    *span = 360 - widest;
    return remainder(after - 180 + *span / 2, 360);
}

void coverage_add(coverage_t *coverage, double lon, double lat) {
    coverage->occupied[(int)floor(lon + 540) % 360] = 1;
    if (-lat > coverage->southward) coverage->southward = -floor(lat);
    if (lat > coverage->northward) coverage->northward = ceil(lat);
}

void coverage_merge(coverage_t *coverage, const coverage_t *other) {
    for (int degree = 0; degree < 360; degree++)
        coverage->occupied[degree] = fmax(coverage->occupied[degree], other->occupied[degree]);
    coverage->southward = fmax(coverage->southward, other->southward);
    coverage->northward = fmax(coverage->northward, other->northward);
}

coverage_t projection_coverage(const site_t *sites, uint32_t count) {
    coverage_t coverage = {.southward = -90, .northward = -90};
    for (uint32_t i = 0; i < count; i++)
        if (!isnan(sites[i].x)) coverage_add(&coverage, sites[i].x, sites[i].y);
    return coverage;
}

void projection_choose(projection_t *projection, const coverage_t *coverage) {
    double south = -coverage->southward, north = coverage->northward, span = 0;
    /* The centre goes by whole degrees, so that a small edit to the data leaves it alone. */
    projection->lon = middle_longitude(coverage->occupied, &span);
    projection->lat = (south + north) / 2;
    bool polar = span > 150 && (south >= 40 || north <= -40);
    if (polar) projection->lat = south >= 40 ? 90 : -90;
    projection->kind =
        polar || (span <= 150 && north - south <= 120) ? PROJECTION_AZIMUTHAL : PROJECTION_EQUAL_EARTH;
    if (span > 270) projection->lon = 0;
}

void projection_fit(projection_t *projection, box_t extent, box_t frame, double margin, bool stretch) {
    if (extent.x0 > extent.x1) extent = (box_t){0, 0, 0, 0};
    double across = (frame.x1 - frame.x0 - 2 * margin) / (extent.x1 - extent.x0);
    double upward = (frame.y1 - frame.y0 - 2 * margin) / (extent.y1 - extent.y0),
           scale = fmin(across, upward);
    bool built_in = projection->kind == PROJECTION_AZIMUTHAL || projection->kind == PROJECTION_EQUAL_EARTH;
    if (!(scale < 1e30)) scale = built_in ? 6371000 : 1; /* a single spot: a metre to the unit */
    projection->scale = stretch && across < 1e30 ? across : scale;
    projection->scale_y = stretch && upward < 1e30 ? upward : scale;
    projection->shift_x = (frame.x0 + frame.x1 - projection->scale * (extent.x0 + extent.x1)) / 2;
    projection->shift_y = (frame.y0 + frame.y1 - projection->scale_y * (extent.y0 + extent.y1)) / 2;
}

/* Equal Earth (Savric, Patterson and Jenny, 2018): y as a polynomial in the parametric latitude, and its
 * slope. */
static double equal_earth_y(double t) {
    double t2 = t * t, t6 = t2 * t2 * t2;
    return t * (1.340264 - 0.081106 * t2 + t6 * (0.000893 + 0.003796 * t2));
}

static double equal_earth_slope(double t) {
    double t2 = t * t, t6 = t2 * t2 * t2;
    return 1.340264 - 3 * 0.081106 * t2 + t6 * (7 * 0.000893 + 9 * 0.003796 * t2);
}

static void project(const projection_t *projection, double *x, double *y) {
    double east = *x - projection->lon;
    double from_meridian = (fabs(east) <= 180 ? east : remainder(east, 360)) * RADIANS;
    direction_t lat = direction_at(*y * RADIANS);
    if (projection->kind == PROJECTION_EQUAL_EARTH) {
        double t = arcsine(SINE_60 * lat.sine);
        *x = from_meridian * direction_at(t).cosine / (SINE_60 * equal_earth_slope(t));
        *y = equal_earth_y(t);
        return;
    }
    direction_t lon = direction_at(from_meridian);
    direction_t centre = direction_at(projection->lat * RADIANS);
    double k = sqrt(2 / fmax(1 + centre.sine * lat.sine + centre.cosine * lat.cosine * lon.cosine, 1e-12));
    *x = k * lat.cosine * lon.sine;
    *y = k * (centre.cosine * lat.sine - centre.sine * lat.cosine * lon.cosine);
}

static double clamped_asin(double value) {
    return arcsine(fmax(-1, fmin(1, value)));
}

static void unproject(const projection_t *projection, double *x, double *y) {
    double lon = 0, lat = 0;
    if (projection->kind == PROJECTION_EQUAL_EARTH) {
        double t = *y;
        for (int step = 0; step < 12; step++) t -= (equal_earth_y(t) - *y) / equal_earth_slope(t);
        direction_t parametric = direction_at(t);
        lon = *x * SINE_60 * equal_earth_slope(t) / parametric.cosine;
        lat = clamped_asin(parametric.sine / SINE_60);
    } else {
        double radius = fmax(length_of(*x, *y), 1e-300);
        direction_t arc = direction_at(2 * clamped_asin(radius / 2));
        direction_t centre = direction_at(projection->lat * RADIANS);
        lon = angle_of(*x * arc.sine, radius * centre.cosine * arc.cosine - *y * centre.sine * arc.sine);
        lat = clamped_asin(arc.cosine * centre.sine + *y * arc.sine * centre.cosine / radius);
    }
    *x = projection->lon + lon / RADIANS;
    *y = lat / RADIANS;
}

void projection_plane_to_page(const projection_t *projection, double *x, double *y) {
    const gis_system_t *axes = &projection->axes;
    double across = axes->swapped ? *y : *x, upward = axes->swapped ? *x : *y;
    *x = (axes->x_reversed ? -across : across) * projection->scale + projection->shift_x;
    *y = (axes->y_reversed ? -upward : upward) * projection->scale_y + projection->shift_y;
}

void projection_to_page(const projection_t *projection, double *x, double *y) {
    if (isnan(*x)) return;
    if (projection->kind == PROJECTION_GDAL)
        projection->gis->transform(projection->transform, false, x, y);
    else if (projection->kind != PROJECTION_NONE)
        project(projection, x, y);
    projection_plane_to_page(projection, x, y);
}

void projection_from_page(const projection_t *projection, double *x, double *y) {
    const gis_system_t *axes = &projection->axes;
    double across = (*x - projection->shift_x) / projection->scale * (axes->x_reversed ? -1 : 1);
    double upward = (*y - projection->shift_y) / projection->scale_y * (axes->y_reversed ? -1 : 1);
    *x = axes->swapped ? upward : across;
    *y = axes->swapped ? across : upward;
    if (projection->kind == PROJECTION_GDAL)
        projection->gis->transform(projection->transform, true, x, y);
    else if (projection->kind != PROJECTION_NONE)
        unproject(projection, x, y);
}

void projection_free(projection_t *projection) {
    if (projection->transform) projection->gis->close_transform(projection->transform);
    *projection = PROJECTION_IDENTITY;
}
