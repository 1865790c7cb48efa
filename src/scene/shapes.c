#include "scene/shapes.h"

#include <stdlib.h>

#include "base/memory.h"

void shapes_free(shapes_t *shapes) {
    free(shapes->shapes);
    free(shapes->vertices);
    *shapes = (shapes_t){0};
}

bool shapes_add_vertex(shapes_t *shapes, double x, double y) {
    if (!(fabs(x) + fabs(y) < MAX_COORDINATE)) return true;
    if (shapes->vertex_count == UINT32_MAX / 2 ||
        !array_reserve(&shapes->vertices, &shapes->vertex_room, shapes->vertex_count + 1,
                       sizeof *shapes->vertices))
        return false;
    shapes->vertices[shapes->vertex_count++] = (vertex_t){x, y};
    return true;
}

bool shapes_end(shapes_t *shapes, shape_kind_t kind, uint32_t feature) {
    size_t first = shapes->shape_count ? shapes->shapes[shapes->shape_count - 1].end : 0;
    if (!array_reserve(&shapes->shapes, &shapes->shape_room, shapes->shape_count + 1, sizeof *shapes->shapes))
        return false;
    if (shapes->vertex_count > first)
        shapes->shapes[shapes->shape_count++] = (shape_t){first, shapes->vertex_count, kind, feature};
    return true;
}

bool shapes_add(shapes_t *shapes, shape_kind_t kind, uint32_t feature, const double *xy, size_t count) {
    bool open_ring = kind >= SHAPE_SHELL && (xy[0] != xy[2 * count - 2] || xy[1] != xy[2 * count - 1]);
    for (size_t i = 0; i < count + open_ring; i++)
        if (!shapes_add_vertex(shapes, xy[2 * (i % count)], xy[2 * (i % count) + 1])) return false;
    return shapes_end(shapes, kind, feature);
}

box_t shapes_hull(const shapes_t *shapes, size_t shape) {
    box_t hull = BOX_EMPTY;
    for (size_t v = shapes->shapes[shape].first; v < shapes->shapes[shape].end; v++)
        hull = box_union(hull, box_around(shapes->vertices[v].x, shapes->vertices[v].y));
    return hull;
}

double shapes_length(const shapes_t *shapes, size_t shape) {
    walk_t walk = shapes_walk(shapes, shape);
    walk_to(&walk, INFINITY);
    return walk.passed;
}

double shapes_signed_area(const shapes_t *shapes, size_t shape) {
    walk_t ring = shapes_walk(shapes, shape);
    double twice = 0;
    for (const vertex_t *v = ring.vertex; v < ring.last; v++)
        twice += segment_side((segment_t){*ring.vertex, *v}, v[1].x, v[1].y);
    return twice / 2;
}

vertex_t walk_to(walk_t *walk, double length) {
    for (; walk->vertex < walk->last; walk->vertex++) {
        double side = vertex_distance(walk->vertex[0], walk->vertex[1]);
        if (walk->passed + side > length)
            return vertex_between(walk->vertex[0], walk->vertex[1], (length - walk->passed) / side);
        walk->passed += side;
    }
    return *walk->last;
}
