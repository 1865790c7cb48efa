#include "scene/obstacles.h"

#include <math.h>

#define LONGEST_STEP 0.25 /* degrees; a longer side is divided, since a projection bends it */

static bool add_vertex(scene_t *scene, double x, double y) {
    obstacles_t *obstacles = &scene->obstacles;
    projection_to_page(&scene->projection, &x, &y);
    if (!(fabs(x) + fabs(y) < MAX_COORDINATE)) return true;
    if (obstacles->vertex_count == UINT32_MAX / 2 ||
        !array_reserve(&obstacles->vertices, &obstacles->vertex_room, obstacles->vertex_count + 1,
                       sizeof *obstacles->vertices))
        return false;
    obstacles->vertices[obstacles->vertex_count++] = (vertex_t){x, y};
    return true;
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
    if (!ok || !array_reserve(&obstacles->shapes, &obstacles->shape_room, obstacles->shape_count + 1,
                              sizeof *obstacles->shapes))
        return false;
    if (obstacles->vertex_count > first)
        obstacles->shapes[obstacles->shape_count++] = (shape_t){first, obstacles->vertex_count, kind};
    return true;
}
