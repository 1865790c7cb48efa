#include "scene/merged_lines.h"

#include <stdlib.h>

#include "geometry/boxtree.h"

#define LEAST_STRETCH 1.5 /* in lengths of its label */

typedef struct {
    layer_t *layer;
    const feature_part_t *located; /* per feature */
    point_t *first;                /* per feature: an earlier one of its group, or itself */
    point_t *next;                 /* per feature: another of its group, or NO_POINT */
    gis_path_t *pieces;
    shapes_t joined;
    feature_parts_t laid;
} layer_lines_t;

static bool is_line(const layer_lines_t *lines, point_t p) {
    return kind_traits[lines->located[p].kind].labels == SHAPE_LINE && !lines->layer->scene.flaw[p];
}

/* A gap shorter than the name, as where a river crosses a lake, does not part two pieces. */
static box_t reach_of(const void *user, uint32_t p) {
    const layer_lines_t *lines = user;
    box_t hull = BOX_EMPTY;
    for (size_t s = lines->located[p].shapes.first; is_line(lines, p) && s < lines->located[p].shapes.end;
         s++)
        hull = box_union(hull, shapes_hull(&lines->layer->shapes, s));
    return box_grow(hull, lines->layer->scene.sites[p].width / 2);
}

static point_t first_of(const layer_lines_t *lines, point_t p) {
    while (lines->first[p] != p) p = lines->first[p] = lines->first[lines->first[p]];
    return p;
}

static void join_neighbours(const layer_lines_t *lines, const boxtree_t *tree, point_t p) {
    const scene_t *scene = &lines->layer->scene;
    uint32_t place = 0;
    for (boxtree_search_t search = boxtree_search(tree, boxtree_bounds(tree, reach_of(lines, p)));
         boxtree_next(&search, &place);) {
        point_t other = tree->item[place];
        if (other >= p || strcmp(scene_text(scene, p), scene_text(scene, other)) != 0) continue;
        point_t own = first_of(lines, p), theirs = first_of(lines, other);
        lines->first[own] = lines->first[theirs] = own < theirs ? own : theirs;
    }
}

/* The label is as important as the most important piece. */
static void hand_over(scene_t *scene, point_t piece, point_t first) {
    constraints_t *constraints = &scene->constraints;
    scene->flaw[piece] = FLAW_JOINED;
    if (constraints->rank && constraints->rank[piece] > constraints->rank[first])
        constraints->rank[first] = constraints->rank[piece];
    if (constraints->weight)
        constraints->weight[first] = fmax(constraints->weight[first], constraints->weight[piece]);
    if (constraints->required) constraints->required[first] |= constraints->required[piece];
}

static bool form_groups(const layer_lines_t *lines, int threads) {
    scene_t *scene = &lines->layer->scene;
    boxtree_t tree = {0};
    bool ok = boxtree_build(&tree, scene->points, reach_of, lines, threads);
    for (point_t p = 0; ok && p < scene->points; p++) {
        lines->first[p] = p;
        lines->next[p] = NO_POINT;
        if (is_line(lines, p)) join_neighbours(lines, &tree, p);
    }
    boxtree_free(&tree);
    for (point_t p = 0; ok && p < scene->points; p++) {
        point_t first = first_of(lines, p);
        if (first == p) continue;
        lines->next[p] = lines->next[first];
        lines->next[first] = p;
        hand_over(scene, p, first);
    }
    return ok;
}

static bool take_joined(void *joined, gis_path_t line) {
    return shapes_add(joined, SHAPE_LINE, 0, line.xy, line.vertices);
}

static bool join_group(layer_lines_t *lines, point_t first, const gis_module_t *gis) {
    size_t count = 0;
    for (point_t p = first; p != NO_POINT; p = lines->next[p])
        for (size_t s = lines->located[p].shapes.first; s < lines->located[p].shapes.end; s++)
            lines->pieces[count++] = shapes_path(&lines->layer->shapes, s);
    lines->joined.shape_count = lines->joined.vertex_count = 0;
    return gis->join_lines(lines->pieces, count, take_joined, &lines->joined);
}

static bool add_stretch(shapes_t *merged_lines, walk_t *walk, double from, double to, point_t feature) {
    vertex_t start = walk_to(walk, from);
    const vertex_t *inner = walk->vertex + 1;
    vertex_t end = walk_to(walk, to);
    bool ok = shapes_add_vertex(merged_lines, start.x, start.y);
    for (; ok && inner <= walk->vertex; inner++) ok = shapes_add_vertex(merged_lines, inner->x, inner->y);
    return ok && shapes_add_vertex(merged_lines, end.x, end.y) &&
           shapes_end(merged_lines, SHAPE_LINE, feature);
}

static bool lay_group(layer_lines_t *lines, point_t feature, double repeat) {
    shapes_t *merged_lines = &lines->layer->merged_lines;
    feature_part_t part = lines->located[feature];
    size_t before = lines->laid.count, first = merged_lines->shape_count;
    double width = lines->layer->scene.sites[feature].width;
    for (size_t s = 0; s < lines->joined.shape_count; s++) {
        double length = shapes_length(&lines->joined, s);
        size_t stretches =
            repeat > 0 ? (size_t)fmax(1, fmin(length / fmax(repeat, LEAST_STRETCH * width), 1e6)) : 1;
        walk_t walk = shapes_walk(&lines->joined, s);
        for (size_t i = 0; i < stretches; i++) {
            double step = length / (double)stretches;
            if (!add_stretch(merged_lines, &walk, (double)i * step, (double)(i + 1) * step, feature))
                return false;
            part.shapes = (shape_range_t){merged_lines->shape_count - 1, merged_lines->shape_count};
            if (repeat > 0 && length > width && !feature_parts_add(&lines->laid, part)) return false;
        }
    }
    part.shapes = (shape_range_t){first, merged_lines->shape_count};
    return lines->laid.count > before || feature_parts_add(&lines->laid, part);
}

bool merged_lines_make(feature_parts_t *feature_parts, layer_t *layer, double repeat, const gis_module_t *gis,
                       int threads) {
    if (!layer->shapes.shape_count) return true;
    pool_t pool = {0};
    layer_lines_t lines = {.layer = layer,
                           .located = feature_parts->items,
                           .first = POOL_ROOM(&pool, point_t, layer->scene.points),
                           .next = POOL_ROOM(&pool, point_t, layer->scene.points),
                           .pieces = POOL_ROOM(&pool, gis_path_t, layer->shapes.shape_count)};
    bool ok = !pool.failed && form_groups(&lines, threads);
    for (point_t p = 0; ok && p < layer->scene.points; p++)
        ok = is_line(&lines, p) ? join_group(&lines, p, gis) && lay_group(&lines, p, repeat)
                                : feature_parts_add(&lines.laid, lines.located[p]);
    free(feature_parts->items);
    *feature_parts = lines.laid;
    shapes_free(&lines.joined);
    pool_release(&pool);
    return ok;
}
