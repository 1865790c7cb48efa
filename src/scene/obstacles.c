#include "scene/obstacles.h"

#include <math.h>

#include "base/elementary.h"

#define LONGEST_STEP 0.25 /* degrees; a longer side is divided, since a projection bends it */

static bool add_vertex(scene_t *scene, double x, double y) {
    projection_to_page(&scene->page.projection, &x, &y);
    return shapes_add_vertex(&scene->obstacles, x, y);
}

bool scene_add_obstacle(scene_t *scene, shape_kind_t kind, const double *xy, size_t count) {
    bool ring = kind == SHAPE_SHELL || kind == SHAPE_HOLE, ok = add_vertex(scene, xy[0], xy[1]);
    for (size_t i = 1; ok && i < count + ring; i++) {
        const double *from = xy + 2 * (i - 1), *to = xy + 2 * (i % count);
        double across = to[0] - from[0], up = to[1] - from[1];
        int steps = scene->coordinates.geographic && length_of(across, up) < 1000
                        ? (int)ceil(length_of(across, up) / LONGEST_STEP)
                        : 1;
        for (int step = 1; ok && step < steps; step++)
            ok = add_vertex(scene, from[0] + across * step / steps, from[1] + up * step / steps);
        ok = ok && add_vertex(scene, to[0], to[1]);
    }
    return ok && shapes_end(&scene->obstacles, kind, 0);
}

static void to_page(void *scene, double *x, double *y) {
    const projection_t *projection = &((scene_t *)scene)->page.projection;
    (projection->kind == PROJECTION_GDAL ? projection_plane_to_page : projection_to_page)(projection, x, y);
}

/* The cut is far enough outside the frame for its edges not to be seen. */
gis_view_t scene_view(scene_t *scene) {
    const projection_t *projection = &scene->page.projection;
    box_t cut = box_grow(scene->page.frame, scene->page.framed
                                                ? fmax(scene->page.frame.x1, scene->page.frame.y1) / 16 +
                                                      scene->layout.padding + scene->layout.symbol_size
                                                : INFINITY);
    bool built_in = projection->kind == PROJECTION_AZIMUTHAL || projection->kind == PROJECTION_EQUAL_EARTH;
    return (gis_view_t){.user = scene,
                        .input_crs = scene->coordinates.crs,
                        .map_crs = scene->page.crs,
                        .round = built_in,
                        .meridian = projection->lon,
                        .to_page = to_page,
                        .x0 = cut.x0,
                        .y0 = cut.y0,
                        .x1 = cut.x1,
                        .y1 = cut.y1};
}
