#include "scene/obstacles.h"

#include <math.h>

#define LONGEST_STEP 0.25 /* degrees; a longer side is divided, since a projection bends it */

static bool add_on_page(obstacles_t *obstacles, double x, double y) {
    if (!(fabs(x) + fabs(y) < MAX_COORDINATE)) return true;
    if (obstacles->vertex_count == UINT32_MAX / 2 ||
        !array_reserve(&obstacles->vertices, &obstacles->vertex_room, obstacles->vertex_count + 1,
                       sizeof *obstacles->vertices))
        return false;
    obstacles->vertices[obstacles->vertex_count++] = (vertex_t){x, y};
    return true;
}

static bool end_shape(obstacles_t *obstacles, size_t first, shape_kind_t kind) {
    if (!array_reserve(&obstacles->shapes, &obstacles->shape_room, obstacles->shape_count + 1,
                       sizeof *obstacles->shapes))
        return false;
    if (obstacles->vertex_count > first)
        obstacles->shapes[obstacles->shape_count++] = (shape_t){first, obstacles->vertex_count, kind};
    return true;
}

bool obstacles_add(obstacles_t *obstacles, shape_kind_t kind, const double *xy, size_t count) {
    size_t first = obstacles->vertex_count;
    bool open_ring = kind >= SHAPE_SHELL && (xy[0] != xy[2 * count - 2] || xy[1] != xy[2 * count - 1]);
    for (size_t i = 0; i < count + open_ring; i++)
        if (!add_on_page(obstacles, xy[2 * (i % count)], xy[2 * (i % count) + 1])) return false;
    return end_shape(obstacles, first, kind);
}

box_t obstacles_hull(const obstacles_t *obstacles, size_t shape) {
    box_t hull = BOX_EMPTY;
    for (size_t v = obstacles->shapes[shape].first; v < obstacles->shapes[shape].end; v++)
        hull = box_union(hull, box_around(obstacles->vertices[v].x, obstacles->vertices[v].y));
    return hull;
}

static bool add_vertex(scene_t *scene, double x, double y) {
    projection_to_page(&scene->projection, &x, &y);
    return add_on_page(&scene->obstacles, x, y);
}

bool scene_add_obstacle(scene_t *scene, shape_kind_t kind, const double *xy, size_t count) {
    obstacles_t *obstacles = &scene->obstacles;
    size_t first = obstacles->vertex_count;
    bool ring = kind == SHAPE_SHELL || kind == SHAPE_HOLE, ok = add_vertex(scene, xy[0], xy[1]);
    for (size_t i = 1; ok && i < count + ring; i++) {
        const double *from = xy + 2 * (i - 1), *to = xy + 2 * (i % count);
        double across = to[0] - from[0], up = to[1] - from[1];
        int steps =
            scene->geographic && hypot(across, up) < 1000 ? (int)ceil(hypot(across, up) / LONGEST_STEP) : 1;
        for (int step = 1; ok && step < steps; step++)
            ok = add_vertex(scene, from[0] + across * step / steps, from[1] + up * step / steps);
        ok = ok && add_vertex(scene, to[0], to[1]);
    }
    return ok && end_shape(obstacles, first, kind);
}

static void to_page(void *scene, double *x, double *y) {
    const projection_t *projection = &((scene_t *)scene)->projection;
    (projection->kind == PROJECTION_GDAL ? projection_plane_to_page : projection_to_page)(projection, x, y);
}

/* The cut is far enough outside the frame for its edges not to be seen. */
gis_view_t scene_view(scene_t *scene) {
    const projection_t *projection = &scene->projection;
    box_t cut = box_grow(scene->frame, scene->framed ? fmax(scene->frame.x1, scene->frame.y1) / 16 +
                                                           scene->layout.padding + scene->layout.symbol_size
                                                     : INFINITY);
    bool built_in = projection->kind == PROJECTION_AZIMUTHAL || projection->kind == PROJECTION_EQUAL_EARTH;
    return (gis_view_t){scene,  scene->crs, scene->map_crs, built_in, projection->lon, to_page, cut.x0,
                        cut.y0, cut.x1,     cut.y1,         NULL};
}
