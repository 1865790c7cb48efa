#include "scene/extent.h"

#include <math.h>

#include "base/real.h"

enum { STEPS = 360 }; /* along a side */

bool extent_parse(box_t *extent, const char *text, bool degrees, fault_t *fault) {
    double sides[4] = {0};
    const char *at = text;
    bool ok = true;
    for (int i = 0; ok && i < 4; i++) {
        at += strspn(at, " ");
        size_t length = strcspn(at, ", ");
        ok = real_parse(at, length, sides + i);
        at += length + strspn(at + length, " ");
        ok = ok && *at++ == (i < 3 ? ',' : '\0');
    }
    if (degrees && sides[2] < sides[0]) sides[2] += 360;
    *extent = (box_t){sides[0], sides[1], sides[2], sides[3]};
    if (!ok || !box_is_sound(*extent))
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "--extent is \"%.100s\"; it must be X0,Y0,X1,Y1, with the lower numbers first", text);
    return !degrees ||
           (box_contains((box_t){-360, -90, 540, 90}, *extent) && extent->x1 - extent->x0 <= 360) ||
           FAIL(fault, PLACARD_BAD_USAGE,
                "--extent is \"%.100s\", but without --crs this map's is in degrees: west,south,east,north",
                text);
}

bool extent_holds(box_t extent, bool degrees, double x, double y) {
    if (degrees) x -= 360 * floor((x - extent.x0) / 360);
    return box_contains(extent, box_around(x, y));
}

static vertex_t place_in(box_t extent, double across, double upward) {
    double slack = (extent.x1 - extent.x0) * 1e-9; /* a whole world's edges must not fall on one side */
    return (vertex_t){extent.x0 + slack + (extent.x1 - extent.x0 - 2 * slack) * across / STEPS,
                      extent.y0 + (extent.y1 - extent.y0) * upward / STEPS};
}

void extent_choose_projection(box_t extent, projection_t *projection) {
    site_t diagonal[STEPS + 1];
    for (int i = 0; i <= STEPS; i++)
        diagonal[i] = (site_t){place_in(extent, i, i).x, place_in(extent, i, i).y, 0, 0};
    coverage_t coverage = projection_coverage(diagonal, STEPS + 1);
    projection_choose(projection, &coverage);
    projection->lon = remainder((extent.x0 + extent.x1) / 2, 360);
}

box_t extent_on_page(box_t extent, const projection_t *projection) {
    box_t hull = BOX_EMPTY;
    for (int i = 0; i <= STEPS; i++) {
        vertex_t outline[] = {place_in(extent, i, 0), place_in(extent, i, STEPS), place_in(extent, 0, i),
                              place_in(extent, STEPS, i)};
        for (vertex_t *at = outline; at < outline + 4; at++) {
            (projection->kind == PROJECTION_GDAL ? projection_plane_to_page
                                                 : projection_to_page)(projection, &at->x, &at->y);
            hull = box_union(hull, box_around(at->x, at->y));
        }
    }
    return hull;
}
