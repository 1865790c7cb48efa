#include "render/level_view.h"

#include "geometry/mercator.h"

enum { BORDER = 8 };

/* The x of the meridian that is in the middle of the points, which may lie across the date line. */
static double middle_of(const labelled_t *labelled) {
    coverage_t coverage = projection_coverage(NULL, 0);
    projection_t projection = PROJECTION_IDENTITY;
    for (uint32_t s = 0; s < labelled->zoom_index->count; s++) {
        vertex_t place = labelled->scene->coordinates.origin[labelled->zoom_index->spots[s].point];
        coverage_add(&coverage, place.x, place.y);
    }
    projection_choose(&projection, &coverage);
    return mercator_project((vertex_t){projection.lon, 0}).x;
}

static vertex_t place_near(const spot_t *spot, double middle, double scale) {
    return (vertex_t){remainder(spot->site.x - middle, WORLD_SIDE) * scale, spot->site.y * scale};
}

static double fitting_level(const zoom_index_t *zoom_index, box_t hull, vertex_t size) {
    double scale =
        fmin(given_or(size.x, 1600) / (hull.x1 - hull.x0), given_or(size.y, 1000) / (hull.y1 - hull.y0));
    return fmax(zoom_index->first, fmin(floor(log2(scale)), zoom_index->never - 1));
}

static box_t frame_around(box_t hull, double scale, vertex_t size) {
    vertex_t centre = {scale * (hull.x0 + hull.x1) / 2, scale * (hull.y0 + hull.y1) / 2};
    return (box_t){centre.x - size.x / 2, centre.y - size.y / 2, centre.x + size.x / 2,
                   centre.y + size.y / 2};
}

bool level_view_open(level_view_t *view, const labelled_t *labelled, double level, vertex_t size) {
    const zoom_index_t *zoom_index = labelled->zoom_index;
    uint32_t points = labelled->scene->points;
    *view = (level_view_t){.scene = *labelled->scene, .candidates = *labelled->candidates};
    site_t *sites = POOL_ROOM(&view->pool, site_t, points);
    position_t *choice = POOL_ROOM(&view->pool, position_t, points);
    if (view->pool.failed) return false;
    view->candidates.sites = view->scene.sites = sites;
    view->labelled = (labelled_t){.scene = &view->scene, .candidates = &view->candidates, .choice = choice};
    double middle = middle_of(labelled);
    box_t hull = zoom_index->count ? BOX_EMPTY : box_around(0, 0), labels = BOX_EMPTY;
    for (uint32_t s = 0; s < zoom_index->count; s++) {
        vertex_t at = place_near(zoom_index->spots + s, middle, 1);
        hull = box_union(hull, box_around(at.x, at.y));
    }
    level = given_or(level, fitting_level(zoom_index, hull, size));
    box_t frame = frame_around(hull, exp2(level), size);
    for (point_t p = 0; p < points; p++) sites[p] = (site_t){NAN, NAN, 0, 0};
    memset(choice, HIDDEN, points);
    for (uint32_t s = 0; s < zoom_index->count; s++) {
        const spot_t *spot = zoom_index->spots + s;
        vertex_t at = place_near(spot, middle, exp2(level));
        sites[spot->point] = (site_t){at.x, at.y, spot->site.width, spot->site.height};
        if (zoom_index->level[s] > level || spot->position == HIDDEN) continue;
        box_t box = candidates_hull(&view->candidates, spot->point, mask_of(spot->position));
        if (isnan(size.x) || box_overlap(box, frame)) choice[spot->point] = spot->position;
        labels = box_union(labels, box);
    }
    view->scene.page.framed = true;
    view->scene.page.frame =
        !isnan(size.x) ? frame : box_grow(box_is_empty(labels) ? box_around(0, 0) : labels, BORDER);
    return true;
}
