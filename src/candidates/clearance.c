#include "candidates/clearance.h"

#include <math.h>

static box_t piece_box(const void *pieces, uint32_t index) {
    const piece_t *piece = (const piece_t *)pieces + index;
    box_t from = {piece->from.x, piece->from.y, piece->from.x, piece->from.y},
          to = {piece->to.x, piece->to.y, piece->to.x, piece->to.y};
    return box_grow(box_union(from, to), piece->reach);
}

/* Above 0 if the point lies to the left of the piece. */
static double side_of(const piece_t *piece, double x, double y) {
    return (piece->to.x - piece->from.x) * (y - piece->from.y) -
           (piece->to.y - piece->from.y) * (x - piece->from.x);
}

static void add_shape(piece_index_t *index, const scene_t *scene, const shape_t *shape) {
    const vertex_t *first = scene->obstacles.vertices + shape->first,
                   *last = scene->obstacles.vertices + shape->end - 1;
    double area = 0;
    for (const vertex_t *v = first; v < last; v++)
        area += side_of(&(piece_t){.from = *first, .to = *v}, v[1].x, v[1].y);
    int winding = shape->kind < SHAPE_SHELL ? 0 : (area > 0) == (shape->kind == SHAPE_SHELL) ? 1 : -1;
    index->has_areas |= winding != 0;
    if (first == last)
        index->pieces[index->count++] = (piece_t){*first, *first, scene->layout.symbol_size / 2, 0};
    for (const vertex_t *v = first; v < last; v++)
        index->pieces[index->count++] = (piece_t){v[0], v[1], 0, winding};
}

static bool crosses(const piece_t *piece, box_t box) {
    if (!box_overlap(piece_box(piece, 0), box)) return false;
    if (piece->from.x == piece->to.x || piece->from.y == piece->to.y) return true;
    double a = side_of(piece, box.x0, box.y0), b = side_of(piece, box.x1, box.y0),
           c = side_of(piece, box.x0, box.y1), d = side_of(piece, box.x1, box.y1);
    return fmin(fmin(a, b), fmin(c, d)) < 0 && fmax(fmax(a, b), fmax(c, d)) > 0;
}

/* By the winding number along a ray to the right, so that polygons may overlap. */
static bool is_inside_area(const piece_index_t *index, double x, double y) {
    int winding = 0;
    uint32_t place = 0;
    for (boxtree_search_t search =
             boxtree_search(&index->tree, boxtree_bounds(&index->tree, (box_t){x, y, INFINITY, y}));
         boxtree_next(&search, &place);) {
        const piece_t *piece = index->pieces + index->tree.item[place];
        bool rises = piece->to.y > y;
        if (rises != (piece->from.y > y) && rises == (side_of(piece, x, y) > 0))
            winding += rises ? piece->winding : -piece->winding;
    }
    return winding > 0;
}

bool piece_index_obstructs(const piece_index_t *index, box_t box, double margin) {
    if (!index->count) return false;
    uint32_t place = 0;
    box_t padded = box_grow(box, margin);
    for (boxtree_search_t search = boxtree_search(&index->tree, boxtree_bounds(&index->tree, padded));
         boxtree_next(&search, &place);)
        if (crosses(index->pieces + index->tree.item[place], padded)) return true;
    return index->has_areas && is_inside_area(index, box.x0 / 2 + box.x1 / 2, box.y0 / 2 + box.y1 / 2);
}

uint32_t piece_index_crossings(const piece_index_t *index, segment_t leader, uint32_t most) {
    uint32_t place = 0, count = 0;
    if (!index->count) return 0;
    box_t hull = box_grow(segment_hull(leader), 1e-9);
    for (boxtree_search_t search = boxtree_search(&index->tree, boxtree_bounds(&index->tree, hull));
         count < most && boxtree_next(&search, &place);) {
        const piece_t *piece = index->pieces + index->tree.item[place];
        box_t box = piece_box(piece, 0);
        if (piece->winding)
            count += box_overlap(box_grow(box, 1e-9), hull) &&
                             segments_straddle(leader, (segment_t){piece->from, piece->to})
                         ? most
                         : 0;
        else if (piece->reach > 0)
            count += segment_enters(leader, box) && box_distance(box, leader.from) > piece->reach;
    }
    return count;
}

bool piece_index_has_nearer(const piece_index_t *index, box_t box, vertex_t own) {
    double distance = box_distance(box, own);
    uint32_t place = 0;
    if (!index->count) return false;
    for (boxtree_search_t search =
             boxtree_search(&index->tree, boxtree_bounds(&index->tree, box_grow(box, distance)));
         boxtree_next(&search, &place);) {
        vertex_t dot = index->pieces[index->tree.item[place]].from;
        if ((dot.x != own.x || dot.y != own.y) && box_distance(box, dot) <= distance) return true;
    }
    return false;
}

static bool build_tree(piece_index_t *index, int threads) {
    return !index->count || boxtree_build(&index->tree, index->count, piece_box, index->pieces, threads);
}

bool piece_index_of_obstacles(piece_index_t *index, const scene_t *scene, int threads) {
    *index = (piece_index_t){0};
    index->pieces = POOL_ROOM(&index->pool, piece_t, scene->obstacles.vertex_count);
    if (!index->pieces) return false;
    for (size_t s = 0; s < scene->obstacles.shape_count; s++)
        add_shape(index, scene, scene->obstacles.shapes + s);
    return build_tree(index, threads);
}

bool piece_index_of_symbols(piece_index_t *index, const scene_t *scene, int threads) {
    *index = (piece_index_t){0};
    index->pieces = POOL_ROOM(&index->pool, piece_t, scene->points);
    if (!index->pieces) return false;
    for (point_t p = 0; p < scene->points; p++) {
        vertex_t place = {scene->sites[p].x, scene->sites[p].y};
        if (!isnan(place.x) && (scene->layout.draws_unlabelled || !scene->flaw[p]))
            index->pieces[index->count++] = (piece_t){place, place, scene_symbol(scene, p) / 2, 0};
    }
    return build_tree(index, threads);
}

void piece_index_free(piece_index_t *index) {
    boxtree_free(&index->tree);
    pool_release(&index->pool);
}
