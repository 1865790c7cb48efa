#include "zoom/survey.h"

#include <stdlib.h>

#define ENDLESS 0x1p60 /* a scale */

/* For some boxes that stand still: the scales between which a moving one overlaps each. */
typedef struct {
    double from[NAMED_POSITIONS], until[NAMED_POSITIONS];
} overlap_scales_t;

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

/* Along one axis, on which the moving box spans `step` times the scale, plus `low` to `high`. */
static inline void narrow(overlap_scales_t *scales, size_t count, const double *lows, const double *highs,
                          double low, double high, double step) {
    if (fabs(step) < 0x1p-100) {
        for (size_t i = 0; i < count; i++)
            if (!(lows[i] < high && low < highs[i])) scales->until[i] = 0;
        return;
    }
    double pace = 1 / step;
    for (size_t i = 0; i < count; i++) {
        double one = (lows[i] - high) * pace, other = (highs[i] - low) * pace;
        scales->from[i] = greater(scales->from[i], lesser(one, other));
        scales->until[i] = lesser(scales->until[i], greater(one, other));
    }
}

/* Raises each of `ends` to the scale at which the moving box leaves that box of `boxes` for good. */
static inline void follow(double *ends, size_t count, const box_octet_t *boxes, box_t moving, vertex_t step) {
    overlap_scales_t scales;
    for (size_t i = 0; i < count; i++) {
        scales.from[i] = 0;
        scales.until[i] = ENDLESS;
    }
    narrow(&scales, count, boxes->x0, boxes->x1, moving.x0, moving.x1, step.x);
    narrow(&scales, count, boxes->y0, boxes->y1, moving.y0, moving.y1, step.y);
    for (size_t i = 0; i < count; i++)
        ends[i] = greater(ends[i], scales.from[i] < scales.until[i] ? scales.until[i] : 0);
}

/* The logarithm of a scale of 1 or more, rounded up: from its exponent. */
static inline level_t level_reaching(double scale) {
    uint64_t bits = 0;
    memcpy(&bits, &scale, sizeof bits);
    return (level_t)(((bits - 1) >> 52) - 1022);
}

static box_t symbol_box(const spot_t *spot) {
    return box_grow(box_around(0, 0), spot->symbol);
}

static void load_boxes(const zoom_index_t *zoom_index, const spot_t *spot, box_octet_t *boxes) {
    candidates_named_boxes(zoom_index->candidates, spot->point,
                           (site_t){0, 0, spot->site.width, spot->site.height}, boxes);
}

/* Points on the very same spot share one symbol. */
static void meet(rival_t *rival, const zoom_index_t *zoom_index, const spot_t *own, const box_octet_t *boxes,
                 box_t label, level_t level) {
    const spot_t *other = zoom_index->spots + rival->nearby.spot;
    vertex_t step = rival->nearby.step;
    double ends[NAMED_POSITIONS] = {0}, for_all = 1;
    follow(ends, NAMED_POSITIONS, boxes, label, step);
    if (zoom_index->candidates->symbols_conflict && (step.x != 0 || step.y != 0)) {
        box_octet_t symbol;
        octet_set(&symbol, 0, symbol_box(own));
        follow(ends, NAMED_POSITIONS, boxes, symbol_box(other), step);
        follow(&for_all, 1, &symbol, label, step);
        follow(&for_all, 1, &symbol, symbol_box(other), step);
    }
    unsigned clashes = 0;
    for (size_t i = 0; i < NAMED_POSITIONS; i++) {
        level_t apart = level_reaching(greater(ends[i], for_all));
        rival->apart[i] = apart;
        clashes |= (unsigned)(apart > level) << i;
    }
    rival->clashes = (uint8_t)(clashes & own->usable);
}

mask_t spot_clashes(const zoom_index_t *zoom_index, uint32_t spot, nearby_t other, position_t position,
                    level_t level) {
    box_octet_t boxes;
    rival_t rival = {.nearby = other};
    load_boxes(zoom_index, zoom_index->spots + spot, &boxes);
    meet(&rival, zoom_index, zoom_index->spots + spot, &boxes,
         spot_box(zoom_index, zoom_index->spots + other.spot, position), level);
    return rival.clashes;
}

static box_t hull_of(const spot_t *spot, const box_octet_t *boxes) {
    box_t hull = symbol_box(spot);
    for (size_t i = 0; i < NAMED_POSITIONS; i++)
        hull = box_union(hull, (box_t){boxes->x0[i], boxes->y0[i], boxes->x1[i], boxes->y1[i]});
    return hull;
}

/* A quick test for two boxes that hold their points: once they are apart, they stay so. */
static bool has_left(box_t still, box_t moving, vertex_t step, level_t level) {
    double x = step.x * level_scale(level), y = step.y * level_scale(level);
    return (moving.x0 + x > still.x1) | (moving.x1 + x < still.x0) | (moving.y0 + y > still.y1) |
           (moving.y1 + y < still.y0);
}

static void meet_nearby(survey_t *survey, const zoom_index_t *zoom_index, uint32_t spot, level_t level) {
    nearby_list_t *nearby = &survey->nearby;
    survey->count = 0;
    nearby->failed |=
        !array_reserve(&survey->rivals, &survey->room, nearby->count + 1, sizeof *survey->rivals);
    if (nearby->failed) return;
    const spot_t *own = zoom_index->spots + spot;
    box_octet_t boxes;
    load_boxes(zoom_index, own, &boxes);
    box_t hull = hull_of(own, &boxes);
    for (size_t i = 0; i < nearby->count; i++) {
        const spot_t *other = zoom_index->spots + nearby->items[i].spot;
        level_t its = zoom_index->level[nearby->items[i].spot], both = its > level ? its : level;
        if (has_left(hull, box_union(other->box, symbol_box(other)), nearby->items[i].step, both)) continue;
        rival_t *rival = survey->rivals + survey->count;
        rival->nearby = nearby->items[i];
        meet(rival, zoom_index, own, &boxes, other->box, both);
        survey->count += rival->clashes != 0;
    }
}

void survey_take(survey_t *survey, const zoom_index_t *zoom_index, tree_node_t node, uint32_t spot,
                 level_t level) {
    nearby_find(&survey->nearby, zoom_index, node, spot, level, NEARBY_SHOWN);
    meet_nearby(survey, zoom_index, spot, level);
}

void survey_take_for_rights(survey_t *survey, const zoom_index_t *zoom_index, uint32_t spot, level_t level) {
    const zoom_rules_t *rules = &zoom_index->rules;
    bool later_ones_count = !rules->ranked || (rules->has_required && !zoom_index->spots[spot].required);
    nearby_find(&survey->nearby, zoom_index, zoom_index->tree.root, spot, level,
                later_ones_count ? NEARBY_SHOWN : NEARBY_EARLY);
    meet_nearby(survey, zoom_index, spot, level);
}

void survey_free(survey_t *survey) {
    nearby_free(&survey->nearby);
    free(survey->rivals);
}

mask_t survey_free_positions(const survey_t *survey, const zoom_index_t *zoom_index, uint32_t spot) {
    mask_t positions = zoom_index->spots[spot].usable;
    for (size_t i = 0; i < survey->count; i++) positions &= ~(mask_t)survey->rivals[i].clashes;
    return positions;
}

mask_t survey_due_positions(const survey_t *survey, const zoom_index_t *zoom_index, uint32_t spot,
                            level_t level) {
    mask_t positions = zoom_index->spots[spot].usable;
    for (size_t i = 0; i < survey->count; i++)
        if (has_right_of_way(zoom_index, survey->rivals[i].nearby.spot, spot, level))
            positions &= ~(mask_t)survey->rivals[i].clashes;
    return positions;
}

mask_t survey_ghost_positions(const survey_t *survey, const zoom_index_t *zoom_index) {
    mask_t positions = 0;
    for (size_t i = 0; i < survey->count; i++)
        if (spot_is_ghost(zoom_index, survey->rivals[i].nearby.spot)) positions |= survey->rivals[i].clashes;
    return positions;
}
