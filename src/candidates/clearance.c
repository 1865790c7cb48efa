#include "candidates/clearance.h"

#include <math.h>
#include <stdlib.h>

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

static bool add_piece(piece_index_t *index, piece_t piece) {
    if (index->count == UINT32_MAX / 2 ||
        !array_reserve(&index->pieces, &index->room, index->count + 1, sizeof piece))
        return false;
    index->pieces[index->count++] = piece;
    return true;
}

static bool add_shape(piece_index_t *index, const shapes_t *shapes, size_t number, piece_source_t source) {
    const shape_t *shape = shapes->shapes + number;
    const vertex_t *first = shapes->vertices + shape->first, *last = shapes->vertices + shape->end - 1;
    piece_t piece = {*first, *first, 0, 0, shape->feature, source.layer};
    if (source.solid && shape->kind >= SHAPE_SHELL)
        piece.winding = (shapes_signed_area(shapes, number) > 0) == (shape->kind == SHAPE_SHELL) ? 1 : -1;
    index->has_areas |= piece.winding != 0;
    if (first == last) {
        piece.reach =
            (source.layer ? scene_symbol(source.scene, shape->feature) : source.scene->layout.symbol_size) /
            2;
        return add_piece(index, piece);
    }
    for (const vertex_t *v = first; v < last; v++) {
        piece.from = v[0];
        piece.to = v[1];
        if (!add_piece(index, piece)) return false;
    }
    return true;
}

bool piece_index_add_shapes(piece_index_t *index, const shapes_t *shapes, shape_range_t range,
                            piece_source_t source) {
    for (size_t s = range.first; s < range.end; s++)
        if (!add_shape(index, shapes, s, source)) return false;
    return true;
}

bool piece_index_add_symbol(piece_index_t *index, vertex_t place, double size) {
    return add_piece(index, (piece_t){.from = place, .to = place, .reach = size / 2});
}

bool piece_index_build(piece_index_t *index, int threads) {
    return !index->count ||
           boxtree_build(&index->tree, (uint32_t)index->count, piece_box, index->pieces, threads);
}

void piece_index_free(piece_index_t *index) {
    boxtree_free(&index->tree);
    free(index->pieces);
}

static bool crosses(const piece_t *piece, box_t box) {
    if (!box_overlap(piece_box(piece, 0), box)) return false;
    if (piece->from.x == piece->to.x || piece->from.y == piece->to.y) return true;
    double a = side_of(piece, box.x0, box.y0), b = side_of(piece, box.x1, box.y0),
           c = side_of(piece, box.x0, box.y1), d = side_of(piece, box.x1, box.y1);
    return fmin(fmin(a, b), fmin(c, d)) < 0 && fmax(fmax(a, b), fmax(c, d)) > 0;
}

/* By the winding number along a ray to the right, so that polygons may overlap. */
bool piece_index_covers(const piece_index_t *index, vertex_t at, const layer_t *exempt) {
    if (!index->has_areas) return false;
    double x = at.x, y = at.y;
    int winding = 0;
    uint32_t place = 0;
    for (boxtree_search_t search =
             boxtree_search(&index->tree, boxtree_bounds(&index->tree, (box_t){x, y, INFINITY, y}));
         boxtree_next(&search, &place);) {
        const piece_t *piece = index->pieces + index->tree.item[place];
        if (exempt && piece->layer == exempt) continue;
        bool rises = piece->to.y > y;
        if (rises != (piece->from.y > y) && rises == (side_of(piece, x, y) > 0))
            winding += rises ? piece->winding : -piece->winding;
    }
    return winding > 0;
}

static bool meets_ribbon(const piece_t *piece, const ribbon_t *ribbon, double margin) {
    if (piece->reach == 0) return ribbon_meets_segment(ribbon, (segment_t){piece->from, piece->to}, margin);
    ribbon_t symbol = ribbon_of_box(piece_box(piece, 0));
    return ribbons_meet(ribbon, &symbol, margin);
}

bool piece_index_touches(const piece_index_t *index, box_t box, const ribbon_t *ribbon, double margin,
                         const feature_part_t *owner) {
    if (!index->count) return false;
    uint32_t place = 0;
    box_t padded = box_grow(box, margin);
    for (boxtree_search_t search = boxtree_search(&index->tree, boxtree_bounds(&index->tree, padded));
         boxtree_next(&search, &place);) {
        const piece_t *piece = index->pieces + index->tree.item[place];
        if (owner && (piece->layer != owner->layer || piece->feature != owner->feature)) continue;
        if (crosses(piece, padded) && (!ribbon || meets_ribbon(piece, ribbon, margin))) return true;
    }
    return false;
}

bool piece_index_covers_other(const piece_index_t *index, box_t box, vertex_t own) {
    uint32_t place = 0;
    if (!index->count) return false;
    for (boxtree_search_t search = boxtree_search(&index->tree, boxtree_bounds(&index->tree, box));
         boxtree_next(&search, &place);) {
        const piece_t *piece = index->pieces + index->tree.item[place];
        if ((piece->from.x != own.x || piece->from.y != own.y) && crosses(piece, box)) return true;
    }
    return false;
}

uint32_t piece_index_crossings(const piece_index_t *index, segment_t leader, uint32_t most,
                               const layer_t *exempt) {
    uint32_t place = 0, count = 0;
    if (!index->count) return 0;
    box_t hull = box_grow(segment_hull(leader), 1e-9);
    for (boxtree_search_t search = boxtree_search(&index->tree, boxtree_bounds(&index->tree, hull));
         count < most && boxtree_next(&search, &place);) {
        const piece_t *piece = index->pieces + index->tree.item[place];
        if (exempt && piece->layer == exempt) continue;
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
