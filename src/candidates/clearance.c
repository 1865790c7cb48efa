/* Which positions lie within the frame and clear of obstacles. */
#include "formats/scene_reader.h"

/* A side of a shape, or a symbol. */
typedef struct {
    vertex_t from, to;
    double reach; /* a symbol's half size */
    int winding;  /* a polygon's side: 1 if its inside lies to the left, -1 if to the right */
} piece_t;

typedef struct {
    piece_t *pieces;
    uint32_t count;
    bool has_areas;
    boxtree_t tree;
} obstacles_t;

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

static void add_shape(obstacles_t *obstacles, const scene_t *map, const shape_t *shape) {
    const vertex_t *first = map->vertices + shape->first, *last = map->vertices + shape->end - 1;
    double area = 0;
    for (const vertex_t *v = first; v < last; v++)
        area += side_of(&(piece_t){.from = *first, .to = *v}, v[1].x, v[1].y);
    int winding = shape->kind < SHAPE_SHELL ? 0 : (area > 0) == (shape->kind == SHAPE_SHELL) ? 1 : -1;
    obstacles->has_areas |= winding != 0;
    if (first == last)
        obstacles->pieces[obstacles->count++] = (piece_t){*first, *first, map->symbol_size / 2, 0};
    for (const vertex_t *v = first; v < last; v++)
        obstacles->pieces[obstacles->count++] = (piece_t){v[0], v[1], 0, winding};
}

static bool crosses(const piece_t *piece, box_t box) {
    if (!box_overlap(piece_box(piece, 0), box)) return false;
    if (piece->from.x == piece->to.x || piece->from.y == piece->to.y) return true;
    double a = side_of(piece, box.x0, box.y0), b = side_of(piece, box.x1, box.y0),
           c = side_of(piece, box.x0, box.y1), d = side_of(piece, box.x1, box.y1);
    return fmin(fmin(a, b), fmin(c, d)) < 0 && fmax(fmax(a, b), fmax(c, d)) > 0;
}

/* By the winding number along a ray to the right, so that polygons may overlap. */
static bool is_inside_area(const obstacles_t *obstacles, double x, double y) {
    int winding = 0;
    uint32_t place = 0;
    for (boxtree_search_t search =
             boxtree_search(&obstacles->tree, boxtree_bounds(&obstacles->tree, (box_t){x, y, INFINITY, y}));
         boxtree_next(&search, &place);) {
        const piece_t *piece = obstacles->pieces + obstacles->tree.item[place];
        bool rises = piece->to.y > y;
        if (rises != (piece->from.y > y) && rises == (side_of(piece, x, y) > 0))
            winding += rises ? piece->winding : -piece->winding;
    }
    return winding > 0;
}

static bool is_obstructed(const obstacles_t *obstacles, box_t box, double margin) {
    if (!obstacles->count) return false;
    uint32_t place = 0;
    box_t padded = box_grow(box, margin);
    for (boxtree_search_t search = boxtree_search(&obstacles->tree, boxtree_bounds(&obstacles->tree, padded));
         boxtree_next(&search, &place);)
        if (crosses(obstacles->pieces + obstacles->tree.item[place], padded)) return true;
    return obstacles->has_areas &&
           is_inside_area(obstacles, box.x0 / 2 + box.x1 / 2, box.y0 / 2 + box.y1 / 2);
}

static void clear_point(scene_t *map, const obstacles_t *shapes, const obstacles_t *symbols, point_t p,
                        uint32_t positions) {
    bool fits = false;
    for (position_t i = 0; !map->flaw[p] && i < positions; i++) {
        box_t box = candidates_box(&map->candidates, p, i);
        if (map->framed && !box_contains(map->frame, box)) continue;
        fits = true;
        /* A label stands just off its own symbol, so symbols get no padding. */
        if (!is_obstructed(symbols, box, 0) && !is_obstructed(shapes, box, map->candidates.padding / 2))
            map->open[p] |= mask_of(i);
    }
    if (!map->flaw[p] && !map->open[p]) map->flaw[p] = fits ? FLAW_OBSTACLE : FLAW_FRAME;
}

bool load_open_positions(scene_reader_t *loader) {
    scene_t *map = loader->map;
    int threads = loader->options->threads;
    bool all_drawn = map->sites && map->draws_unlabelled && map->symbol_size > 0;
    pool_t scratch = {0};
    obstacles_t shapes = {.pieces = POOL_ROOM(&scratch, piece_t, map->vertex_count)},
                symbols = {.pieces = POOL_ROOM(&scratch, piece_t, all_drawn ? map->points : 0)};
    map->open = POOL_ARRAY(&map->pool, mask_t, map->points);
    bool ok = !scratch.failed && map->open;
    for (size_t s = 0; ok && s < map->shape_count; s++) add_shape(&shapes, map, map->shapes + s);
    for (point_t p = 0; ok && all_drawn && p < map->points; p++) {
        vertex_t place = {map->sites[p].x, map->sites[p].y};
        if (!isnan(place.x))
            symbols.pieces[symbols.count++] = (piece_t){place, place, map->symbol_size / 2, 0};
    }
    ok = ok &&
         (!shapes.count || boxtree_build(&shapes.tree, shapes.count, piece_box, shapes.pieces, threads)) &&
         (!symbols.count || boxtree_build(&symbols.tree, symbols.count, piece_box, symbols.pieces, threads));
#pragma omp parallel for num_threads(threads) schedule(dynamic, 256)
    for (point_t p = 0; p < (ok ? map->points : 0); p++)
        clear_point(map, &shapes, &symbols, p, graph_positions(&loader->problem->graph, p));
    boxtree_free(&shapes.tree);
    boxtree_free(&symbols.tree);
    pool_release(&scratch);
    return ok;
}
