#include "osm/osm_holes.h"

#include "geometry/boxtree.h"
#include "geometry/segment.h"
#include "io/json_build.h"
#include "osm/osm_rings.h"

typedef struct {
    const json_t *ring;
    box_t hull;
    json_t *polygon; /* its ring, and then its holes */
    boxtree_t sides; /* built when the hulls first fail to decide */
} osm_shell_t;

typedef struct {
    osm_shell_t *shells;
    boxtree_t hulls;
    bool failed; /* for want of memory */
} shell_index_t;

static box_t hull_of(const json_t *ring) {
    box_t hull = BOX_EMPTY;
    for (size_t i = 0; i < json_array_size(ring); i++) {
        vertex_t at = osm_vertex(ring, i);
        hull = box_union(hull, box_around(at.x, at.y));
    }
    return hull;
}

static box_t box_of_shell(const void *shells, uint32_t shell) {
    return ((const osm_shell_t *)shells)[shell].hull;
}

static box_t box_of_side(const void *ring, uint32_t side) {
    vertex_t from = osm_vertex(ring, side);
    vertex_t to = osm_vertex(ring, (size_t)side + 1);
    return box_union(box_around(from.x, from.y), box_around(to.x, to.y));
}

/* Counts the sides that a ray to the east crosses. */
static bool encloses(shell_index_t *index, osm_shell_t *shell, vertex_t point) {
    boxtree_t *sides = &shell->sides;
    uint32_t count = (uint32_t)json_array_size(shell->ring) - 1;
    if (!sides->levels && !boxtree_build(sides, count, box_of_side, shell->ring, 1)) index->failed = true;
    if (index->failed) return false;
    box_t ray = {.x0 = point.x, .y0 = point.y, .x1 = shell->hull.x1, .y1 = point.y};
    boxtree_search_t search = boxtree_search(sides, boxtree_bounds(sides, ray));
    bool inside = false;
    for (uint32_t place = 0; boxtree_next(&search, &place);) {
        vertex_t from = osm_vertex(shell->ring, sides->item[place]);
        vertex_t to = osm_vertex(shell->ring, (size_t)sides->item[place] + 1);
        if ((from.y > point.y) == (to.y > point.y)) continue;
        inside ^= point.x < from.x + (point.y - from.y) / (to.y - from.y) * (to.x - from.x);
    }
    return inside;
}

/* The next shell whose hull contains `hull`, or NULL. */
static osm_shell_t *next_around(const shell_index_t *index, boxtree_search_t *search, box_t hull) {
    for (uint32_t place = 0; boxtree_next(search, &place);) {
        osm_shell_t *shell = index->shells + index->hulls.item[place];
        if (box_contains(shell->hull, hull)) return shell;
    }
    return NULL;
}

static double size_of(box_t box) {
    return (box.x1 - box.x0) * (box.y1 - box.y0);
}

/* The smallest that encloses the hole, or NULL. The hulls alone mostly decide. A hole may touch its shell at
 * a node, so the middle of a side is tried. */
static osm_shell_t *shell_around(shell_index_t *index, const json_t *hole) {
    box_t hull = hull_of(hole);
    vertex_t point = vertex_between(osm_vertex(hole, 0), osm_vertex(hole, 1), 0.5);
    bounds_t bounds = boxtree_bounds(&index->hulls, box_around(point.x, point.y));
    boxtree_search_t search = boxtree_search(&index->hulls, bounds);
    osm_shell_t *first = next_around(index, &search, hull);
    osm_shell_t *other = next_around(index, &search, hull);
    if (!other) return first;
    osm_shell_t *best = encloses(index, first, point) ? first : NULL;
    for (; other; other = next_around(index, &search, hull)) {
        bool is_smaller = !best || size_of(other->hull) < size_of(best->hull);
        if (is_smaller && encloses(index, other, point)) best = other;
    }
    return best;
}

static bool assign_holes(osm_shell_t *shells, size_t count, const json_t *holes) {
    if (!json_array_size(holes)) return true;
    shell_index_t index = {.shells = shells};
    index.failed = !boxtree_build(&index.hulls, (uint32_t)count, box_of_shell, shells, 1);
    for (size_t i = 0; !index.failed && i < json_array_size(holes); i++) {
        json_t *hole = json_array_get(holes, i);
        const osm_shell_t *shell = shell_around(&index, hole);
        if (shell && json_array_append(shell->polygon, hole) != 0) index.failed = true;
    }
    for (size_t i = 0; i < count; i++) boxtree_free(&shells[i].sides);
    boxtree_free(&index.hulls);
    return !index.failed;
}

json_t *osm_polygons(const json_t *outer_rings, const json_t *holes) {
    size_t count = json_array_size(outer_rings);
    pool_t scratch = {0};
    osm_shell_t *shells = POOL_ARRAY(&scratch, osm_shell_t, count);
    json_t *polygons = shells ? json_array() : NULL;
    for (size_t i = 0; polygons && i < count; i++) {
        json_t *ring = json_array_get(outer_rings, i);
        shells[i] = (osm_shell_t){.ring = ring, .hull = hull_of(ring), .polygon = json_pack("[O]", ring)};
        polygons = json_list_with(polygons, shells[i].polygon);
    }
    if (polygons && !assign_holes(shells, count, holes)) {
        json_decref(polygons);
        polygons = NULL;
    }
    pool_release(&scratch);
    return polygons;
}
