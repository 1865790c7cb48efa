#include "scene/view.h"

#include <math.h>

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

/* The least-squares scale and shift over the anchors that `view` puts within `tolerance` of their earlier
 * places. Returns how many those are. */
static size_t refit(projection_t *view, const anchors_t *anchors, bool stretch, double tolerance) {
    const anchor_t *end = anchors->items + anchors->count;
    anchor_t mean = {{0, 0}, {0, 0}};
    double count = 0, product[2] = {0, 0}, square[2] = {0, 0};
    for (const anchor_t *anchor = anchors->items; anchor < end; anchor++) {
        if (!(misfit(view, anchor) <= tolerance)) continue;
        count++;
        mean.at.x += (anchor->at.x - mean.at.x) / count;
        mean.at.y += (anchor->at.y - mean.at.y) / count;
        mean.earlier.x += (anchor->earlier.x - mean.earlier.x) / count;
        mean.earlier.y += (anchor->earlier.y - mean.earlier.y) / count;
    }
    for (const anchor_t *anchor = anchors->items; anchor < end; anchor++) {
        if (!(misfit(view, anchor) <= tolerance)) continue;
        double across = anchor->at.x - mean.at.x, upward = anchor->at.y - mean.at.y;
        product[0] += across * (anchor->earlier.x - mean.earlier.x);
        product[stretch] += upward * (anchor->earlier.y - mean.earlier.y);
        square[0] += across * across;
        square[stretch] += upward * upward;
    }
    if (!(product[0] > 0 && product[stretch] > 0)) return 0;
    view->scale = product[0] / square[0];
    view->scale_y = product[stretch] / square[stretch];
    view->shift_x = mean.earlier.x - view->scale * mean.at.x;
    view->shift_y = mean.earlier.y - view->scale_y * mean.at.y;
    return (size_t)count;
}

bool view_keep_scale(projection_t *fitted, const anchors_t *anchors, box_t extent, box_t frame,
                     bool stretch) {
    projection_t view = *fitted;
    size_t unmoved = 0, kept = 0;
    for (size_t i = 0; i < anchors->count; i++) unmoved += misfit(&view, anchors->items + i) < SAME_PLACE / 4;
    if (!anchors->count || 2 * unmoved > anchors->count) return false;

    /* Points that the edit moved drop out as the tolerance narrows. */
    for (int halvings = 0; halvings < 20; halvings++)
        kept = refit(&view, anchors, stretch, ldexp(SAME_PLACE, 19 - halvings));
    vertex_t low = scaled(&view, (vertex_t){extent.x0, extent.y0});
    vertex_t high = scaled(&view, (vertex_t){extent.x1, extent.y1});
    bool holds_all = box_contains(frame, (box_t){low.x, low.y, high.x, high.y});
    /* A view that is much too wide was made for another page. */
    bool is_kept = 2 * kept > anchors->count && holds_all && view.scale > 0.7 * fitted->scale;
    if (is_kept) *fitted = view;
    return is_kept;
}

enum { TRIPLES = 9, CENTRE_REACH = 40 }; /* the second in half degrees, which centres go by */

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

void view_keep_centre(projection_t *projection, const anchors_t *anchors) {
    anchor_t sample[3 * TRIPLES] = {0};
    size_t count = 0, step = anchors->count / (4 * (size_t)TRIPLES) + 1;
    for (size_t i = 0; i < anchors->count && count < sizeof sample / sizeof *sample; i += step)
        sample[count++] = anchors->items[i];
    const projection_t chosen = *projection;
    size_t triples = count / 3;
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
