#include "candidates/candidates.h"

#include <math.h>

#include "base/rng.h"

#define DIAGONAL (182.0 / 256) /* the root of a half, rounded up to a number that prints short */

#define RIM_GAP 1.0 /* page units */

candidates_t candidates_usual(const scene_t *scene) {
    const layout_t *layout = &scene->layout;
    bool has_symbols = scene->sites && (layout->symbol_size > 0 || scene->symbol_size);
    return (candidates_t){.points = scene->points,
                          .boxes = scene->boxes,
                          .first_box = scene->first_box,
                          .sites = scene->sites,
                          .feature_parts = scene->stack.feature_parts,
                          .positions = layout->positions,
                          .offset = layout->offset,
                          .padding = layout->padding,
                          .symbol = layout->symbol_size,
                          .symbols = scene->symbol_size,
                          .offset_follows = layout->offset_follows,
                          .name = scene->texts.name,
                          .distinct = layout->distinct,
                          .symbols_conflict =
                              scene->stack.feature_parts || (has_symbols && !layout_keeps_dots(layout))};
}

uint8_t free_label_cost(const scene_t *scene, point_t point, const label_shape_t *shape) {
    enum { FULL_LEADER = 70, ANY_LEADER = 1, STACKED = 2 };
    double cost = shape->stacked ? STACKED : 0;
    double share = box_distance(shape->box, scene_dot(scene, point)) / scene_layout(scene, point)->leaders;
    if (shape->position == HIDDEN) cost += ANY_LEADER + FULL_LEADER * fmin(share, 1);
    return (uint8_t)cost;
}

/* The span of a label along one axis: after the point (side 1), before it (-1), or centred on it (0). */
static void span(double point, double size, int side, double gap, double *low, double *high) {
    *low = side > 0 ? point + gap : side < 0 ? point - gap - size : point - size / 2;
    *high = side > 0 ? point + gap + size : side < 0 ? point - gap : point + size / 2;
}

/* From the ninth position on, a label slides along one side of its point: which side, as for `span`, and how
 * many twelfths of it lie before the point along that side. The first 16 are spread evenly by themselves. The
 * last is the centre, and on no side. */
typedef struct {
    int8_t across, upward, twelfths;
} slide_t;

static box_t sliding_box(site_t site, position_t standard, double gap) {
    static const slide_t slides[] = {{0, 1, 3},   {0, 1, 9},   {0, -1, 3}, {0, -1, 9}, {1, 0, 3},
                                     {-1, 0, 3},  {1, 0, 9},   {-1, 0, 9}, {0, 1, 1},  {0, 1, 11},
                                     {0, -1, 1},  {0, -1, 11}, {0, 1, 2},  {0, 1, 10}, {0, -1, 2},
                                     {0, -1, 10}, {0, 1, 4},   {0, 1, 8},  {0, -1, 4}, {0, -1, 8},
                                     {0, 1, 5},   {0, 1, 7},   {0, -1, 5}, {0, -1, 7}, {0, 0, 6}};
    slide_t slide = slides[standard - NAMED_POSITIONS];
    double share = slide.twelfths / 12.0;
    box_t box = {site.x - share * site.width, site.y - share * site.height, site.x + (1 - share) * site.width,
                 site.y + (1 - share) * site.height};
    if (slide.across) span(site.x, site.width, slide.across, gap, &box.x0, &box.x1);
    if (slide.upward) span(site.y, site.height, slide.upward, gap, &box.y0, &box.y1);
    return box;
}

static inline double offset_of(const candidates_t *candidates, point_t point, double by_symbol) {
    const layout_t *layout = candidates->feature_parts ? candidates_layer_layout(candidates, point) : NULL;
    if (layout) return layout->offset_follows ? by_symbol : layout->offset;
    return candidates->offset_follows ? by_symbol : candidates->offset;
}

/* `gap` is from the point, along each axis on which the label is not centred. */
static inline box_t box_at_gap(site_t site, position_t standard, double gap) {
    static const int across[] = {1, -1, 1, -1, 1, -1, 0, 0}, upward[] = {1, 1, -1, -1, 0, 0, 1, -1};
    if (standard >= NAMED_POSITIONS) return sliding_box(site, standard, gap);
    box_t box;
    span(site.x, site.width, across[standard], gap, &box.x0, &box.x1);
    span(site.y, site.height, upward[standard], gap, &box.y0, &box.y1);
    return box;
}

static inline position_t standard_of(const candidates_t *candidates, point_t point, position_t position) {
    return positions_standard(candidates->feature_parts
                                  ? &candidates_layer_layout(candidates, point)->positions
                                  : &candidates->positions,
                              position);
}

static inline box_t standard_box(const candidates_t *candidates, point_t point, site_t site,
                                 position_t standard) {
    double symbol = candidates_symbol(candidates, point),
           offset = offset_of(candidates, point, 0.75 * symbol);
    double gap = standard < 4 ? offset * DIAGONAL : offset, least = symbol * (17.0 / 32);
    return box_at_gap(site, standard, gap > least ? gap : least);
}

double candidates_rim_offset(const candidates_t *candidates, point_t point) {
    double radius = candidates_symbol(candidates, point) / 2;
    double by_symbol = radius + (radius / 2 < RIM_GAP ? radius / 2 : RIM_GAP);
    double offset = offset_of(candidates, point, by_symbol),
           least = radius + (radius / 16 < RIM_GAP ? radius / 16 : RIM_GAP);
    return offset < least ? least : offset;
}

box_t candidates_rim_box(const candidates_t *candidates, point_t point, site_t site, position_t position) {
    double offset = candidates_rim_offset(candidates, point);
    position_t standard = standard_of(candidates, point, position);
    return box_at_gap(site, standard, standard < 4 ? offset * DIAGONAL : offset);
}

box_t candidates_usual_box(const candidates_t *candidates, point_t point, site_t site, position_t position) {
    return standard_box(candidates, point, site, standard_of(candidates, point, position));
}

void candidates_named_boxes(const candidates_t *candidates, point_t point, site_t site,
                            box_octet_t *restrict boxes) {
    if (candidates->positions.is_list) {
        for (position_t i = 0; i < NAMED_POSITIONS; i++)
            octet_set(boxes, i,
                      box_grow(standard_box(candidates, point, site, candidates->positions.listed[i]),
                               candidates->padding / 2));
        return;
    }
#pragma GCC unroll 8
    for (position_t i = 0; i < NAMED_POSITIONS; i++)
        octet_set(boxes, i, box_grow(standard_box(candidates, point, site, i), candidates->padding / 2));
}

box_t candidates_box(const candidates_t *candidates, point_t point, position_t position) {
    if (candidates->boxes) return candidates->boxes[candidates->first_box[point] + position];
    return candidates_usual_box(candidates, point, candidates->sites[point], position);
}

label_shape_t candidates_shape(const candidates_t *candidates, point_t point, position_t position) {
    if (candidates->shapes) return candidates->shapes[candidates->first_box[point] + position];
    return (label_shape_t){.box = candidates_box(candidates, point, position), .position = position};
}

static box_t with_surroundings(const candidates_t *candidates, point_t point, box_t hull, bool has_leader) {
    if (candidates->name && candidates->name[point])
        hull = box_grow(hull, candidates_distinct(candidates, point) / 2);
    if (candidates->symbols_conflict) hull = box_union(hull, candidates_padded_symbol(candidates, point));
    if (has_leader)
        hull = box_union(hull, box_around(candidates->sites[point].x, candidates->sites[point].y));
    return has_leader ? box_grow(hull, LEADER_CLEARANCE) : hull;
}

box_t label_shape_hull(const candidates_t *candidates, point_t point, const label_shape_t *shape) {
    return with_surroundings(candidates, point,
                             box_grow(shape->box, candidates_padding(candidates, point) / 2),
                             shape->has_leader);
}

/* Those of NE, NW, SE, SW, E, W, N and S. */
static box_t hull_of_named(const candidates_t *candidates, point_t point) {
    site_t site = candidates->sites[point];
    box_t across =
        box_union(standard_box(candidates, point, site, 4), standard_box(candidates, point, site, 5));
    box_t upward =
        box_union(standard_box(candidates, point, site, 6), standard_box(candidates, point, site, 7));
    return box_grow(box_union(across, upward), candidates->padding / 2);
}

box_t candidates_hull(const candidates_t *candidates, point_t point, mask_t positions) {
    bool has_named = !candidates->boxes && !candidates->feature_parts && !candidates->positions.is_list &&
                     positions == mask_below(NAMED_POSITIONS);
    box_t hull = has_named ? hull_of_named(candidates, point) : BOX_EMPTY;
    for (mask_t left = has_named ? 0 : positions; left; left &= left - 1)
        hull = box_union(hull, candidates_padded(candidates, point, mask_first(left)));
    return positions ? with_surroundings(candidates, point, hull, candidates->has_leaders) : hull;
}

bool candidates_conflict(const candidates_t *candidates, point_t a, position_t of_a, point_t b,
                         position_t of_b) {
    label_shape_t first = candidates_shape(candidates, a, of_a),
                  second = candidates_shape(candidates, b, of_b);
    return label_shapes_conflict(candidates, a, &first, b, &second);
}

/* A shape, and the margin that nothing may enter. */
typedef struct {
    const label_shape_t *shape;
    double margin;
    box_t padded;
} guarded_t;

static guarded_t guard(const candidates_t *candidates, point_t point, const label_shape_t *shape) {
    double margin = candidates_padding(candidates, point) / 2;
    return (guarded_t){shape, margin, box_grow(shape->box, margin)};
}

static bool labels_overlap(const guarded_t *a, const guarded_t *b) {
    if (!box_overlap(a->padded, b->padded)) return false;
    if (!a->shape->ribbon && !b->shape->ribbon) return true;
    ribbon_t first = label_shape_outline(a->shape), second = label_shape_outline(b->shape);
    return ribbons_meet(&first, &second, a->margin + b->margin);
}

static bool covers_symbol(const guarded_t *label, box_t symbol) {
    return labels_overlap(label, &(guarded_t){&(label_shape_t){.box = symbol}, 0, symbol});
}

static bool covers_leader(const guarded_t *label, segment_t leader) {
    if (!box_overlap(box_grow(segment_hull(leader), LEADER_CLEARANCE), label->padded)) return false;
    if (label->shape->ribbon)
        return ribbon_meets_segment(label->shape->ribbon, leader, label->margin + LEADER_CLEARANCE);
    return segment_splits(leader, box_grow(label->padded, LEADER_CLEARANCE));
}

static bool leaders_conflict(const candidates_t *candidates, point_t a, const guarded_t *of_a, point_t b,
                             const guarded_t *of_b) {
    segment_t first = candidates_leader(candidates, a, of_a->shape->box),
              second = candidates_leader(candidates, b, of_b->shape->box);
    if (of_a->shape->has_leader && covers_leader(of_b, first)) return true;
    if (of_b->shape->has_leader && covers_leader(of_a, second)) return true;
    return of_a->shape->has_leader && of_b->shape->has_leader &&
           box_overlap(box_grow(segment_hull(first), LEADER_CLEARANCE),
                       box_grow(segment_hull(second), LEADER_CLEARANCE)) &&
           leaders_may_cross(first, second);
}

bool label_shapes_conflict(const candidates_t *candidates, point_t a, const label_shape_t *of_a, point_t b,
                           const label_shape_t *of_b) {
    guarded_t first = guard(candidates, a, of_a), second = guard(candidates, b, of_b);
    if (labels_overlap(&first, &second)) return true;
    if (candidates_share_name(candidates, a, b)) {
        double margin = candidates_distinct(candidates, a) / 2;
        if (box_overlap(box_grow(of_a->box, margin), box_grow(of_b->box, margin))) return true;
    }
    if ((of_a->has_leader || of_b->has_leader) && leaders_conflict(candidates, a, &first, b, &second))
        return true;
    if (!candidates_symbols_count(candidates, a, b)) return false;
    box_t first_symbol = candidates_padded_symbol(candidates, a),
          second_symbol = candidates_padded_symbol(candidates, b);
    return covers_symbol(&first, second_symbol) || covers_symbol(&second, first_symbol) ||
           box_overlap(first_symbol, second_symbol);
}

static uint64_t mix_box(uint64_t hash, box_t box) {
    const double sides[] = {box.x0 + 0.0, box.y0 + 0.0, box.x1 + 0.0, box.y1 + 0.0}; /* no negative zero */
    uint64_t bits[4];
    memcpy(bits, sides, sizeof bits);
    for (int i = 0; i < 4; i++) hash = rng_mix(hash + bits[i]);
    return hash;
}

uint64_t candidates_fingerprint(const candidates_t *candidates, const uint32_t *number) {
    return rng_mix(candidates->points) + candidates_fingerprint_terms(candidates, number, 0);
}

uint64_t candidates_fingerprint_terms(const candidates_t *candidates, const uint32_t *number,
                                      uint64_t first) {
    uint64_t sum = 0;
    for (point_t p = 0; p < candidates->points; p++) {
        uint64_t hash = rng_mix(first + (number ? number[p] : p)) + candidates->usable[p];
        for (mask_t left = candidates->usable[p]; left; left &= left - 1)
            hash = mix_box(hash, candidates_hull(candidates, p, mask_of(mask_first(left))));
        sum += rng_mix(hash);
    }
    return sum;
}
