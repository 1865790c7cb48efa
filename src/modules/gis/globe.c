/* Which part of the globe a page shows. No projection can be asked that, so a grid of cells is tried. */
#include "modules/gis/parts.h"

enum { CELL = 2, COLUMNS = 360 / CELL, ROWS = 180 / CELL }; /* the first in degrees */

#define SEAM 1e-7 /* degrees, by which each side keeps off the meridian where a world map is cut */

OGRGeometryH geometry_box(double x0, double y0, double x1, double y1) {
    OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing), polygon = OGR_G_CreateGeometry(wkbPolygon);
    const double corners[][2] = {{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}, {x0, y0}};
    for (size_t i = 0; i < 5; i++) OGR_G_AddPoint_2D(ring, corners[i][0], corners[i][1]);
    OGR_G_AddGeometryDirectly(polygon, ring);
    return polygon;
}

static double longitude_of(const passage_t *passage, double column) {
    return passage->meridian + fmax(SEAM - 180, fmin(column * CELL - 180, 180 - SEAM));
}

static double latitude_of(double row) {
    return row * CELL - 90;
}

static void project_row(const passage_t *passage, double row, double offset, double points[COLUMNS + 1][2]) {
    for (int column = 0; column <= COLUMNS; column++) {
        points[column][0] = longitude_of(passage, column + offset);
        points[column][1] = latitude_of(row);
        passage_project(passage, points[column], points[column] + 1);
    }
}

/* A cell is torn if its middle does not land amid its corners, and is turned over if they wind the other way
 * than the page's own. NaN fails each test. */
static bool is_shown(const gis_view_t *view, const double *const corners[4], const double *middle) {
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY}, mean[2] = {0, 0};
    for (int i = 0; i < 4; i++) {
        for (int axis = 0; axis < 2; axis++) {
            low[axis] = fmin(low[axis], corners[i][axis]);
            high[axis] = fmax(high[axis], corners[i][axis]);
            mean[axis] += corners[i][axis] / 4;
        }
    }
    double slack = hypot(high[0] - low[0], high[1] - low[1]) / 8;
    double winding = (corners[2][0] - corners[0][0]) * (corners[3][1] - corners[1][1]) -
                     (corners[2][1] - corners[0][1]) * (corners[3][0] - corners[1][0]);
    bool whole = hypot(middle[0] - mean[0], middle[1] - mean[1]) <= slack && winding > 0;
    return whole && low[0] - slack <= view->x1 && high[0] + slack >= view->x0 && low[1] - slack <= view->y1 &&
           high[1] + slack >= view->y0;
}

OGRGeometryH visible_globe(const passage_t *passage) {
    double below[COLUMNS + 1][2], above[COLUMNS + 1][2], middles[COLUMNS + 1][2];
    OGRGeometryH strips = OGR_G_CreateGeometry(wkbMultiPolygon);
    project_row(passage, 0, 0, above);
    for (int row = 0; row < ROWS; row++) {
        memcpy(below, above, sizeof below);
        project_row(passage, row + 1, 0, above);
        project_row(passage, row + 0.5, 0.5, middles);
        for (int column = 0, first = 0; column <= COLUMNS; column++) {
            if (column < COLUMNS && is_shown(passage->view,
                                             (const double *[]){below[column], below[column + 1],
                                                                above[column + 1], above[column]},
                                             middles[column]))
                continue;
            if (first < column)
                OGR_G_AddGeometryDirectly(strips,
                                          geometry_box(longitude_of(passage, first), latitude_of(row),
                                                       longitude_of(passage, column), latitude_of(row + 1)));
            first = column + 1;
        }
    }
    if (OGR_G_IsEmpty(strips)) return strips;
    OGRGeometryH visible = OGR_G_UnionCascaded(strips);
    OGR_G_DestroyGeometry(strips);
    return visible;
}
