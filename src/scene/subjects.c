#include "scene/subjects.h"

#include <stdlib.h>

#include "scene/page.h"

enum { CENTRE_STEPS = 200 }; /* of an area's extent, within one of which its centre is found */

bool subjects_add(subjects_t *subjects, subject_t subject) {
    if (!array_reserve(&subjects->items, &subjects->room, subjects->count + 1, sizeof subject)) return false;
    subjects->items[subjects->count++] = subject;
    return true;
}

static shape_range_t with_holes(const shapes_t *shapes, size_t first) {
    size_t end = first + 1;
    while (end < shapes->shape_count && shapes->shapes[end].kind == SHAPE_HOLE) end++;
    return (shape_range_t){first, end};
}

static double size_of(const shapes_t *shapes, shape_range_t part) {
    if (shapes->shapes[part.first].kind != SHAPE_SHELL) return shapes_length(shapes, part.first);
    double area = fabs(shapes_signed_area(shapes, part.first));
    for (size_t hole = part.first + 1; hole < part.end; hole++)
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
static bool find_centre(const shapes_t *shapes, subject_t *subject, const gis_module_t *gis,
                        vertex_t *centre) {
    shape_range_t part = subject->shapes;
    box_t hull = shapes_hull(shapes, part.first);
    double tolerance = fmax(hull.x1 - hull.x0, hull.y1 - hull.y0) / CENTRE_STEPS, xy[2];
    if (size_of(shapes, part) <= tolerance * shapes_length(shapes, part.first) / 100) return true;
    gis_path_t *rings = malloc((part.end - part.first) * sizeof *rings);
    if (!rings) return false;
    for (size_t s = part.first; s < part.end; s++) rings[s - part.first] = shapes_path(shapes, s);
    if (gis->find_centre(rings, part.end - part.first, tolerance, xy, &subject->radius))
        *centre = (vertex_t){xy[0], xy[1]};
    free(rings);
    return true;
}

/* An area can be labelled in all three ways, and a line also as a point. */
static placement_t choose_placement(shape_kind_t kind, placement_t wanted) {
    if (kind == SHAPE_POINT || wanted == PLACEMENT_POINT) return PLACEMENT_POINT;
    return kind == SHAPE_LINE || wanted == PLACEMENT_LINE ? PLACEMENT_LINE : PLACEMENT_AREA;
}

static bool locate(subject_t *subject, layer_t *layer, placement_t wanted, box_t shown,
                   const gis_module_t *gis) {
    const shapes_t *shapes = &layer->shapes;
    shape_range_t all = subject->shapes, part = largest_part(shapes, all, shown);
    if (part.first == part.end) return true;
    shape_kind_t kind = shapes->shapes[part.first].kind;
    walk_t walk = shapes_walk(shapes, part.first);
    vertex_t middle = walk_to(&walk, shapes_length(shapes, part.first) / 2);
    subject->placement = choose_placement(kind, wanted);
    subject->shapes = part;
    if (kind == SHAPE_SHELL && !find_centre(shapes, subject, gis, &middle)) return false;
    if (subject->placement == PLACEMENT_LINE) subject->shapes = all;
    layer->scene.sites[subject->feature] = (site_t){page_round(middle.x), page_round(middle.y), 0, 0};
    layer->scene.flaw[subject->feature] = FLAW_NONE;
    return true;
}

bool subjects_locate(subjects_t *subjects, layer_t *layer, placement_t wanted, box_t shown,
                     const gis_module_t *gis, int threads) {
    const shapes_t *shapes = &layer->shapes;
    size_t next = 0;
    for (point_t p = 0; p < layer->scene.points; p++) {
        size_t first = next;
        while (next < shapes->shape_count && shapes->shapes[next].feature == p) next++;
        if (!subjects_add(subjects, (subject_t){layer, p, PLACEMENT_POINT, {first, next}, 0})) return false;
    }
    bool ok = true;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 4) reduction(&& : ok) if (shapes->shape_count)
    for (size_t i = 0; i < subjects->count; i++)
        ok = ok && locate(subjects->items + i, layer, wanted, shown, gis);
    return ok;
}
