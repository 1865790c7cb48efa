#include "scene/feature_parts.h"

#include <stdlib.h>

#include "scene/lay_out.h"

enum { CENTRE_STEPS = 200 }; /* of an area's extent, within one of which its centre is found */

bool feature_parts_add(feature_parts_t *feature_parts, feature_part_t part) {
    if (!array_reserve(&feature_parts->items, &feature_parts->room, feature_parts->count + 1, sizeof part))
        return false;
    feature_parts->items[feature_parts->count++] = part;
    return true;
}

static shape_range_t with_holes(const shapes_t *shapes, size_t first) {
    size_t end = first + 1;
    while (end < shapes->shape_count && shapes->shapes[end].kind == SHAPE_HOLE) end++;
    return (shape_range_t){first, end};
}

static double size_of(const shapes_t *shapes, shape_range_t range) {
    if (shapes->shapes[range.first].kind != SHAPE_SHELL) return shapes_length(shapes, range.first);
    double area = fabs(shapes_signed_area(shapes, range.first));
    for (size_t hole = range.first + 1; hole < range.end; hole++)
        area -= fabs(shapes_signed_area(shapes, hole));
    return area;
}

/* Any area is larger than a line, and any line than a point. Empty if no part reaches into `shown`. */
static shape_range_t largest_part(const shapes_t *shapes, shape_range_t all, box_t shown) {
    shape_range_t largest = {0, 0};
    shape_kind_t best_kind = SHAPE_POINT;
    double best_size = -1;
    for (size_t s = all.first; s < all.end; s = with_holes(shapes, s).end) {
        shape_kind_t kind = shapes->shapes[s].kind;
        double size = size_of(shapes, with_holes(shapes, s));
        if (kind < best_kind || (kind == best_kind && size <= best_size) ||
            !box_overlap(shapes_hull(shapes, s), shown))
            continue;
        largest = with_holes(shapes, s);
        best_kind = kind;
        best_size = size;
    }
    return largest;
}

/* GEOS would take very long over a sliver, which has no room anyway. That keeps the centre that it has. */
static bool find_centre(const shapes_t *shapes, feature_part_t *part, const gis_module_t *gis,
                        vertex_t *centre) {
    shape_range_t range = part->shapes;
    box_t hull = shapes_hull(shapes, range.first);
    double tolerance = fmax(hull.x1 - hull.x0, hull.y1 - hull.y0) / CENTRE_STEPS, xy[2];
    if (size_of(shapes, range) <= tolerance * shapes_length(shapes, range.first) / 100) return true;
    gis_path_t *rings = malloc((range.end - range.first) * sizeof *rings);
    if (!rings) return false;
    for (size_t s = range.first; s < range.end; s++) rings[s - range.first] = shapes_path(shapes, s);
    if (gis->find_centre(rings, range.end - range.first, tolerance, xy, &part->radius))
        *centre = (vertex_t){xy[0], xy[1]};
    free(rings);
    return true;
}

static bool locate(feature_part_t *part, layer_t *layer, label_kind_t wanted, box_t shown,
                   const gis_module_t *gis) {
    const shapes_t *shapes = &layer->shapes;
    shape_range_t all = part->shapes, range = largest_part(shapes, all, shown);
    if (range.first == range.end) return true;
    shape_kind_t kind = shapes->shapes[range.first].kind;
    walk_t walk = shapes_walk(shapes, range.first);
    vertex_t middle = walk_to(&walk, shapes_length(shapes, range.first) / 2);
    part->kind = kind_for_shape(kind, wanted);
    part->shapes = range;
    if (kind == SHAPE_SHELL && !find_centre(shapes, part, gis, &middle)) return false;
    if (kind_traits[part->kind].labels == SHAPE_LINE) part->shapes = all;
    layer->scene.sites[part->feature] = (site_t){page_round(middle.x), page_round(middle.y), 0, 0};
    layer->scene.flaw[part->feature] = FLAW_NONE;
    return true;
}

bool feature_parts_locate(feature_parts_t *feature_parts, layer_t *layer, label_kind_t wanted, box_t shown,
                          const gis_module_t *gis, int threads) {
    const shapes_t *shapes = &layer->shapes;
    size_t next = 0;
    for (point_t p = 0; p < layer->scene.points; p++) {
        size_t first = next;
        while (next < shapes->shape_count && shapes->shapes[next].feature == p) next++;
        if (!feature_parts_add(feature_parts, (feature_part_t){layer, p, KIND_POINT, {first, next}, 0}))
            return false;
    }
    bool ok = true;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 4) reduction(&& : ok) if (shapes->shape_count)
    for (size_t i = 0; i < feature_parts->count; i++)
        ok = ok && locate(feature_parts->items + i, layer, wanted, shown, gis);
    return ok;
}
