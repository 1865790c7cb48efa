#include "scene/view.h"

#include <math.h>
#include <string.h>

#include "base/elementary.h"
#include "base/memory.h"

bool anchors_add(anchors_t *anchors, vertex_t at, vertex_t earlier) {
    if (isnan(at.x + at.y + earlier.x + earlier.y)) return true;
    if (!array_reserve(&anchors->items, &anchors->room, anchors->count + 1, sizeof *anchors->items))
        return false;
    anchors->items[anchors->count++] = (anchor_t){at, earlier};
    return true;
}

static vertex_t scaled(const projection_t *view, vertex_t at) {
    return (vertex_t){at.x * view->scale + view->shift_x, at.y * view->scale_y + view->shift_y};
}

static double misfit(const projection_t *view, const anchor_t *anchor) {
    vertex_t now = scaled(view, anchor->at);
    return length_of(now.x - anchor->earlier.x, now.y - anchor->earlier.y);
}

/* Sums over some anchors, for one axis: of each one's coordinate, of its earlier one, and of their products.
 * Both count from those of a middle. */
typedef struct {
    double at, earlier, square, product;
} moments_t;

/* Gives the view the scale and shift of least squares, unless that would mirror it. */
static bool fit_moments(projection_t *view, moments_t x, moments_t y, double count, anchor_t middle,
                        bool stretch) {
    vertex_t square = {x.square - x.at * x.at / count, y.square - y.at * y.at / count};
    vertex_t product = {x.product - x.at * x.earlier / count, y.product - y.at * y.earlier / count};
    if (!stretch) {
        square.x = square.y = square.x + square.y;
        product.x = product.y = product.x + product.y;
    }
    if (!(square.x > 0 && square.y > 0 && product.x > 0 && product.y > 0)) return false;
    view->scale = product.x / square.x;
    view->scale_y = product.y / square.y;
    view->shift_x = middle.earlier.x + x.earlier / count - view->scale * (middle.at.x + x.at / count);
    view->shift_y = middle.earlier.y + y.earlier / count - view->scale_y * (middle.at.y + y.at / count);
    return true;
}

/* A sum of terms from -1 to 1, to 52 bits each. It is kept in whole numbers, so that their order does not
 * matter. */
typedef struct {
    int64_t high, low;
} exact_sum_t;

#define SUM_STEPS 0x1p26

static void exact_add(exact_sum_t *sum, double term) {
    int64_t high = (int64_t)(term * SUM_STEPS);
    sum->high += high;
    sum->low += (int64_t)((term * SUM_STEPS - (double)high) * SUM_STEPS);
}

static double exact_value(exact_sum_t sum) {
    return ((double)sum.high + (double)sum.low / SUM_STEPS) / SUM_STEPS;
}

typedef struct {
    exact_sum_t at, earlier, square, product;
} exact_moments_t;

static void add_moments(exact_moments_t *sums, double at, double earlier) {
    exact_add(&sums->at, at);
    exact_add(&sums->earlier, earlier);
    exact_add(&sums->square, at * at);
    exact_add(&sums->product, at * earlier);
}

static moments_t moments_in_units(const exact_moments_t *sums, double at_unit, double earlier_unit) {
    return (moments_t){.at = exact_value(sums->at) * at_unit,
                       .earlier = exact_value(sums->earlier) * earlier_unit,
                       .square = exact_value(sums->square) * at_unit * at_unit,
                       .product = exact_value(sums->product) * at_unit * earlier_unit};
}

static vertex_t middle_of(box_t box) {
    return (vertex_t){(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2};
}

/* A box's width and height, with 1 in place of 0. */
static vertex_t sides_of(box_t box) {
    return (vertex_t){box.x1 > box.x0 ? box.x1 - box.x0 : 1, box.y1 > box.y0 ? box.y1 - box.y0 : 1};
}

/* The least-squares scale and shift over the anchors that `view` puts within `tolerance` of their earlier
 * places. Returns how many those are. */
static uint64_t refit(projection_t *view, const anchors_t *anchors, bool stretch, double tolerance) {
    const anchor_t *end = anchors->items + anchors->count;
    box_t hull = BOX_EMPTY, earlier_hull = BOX_EMPTY;
    for (const anchor_t *anchor = anchors->items; anchor < end; anchor++) {
        if (!(misfit(view, anchor) <= tolerance)) continue;
        hull = box_union(hull, box_around(anchor->at.x, anchor->at.y));
        earlier_hull = box_union(earlier_hull, box_around(anchor->earlier.x, anchor->earlier.y));
    }
    hull = lockstep_hull(anchors->lockstep, hull);
    earlier_hull = lockstep_hull(anchors->lockstep, earlier_hull);
    anchor_t middle = {middle_of(hull), middle_of(earlier_hull)},
             unit = {sides_of(hull), sides_of(earlier_hull)};
    struct {
        exact_moments_t x, y;
        int64_t count;
    } sums = {0};
    for (const anchor_t *anchor = anchors->items; anchor < end; anchor++) {
        if (!(misfit(view, anchor) <= tolerance)) continue;
        sums.count++;
        add_moments(&sums.x, (anchor->at.x - middle.at.x) / unit.at.x,
                    (anchor->earlier.x - middle.earlier.x) / unit.earlier.x);
        add_moments(&sums.y, (anchor->at.y - middle.at.y) / unit.at.y,
                    (anchor->earlier.y - middle.earlier.y) / unit.earlier.y);
    }
    lockstep_sum(anchors->lockstep, (int64_t *)&sums, sizeof sums / sizeof(int64_t));
    moments_t x = moments_in_units(&sums.x, unit.at.x, unit.earlier.x);
    moments_t y = moments_in_units(&sums.y, unit.at.y, unit.earlier.y);
    return fit_moments(view, x, y, (double)sums.count, middle, stretch) ? (uint64_t)sums.count : 0;
}

bool view_keep_scale(projection_t *fitted, const anchors_t *anchors, box_t extent, box_t frame,
                     bool stretch) {
    projection_t view = *fitted;
    uint64_t count = lockstep_total(anchors->lockstep, anchors->count), unmoved = 0, kept = 0;
    for (size_t i = 0; i < anchors->count; i++) unmoved += misfit(&view, anchors->items + i) < SAME_PLACE / 4;
    if (!count || 2 * lockstep_total(anchors->lockstep, unmoved) > count) return false;

    /* Points that the edit moved drop out as the tolerance narrows. */
    for (int halvings = 0; halvings < 20; halvings++)
        kept = refit(&view, anchors, stretch, ldexp(SAME_PLACE, 19 - halvings));
    vertex_t low = scaled(&view, (vertex_t){extent.x0, extent.y0});
    vertex_t high = scaled(&view, (vertex_t){extent.x1, extent.y1});
    bool holds_all = box_contains(frame, (box_t){low.x, low.y, high.x, high.y});
    /* A view that is much too wide was made for another page. */
    bool is_kept = 2 * kept > count && holds_all && view.scale > 0.7 * fitted->scale;
    if (is_kept) *fitted = view;
    return is_kept;
}

enum { TRIPLES = 9, SAMPLE = 3 * TRIPLES };
enum { CENTRE_REACH = 40 }; /* in half degrees, which centres go by */

/* How far three anchors are from their earlier places, at the scale and shift that suit them best. */
static double misfit_of_three(const projection_t *projection, const anchor_t *three) {
    anchor_t projected[3];
    for (int i = 0; i < 3; i++) {
        projected[i] = three[i];
        projection_to_page(projection, &projected[i].at.x, &projected[i].at.y);
    }
    projection_t view = PROJECTION_IDENTITY;
    refit(&view, &(anchors_t){.items = projected, .count = 3}, false, INFINITY);
    return misfit(&view, projected) + misfit(&view, projected + 1) + misfit(&view, projected + 2);
}

/* A triple with a point that the edit moved fits no centre, so it counts only so much. */
static double misfit_of_centre(const projection_t *projection, const anchor_t *sample, size_t triples) {
    double sum = 0;
    for (size_t i = 0; i < triples; i++) sum += fmin(misfit_of_three(projection, sample + 3 * i), SAME_PLACE);
    return sum;
}

/* Anchors at even steps through the whole map's. Each part adds its own to the zeros of the others. Returns
 * how many they are. */
static size_t draw_sample(const anchors_t *anchors, anchor_t sample[SAMPLE]) {
    int64_t words[SAMPLE * sizeof *sample / sizeof(int64_t)] = {0};
    uint64_t total = lockstep_total(anchors->lockstep, anchors->count);
    uint64_t first = lockstep_before(anchors->lockstep, anchors->count),
             step = total / (4 * (uint64_t)TRIPLES) + 1;
    size_t count = 0;
    for (uint64_t number = 0; number < total && count < SAMPLE; number += step, count++)
        if (number >= first && number - first < anchors->count)
            memcpy((char *)words + count * sizeof *sample, anchors->items + (number - first), sizeof *sample);
    lockstep_sum(anchors->lockstep, words, sizeof words / sizeof *words);
    memcpy(sample, words, sizeof words);
    return count;
}

void view_keep_centre(projection_t *projection, const anchors_t *anchors) {
    anchor_t sample[SAMPLE];
    size_t triples = draw_sample(anchors, sample) / 3;
    const projection_t chosen = *projection;
    double least = misfit_of_centre(&chosen, sample, triples);
    if (!triples || least < 0.6 * SAME_PLACE * (double)triples) return;
    for (int east = -CENTRE_REACH; east <= CENTRE_REACH; east++) {
        for (int north = -CENTRE_REACH; north <= CENTRE_REACH; north++) {
            projection_t trial = chosen;
            trial.lon += east / 2.0;
            trial.lat += north / 2.0;
            double sum = misfit_of_centre(&trial, sample, triples);
            if (sum >= least || fabs(trial.lat) > 90) continue;
            least = sum;
            *projection = trial;
        }
    }
}
