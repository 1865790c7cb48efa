#include "render/level_view.h"

#include "geometry/mercator.h"

enum { BORDER = 8 };

/* The x of the meridian that is in the middle of the points, which may lie across the date line. */
static double middle_of(const scene_t *scene) {
    coverage_t coverage = projection_coverage(NULL, 0);
    projection_t projection = PROJECTION_IDENTITY;
    for (point_t p = 0; p < scene->points; p++)
        if (!scene->flaw[p])
            coverage_add(&coverage, scene->coordinates.origin[p].x, scene->coordinates.origin[p].y);
    projection_choose(&projection, &coverage);
    return mercator_project((vertex_t){projection.lon, 0}).x;
}

/* Puts each point where it is at level 0, from the middle meridian. Returns the box around them. */
static box_t place_sites(site_t *sites, const scene_t *scene) {
    double middle = middle_of(scene);
    box_t hull = BOX_EMPTY;
    for (point_t p = 0; p < scene->points; p++) {
        sites[p] = (site_t){NAN, NAN, 0, 0};
        if (scene->flaw[p]) continue;
        vertex_t at = mercator_project(scene->coordinates.origin[p]);
        sites[p] = (site_t){remainder(at.x - middle, WORLD_SIDE), at.y, scene->sites[p].width,
                            scene->sites[p].height};
        hull = box_union(hull, box_around(sites[p].x, sites[p].y));
    }
    return box_is_empty(hull) ? box_around(0, 0) : hull;
}

static double fitting_level(zoom_t zoom, box_t hull, vertex_t size) {
    double scale =
        fmin(given_or(size.x, 1600) / (hull.x1 - hull.x0), given_or(size.y, 1000) / (hull.y1 - hull.y0));
    return fmax(zoom.first, fmin(floor(log2(scale)), zoom.last));
}

static box_t frame_around(box_t hull, double scale, vertex_t size) {
    vertex_t centre = {scale * (hull.x0 + hull.x1) / 2, scale * (hull.y0 + hull.y1) / 2};
    return (box_t){centre.x - size.x / 2, centre.y - size.y / 2, centre.x + size.x / 2,
                   centre.y + size.y / 2};
}

bool level_view_open(level_view_t *view, const scene_t *scene, const placed_t *placed, double level,
                     vertex_t size) {
    *view = (level_view_t){.scene = *scene};
    site_t *sites = view->scene.sites = POOL_ROOM(&view->pool, site_t, scene->points);
    if (!sites || !placed_open(&view->placed, scene)) return false;

    box_t hull = place_sites(sites, scene), labels = BOX_EMPTY;
    level = given_or(level, fitting_level(scene->page.zoom, hull, size));
    double scale = exp2(level);
    box_t frame = frame_around(hull, scale, size);
    for (point_t p = 0; p < scene->points; p++) {
        sites[p].x *= scale;
        sites[p].y *= scale;
        if (scene->flaw[p] || !placed_is_shown(placed, p) || placed->traits[p].level > level) continue;
        label_shape_t shape = {.box = box_moved(placed->box[p], scene_dot(&view->scene, p)),
                               .position = placed->traits[p].position};
        box_t room =
            box_union(shape.box, box_grow(box_around(sites[p].x, sites[p].y), scene_symbol(scene, p) / 2));
        if (isnan(size.x) || box_overlap(room, frame)) placed_show(&view->placed, &view->scene, p, &shape);
        labels = box_union(labels, room);
    }
    view->scene.page.framed = true;
    view->scene.page.frame =
        !isnan(size.x) ? frame : box_grow(box_is_empty(labels) ? box_around(0, 0) : labels, BORDER);
    return true;
}

void level_view_close(level_view_t *view) {
    placed_free(&view->placed);
    pool_release(&view->pool);
}
