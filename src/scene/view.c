#include "scene/view.h"

#include <math.h>

static bool knows_place(const scene_t *scene, point_t p) {
    return scene->start.earlier[p].found &&
           !isnan(scene->start.earlier[p].place.x + scene->start.earlier[p].place.y + scene->sites[p].x);
}

static double misfit(const scene_t *scene, const projection_t *view, point_t p) {
    return hypot(scene->sites[p].x * view->scale + view->shift_x - scene->start.earlier[p].place.x,
                 scene->sites[p].y * view->scale_y + view->shift_y - scene->start.earlier[p].place.y);
}

/* The least-squares scale and shift over the points that `view` puts within `tolerance` of their earlier
 * places. */
static uint32_t refit(const scene_t *scene, projection_t *view, bool stretch, double tolerance) {
    double count = 0, x = 0, y = 0, page_x = 0, page_y = 0, product[2] = {0, 0}, square[2] = {0, 0};
    for (int pass = 0; pass < 2; pass++) {
        for (point_t p = 0; p < scene->points; p++) {
            if (!knows_place(scene, p) || !(misfit(scene, view, p) <= tolerance)) continue;
            site_t site = scene->sites[p];
            vertex_t place = scene->start.earlier[p].place;
            if (pass) {
                product[0] += (site.x - x) * (place.x - page_x);
                product[stretch] += (site.y - y) * (place.y - page_y);
                square[0] += (site.x - x) * (site.x - x);
                square[stretch] += (site.y - y) * (site.y - y);
                continue;
            }
            count++;
            x += (site.x - x) / count;
            y += (site.y - y) / count;
            page_x += (place.x - page_x) / count;
            page_y += (place.y - page_y) / count;
        }
    }
    if (!(product[0] > 0 && product[stretch] > 0)) return 0;
    view->scale = product[0] / square[0];
    view->scale_y = product[stretch] / square[stretch];
    view->shift_x = page_x - view->scale * x;
    view->shift_y = page_y - view->scale_y * y;
    return (uint32_t)count;
}

void scene_keep_view(scene_t *scene, bool stretch) {
    projection_t view = scene->page.projection;
    uint32_t known = 0, unmoved = 0, kept = 0;
    for (point_t p = 0; p < scene->points; p++) {
        known += knows_place(scene, p);
        unmoved += knows_place(scene, p) && misfit(scene, &view, p) < SAME_PLACE / 4;
    }
    if (2 * unmoved > known) return;
    /* Points that the edit moved drop out as the tolerance narrows. */
    for (int halvings = 0; halvings < 20; halvings++)
        kept = refit(scene, &view, stretch, ldexp(SAME_PLACE, 19 - halvings));
    box_t extent = BOX_EMPTY;
    for (const site_t *site = scene->sites; site < scene->sites + scene->points; site++) {
        double x = site->x * view.scale + view.shift_x, y = site->y * view.scale_y + view.shift_y;
        if (!isnan(x)) extent = box_union(extent, (box_t){x, y, x, y});
    }
    /* A view that is much too wide was made for another page. */
    if (2 * kept > known && box_contains(scene->page.frame, extent) &&
        view.scale > 0.7 * scene->page.projection.scale)
        scene->page.projection = view;
}

enum { TRIPLES = 9, CENTRE_REACH = 40 }; /* the second in half degrees, which centres go by */

/* How far three points are from their earlier places, at the scale and shift that suit them best. */
static double misfit_of_three(const scene_t *scene, const projection_t *projection, const point_t *points) {
    site_t sites[3];
    earlier_t earlier[3];
    for (int i = 0; i < 3; i++) {
        sites[i] = scene->sites[points[i]];
        earlier[i] = scene->start.earlier[points[i]];
        projection_to_page(projection, &sites[i].x, &sites[i].y);
    }
    scene_t three = {.points = 3, .sites = sites, .start.earlier = earlier};
    projection_t view = PROJECTION_IDENTITY;
    refit(&three, &view, false, INFINITY);
    return misfit(&three, &view, 0) + misfit(&three, &view, 1) + misfit(&three, &view, 2);
}

/* A triple with a point that the edit moved fits no centre, so it counts only so much. */
static double misfit_of_centre(const scene_t *scene, const projection_t *projection, const point_t *points,
                               size_t triples) {
    double sum = 0;
    for (size_t i = 0; i < triples; i++)
        sum += fmin(misfit_of_three(scene, projection, points + 3 * i), SAME_PLACE);
    return sum;
}

void scene_keep_centre(scene_t *scene) {
    point_t points[3 * TRIPLES];
    size_t count = 0;
    for (point_t p = 0; p < scene->points && count < sizeof points / sizeof *points; p++) {
        if (!knows_place(scene, p)) continue;
        points[count++] = p;
        p += scene->points / (4 * TRIPLES);
    }
    const projection_t chosen = scene->page.projection;
    size_t triples = count / 3;
    double least = misfit_of_centre(scene, &chosen, points, triples);
    if (least < 0.6 * SAME_PLACE * (double)triples) return;
    for (int east = -CENTRE_REACH; east <= CENTRE_REACH; east++) {
        for (int north = -CENTRE_REACH; north <= CENTRE_REACH; north++) {
            projection_t trial = chosen;
            trial.lon += east / 2.0;
            trial.lat += north / 2.0;
            double sum = misfit_of_centre(scene, &trial, points, triples);
            if (sum >= least || fabs(trial.lat) > 90) continue;
            least = sum;
            scene->page.projection = trial;
        }
    }
}
