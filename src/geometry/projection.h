/* From the input's coordinates to the page: a projection, then a scale and a shift. */
#pragma once

#include "geometry/box.h"
#include "modules/gis.h"

typedef enum {
    PROJECTION_NONE,
    PROJECTION_AZIMUTHAL,
    PROJECTION_EQUAL_EARTH,
    PROJECTION_GDAL
} projection_kind_t;

typedef struct {
    projection_kind_t kind;
    double lon, lat; /* the centre of the two that are built in, in degrees */
    const gis_module_t *gis;
    void *transform;
    gis_system_t axes; /* of the plane that it gives */
    double scale, scale_y, shift_x, shift_y;
} projection_t;

#define PROJECTION_IDENTITY ((projection_t){.scale = 1, .scale_y = 1})

/* Where on the globe a map's points are. That of several parts has the greatest of each number. */
typedef struct {
    double occupied[360]; /* 1 for each degree of longitude, from 180 west, that has a point */
    double southward, northward;
} coverage_t;

/* Of sites in degrees, or NaN for none. */
coverage_t projection_coverage(const site_t *sites, uint32_t count);
void coverage_add(coverage_t *coverage, double lon, double lat);
void coverage_merge(coverage_t *coverage, const coverage_t *other);

/* Lambert's azimuthal equal-area projection around their middle, or
 * Equal Earth if they span much of the globe. Both are on the sphere, and built in, since loading GDAL takes
 * longer than labelling most maps. */
void projection_choose(projection_t *projection, const coverage_t *coverage);

/* Sets the scale and the shift so that `extent` fills the middle of the frame, less a margin. With `stretch`,
 * it fills it both ways. */
void projection_fit(projection_t *projection, box_t extent, box_t frame, double margin, bool stretch);

/* NaN where a point has no image. */
void projection_to_page(const projection_t *projection, double *x, double *y);
/* Its steps after PROJ's: north is turned up, and the plane scaled and shifted. */
void projection_plane_to_page(const projection_t *projection, double *x, double *y);
void projection_from_page(const projection_t *projection, double *x, double *y);

void projection_free(projection_t *projection);
