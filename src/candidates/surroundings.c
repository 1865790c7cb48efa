#include "candidates/surroundings.h"

#include <stdlib.h>

#include "candidates/sides.h"

/* Costs. A label that a reader could take for another dot's is the last resort. */
enum {
    FULL_LEADER = 70,
    ANY_LEADER = 1,
    DOT_CROSSED = 4,
    MOST_DOTS = 4,
    STACKED = 2,
    AMBIGUOUS = 95,
    OUTLINE_CROSSED = 20
};

static shape_range_t all_of(const shapes_t *shapes) {
    return (shape_range_t){0, shapes->shape_count};
}

static bool index_layer(surroundings_t *surroundings, const layer_t *layer) {
    piece_source_t source = {&layer->scene, layer, layer->hindrance == HINDRANCE_AREA};
    piece_index_t *index =
        layer->hindrance == HINDRANCE_AVOIDED ? &surroundings->avoided : &surroundings->obstacles;
    if (layer->hindrance != HINDRANCE_NONE &&
        !piece_index_add_shapes(index, &layer->shapes, all_of(&layer->shapes), source))
        return false;
    return piece_index_add_shapes(&surroundings->merged_lines, &layer->merged_lines,
                                  all_of(&layer->merged_lines), source);
}

bool dot_is_always_drawn(const scene_t *scene, point_t point) {
    const layout_t *layout = scene_layout(scene, point);
    bool is_drawn = layout_keeps_dots(layout) && (layout->draws_unlabelled || !scene->flaw[point]);
    bool counts = layout->symbol_size > 0 || scene_symbol(scene, point) > 0 || layout->leaders > 0;
    return is_drawn && counts && !isnan(scene->sites[point].x) && scene_has_dot(scene, point);
}

static bool index_symbols(piece_index_t *index, const scene_t *scene) {
    for (point_t p = 0; scene->sites && p < scene->points; p++)
        if (dot_is_always_drawn(scene, p) &&
            !piece_index_add_symbol(index, scene_dot(scene, p), scene_symbol(scene, p)))
            return false;
    return true;
}

bool surroundings_open_without_dots(surroundings_t *surroundings, const scene_t *scene, int threads) {
    *surroundings = (surroundings_t){.scene = scene};
    surroundings->usual = candidates_usual(scene);
    bool ok = piece_index_add_shapes(&surroundings->obstacles, &scene->obstacles, all_of(&scene->obstacles),
                                     (piece_source_t){scene, NULL, true});
    for (uint32_t i = 0; ok && i < scene->stack.layer_count; i++)
        ok = index_layer(surroundings, scene->stack.layers + i);
    return ok && piece_index_build(&surroundings->obstacles, threads) &&

           piece_index_build(&surroundings->avoided, threads) &&
           piece_index_build(&surroundings->merged_lines, threads);
}

bool surroundings_open(surroundings_t *surroundings, const scene_t *scene, int threads) {
    if (!surroundings_open_without_dots(surroundings, scene, threads)) return false;
    if (!scene->stack.layers && !layout_keeps_dots(&scene->layout)) return true;
    return index_symbols(&surroundings->symbols, scene) && piece_index_build(&surroundings->symbols, threads);
}

void surroundings_free(surroundings_t *surroundings) {
    piece_index_free(&surroundings->obstacles);
    piece_index_free(&surroundings->symbols);
    piece_index_free(&surroundings->avoided);
    piece_index_free(&surroundings->merged_lines);
}

/* The areas of a layer are no obstacle to the labels that stand for them. */
static const layer_t *exempt_for(const scene_t *scene, point_t point) {
    return scene->stack.feature_parts && scene->stack.feature_parts[point].radius > 0
               ? scene->stack.feature_parts[point].layer
               : NULL;
}

/* A label stands just off its own symbol, so symbols get no padding. */
static bool covers_symbol(const surroundings_t *surroundings, point_t point, const label_shape_t *shape) {
    const scene_t *scene = surroundings->scene;
    if (!surroundings->symbols.count) return false;
    if (scene_is_centre(scene, point, shape->position))
        return piece_index_covers_other(&surroundings->symbols, shape->box, scene_dot(scene, point));
    return piece_index_touches(&surroundings->symbols, shape->box, shape->ribbon, 0, NULL);
}

bool surroundings_are_clear(const surroundings_t *surroundings, point_t point, const label_shape_t *shape) {
    const scene_t *scene = surroundings->scene;
    const ribbon_t *ribbon = shape->ribbon;
    box_t box = shape->box;
    if (scene->page.framed && !box_contains(scene->page.frame, box)) return false;
    if (covers_symbol(surroundings, point, shape)) return false;
    if (!surroundings->obstacles.count) return true;
    vertex_t inner = ribbon ? vertex_between(ribbon->foot[0], ribbon->head[1], 0.5)
                            : (vertex_t){box.x0 / 2 + box.x1 / 2, box.y0 / 2 + box.y1 / 2};
    return !piece_index_touches(&surroundings->obstacles, box, ribbon,
                                scene_layout(scene, point)->padding / 2, NULL) &&
           !piece_index_covers(&surroundings->obstacles, inner, exempt_for(scene, point));
}

bool surroundings_admit(const surroundings_t *surroundings, point_t point, label_shape_t *shape) {
    const scene_t *scene = surroundings->scene;
    double reach = scene_layout(scene, point)->leaders;
    if (scene->sites && scene_has_dot(scene, point) && !sides_admit(scene, point, shape)) return false;
    if (!surroundings_are_clear(surroundings, point, shape)) return false;
    if (!scene_has_costs(scene)) return true;
    segment_t leader = candidates_leader(&surroundings->usual, point, shape->box);
    uint32_t cost = shape->stacked ? STACKED : 0;
    if (piece_index_touches(&surroundings->avoided, shape->box, shape->ribbon, 0, NULL))
        cost += OUTLINE_CROSSED;
    if (shape->has_leader) {
        if (piece_index_crossings(&surroundings->obstacles, leader, 1000, exempt_for(scene, point)) >= 1000)
            return false;
        cost += ANY_LEADER + (uint32_t)(FULL_LEADER * fmin(box_distance(shape->box, leader.from) / reach, 1));
        cost += DOT_CROSSED * piece_index_crossings(&surroundings->symbols, leader, MOST_DOTS, NULL);
    } else if (reach > 0 && scene_has_dot(scene, point) &&
               piece_index_has_nearer(&surroundings->symbols, shape->box, leader.from)) {
        cost += AMBIGUOUS;
    }
    shape->cost = cost_rounded(cost);
    return true;
}

label_shape_t label_shape_usual(const surroundings_t *surroundings, point_t point, position_t position,
                                bool stacked) {
    site_t site = scene_site(surroundings->scene, point, stacked);
    return (label_shape_t){.box = candidates_usual_box(&surroundings->usual, point, site, position),
                           .position = position,
                           .stacked = stacked};
}

/* On steps that add without error, and print short. */
static double rounded(double length) {
    return trunc(length * 64) / 64;
}

/* In each quarter of the turn, the label slides along a side, swings round its corner, and slides along the
 * next. The swing is by a rational form of the circle, so that no result depends on the last bits of a sine.
 */
label_shape_t label_shape_at(const surroundings_t *surroundings, point_t point, double turn, double distance,
                             bool stacked) {
    site_t site = scene_site(surroundings->scene, point, stacked);
    int quarter = (int)(4 * turn) % 4;
    double share = 4 * turn - floor(4 * turn), arc = 3 * distance;
    double along =
        (quarter % 2 ? 1 - share : share) * (site.height / 2 + arc + site.width / 2) - site.height / 2;
    double t = fmax(0, fmin(along / arc, 1));
    double across = rounded(distance * (1 - t * t) / (1 + t * t) - fmax(along - arc, 0));
    double upward = rounded(distance * 2 * t / (1 + t * t) + fmin(along, 0));
    double x0 = quarter == 0 || quarter == 3 ? site.x + across : site.x - across - site.width;
    double y0 = quarter < 2 ? site.y + upward : site.y - upward - site.height;
    return (label_shape_t){{x0, y0, x0 + site.width, y0 + site.height}, HIDDEN, true, stacked, 0, NULL};
}

double shortest_leader(const surroundings_t *surroundings, point_t point) {
    double usual =
        box_distance(label_shape_usual(surroundings, point, 0, false).box,
                     (vertex_t){surroundings->scene->sites[point].x, surroundings->scene->sites[point].y});
    return fmin(usual + surroundings->scene->sites[point].height / 3,
                scene_layout(surroundings->scene, point)->leaders);
}

enum { BATCH = 4096 }; /* points, whose shapes are made at once */

/* The shapes grow a batch at a time, so that no room is taken for the many that most points lack. */
static bool gather(candidates_t *candidates, const scene_t *scene, shapes_fn *fill, const void *user,
                   int threads, label_shape_t **all) {
    pool_t scratch = {0};
    candidate_t *first = POOL_ARRAY(&candidates->pool, candidate_t, (size_t)scene->points + 1);
    mask_t *usable = POOL_ARRAY(&candidates->pool, mask_t, scene->points);
    label_shape_t *batch = POOL_ROOM(&scratch, label_shape_t,
                                     (size_t)(scene->points < BATCH ? scene->points : BATCH) * MAX_POSITIONS);
    bool ok = first && usable && batch;
    size_t room = 0;
    for (point_t start = 0; ok && start < scene->points; start += BATCH) {
        point_t end = scene->points - start < BATCH ? scene->points : start + BATCH;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 8)
        for (point_t p = start; p < end; p++)
            if (!scene->flaw[p])
                first[p + 1] = fill(user, p, batch + (size_t)(p - start) * MAX_POSITIONS, usable + p);
        for (point_t p = start; ok && p < end; p++) {
            size_t count = first[p + 1];
            ok = first[p] + count <= MAX_CANDIDATES &&
                 array_reserve(all, &room, first[p] + count + 1, sizeof **all);
            if (ok)
                memcpy(*all + first[p], batch + (size_t)(p - start) * MAX_POSITIONS, count * sizeof *batch);
            first[p + 1] += first[p];
        }
    }
    candidates->first_box = first;
    candidates->usable = usable;
    pool_release(&scratch);
    return ok;
}

bool candidates_list(candidates_t *candidates, const surroundings_t *surroundings, shapes_fn *fill,
                     const void *user, int threads) {
    *candidates = surroundings->usual;
    candidates->has_leaders = surroundings->scene->layout.leaders > 0;
    label_shape_t *all = NULL;
    bool ok = gather(candidates, surroundings->scene, fill, user, threads, &all);
    size_t count = ok ? candidates->first_box[candidates->points] : 0;
    label_shape_t *shapes = POOL_ROOM(&candidates->pool, label_shape_t, count);
    box_t *boxes = POOL_ROOM(&candidates->pool, box_t, count);
    ok = ok && shapes && boxes;
    for (size_t c = 0; ok && all && c < count; c++) {
        shapes[c] = all[c];
        boxes[c] = all[c].box;
    }
    candidates->shapes = shapes;
    candidates->boxes = boxes;
    free(all);
    return ok;
}
