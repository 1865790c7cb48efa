#include "scene/view.h"

#include <math.h>

static bool knows_place(const scene_t *scene, point_t p) {
    return scene->earlier[p].found &&
           !isnan(scene->earlier[p].place.x + scene->earlier[p].place.y + scene->sites[p].x);
}

static double misfit(const scene_t *scene, const projection_t *view, point_t p) {
    return hypot(scene->sites[p].x * view->scale + view->shift_x - scene->earlier[p].place.x,
                 scene->sites[p].y * view->scale + view->shift_y - scene->earlier[p].place.y);
}

/* The least-squares scale and shift over the points that `view` puts within `tolerance` of their earlier
 * places. */
static uint32_t refit(const scene_t *scene, projection_t *view, double tolerance) {
    double count = 0, x = 0, y = 0, page_x = 0, page_y = 0, product = 0, square = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (point_t p = 0; p < scene->points; p++) {
            if (!knows_place(scene, p) || !(misfit(scene, view, p) <= tolerance)) continue;
            site_t site = scene->sites[p];
            vertex_t place = scene->earlier[p].place;
            if (pass) {
                product += (site.x - x) * (place.x - page_x) + (site.y - y) * (place.y - page_y);
                square += (site.x - x) * (site.x - x) + (site.y - y) * (site.y - y);
                continue;
            }
            count++;
            x += (site.x - x) / count;
            y += (site.y - y) / count;
            page_x += (place.x - page_x) / count;
            page_y += (place.y - page_y) / count;
        }
    }
    if (!(square > 0 && product > 0)) return 0;
    view->scale = product / square;
    view->shift_x = page_x - view->scale * x;
    view->shift_y = page_y - view->scale * y;
    return (uint32_t)count;
}

void scene_keep_view(scene_t *scene) {
    projection_t view = scene->projection;
    uint32_t known = 0, unmoved = 0, kept = 0;
    for (point_t p = 0; p < scene->points; p++) {
        known += knows_place(scene, p);
        unmoved += knows_place(scene, p) && misfit(scene, &view, p) < SAME_PLACE / 4;
    }
    if (2 * unmoved > known) return;
    /* Points that the edit moved drop out as the tolerance narrows. */
    for (int halvings = 0; halvings < 20; halvings++)
        kept = refit(scene, &view, ldexp(SAME_PLACE, 19 - halvings));
    box_t extent = BOX_EMPTY;
    for (const site_t *site = scene->sites; site < scene->sites + scene->points; site++) {
        double x = site->x * view.scale + view.shift_x, y = site->y * view.scale + view.shift_y;
        if (!isnan(x)) extent = box_union(extent, (box_t){x, y, x, y});
    }
    /* A view that is much too wide was made for another page. */
    if (2 * kept > known && box_contains(scene->frame, extent) && view.scale > 0.7 * scene->projection.scale)
        scene->projection = view;
}
