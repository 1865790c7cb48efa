#include "candidates/candidates.h"

#include <math.h>

#include "base/rng.h"

#define DIAGONAL (182.0 / 256) /* the root of a half, rounded up to a number that prints short */

/* The span of a label along one axis: after the point (side 1), before it (-1), or centred on it (0). */
static void span(double point, double size, int side, double gap, double *low, double *high) {
    *low = side > 0 ? point + gap : side < 0 ? point - gap - size : point - size / 2;
    *high = side > 0 ? point + gap + size : side < 0 ? point - gap : point + size / 2;
}

box_t candidates_box(const candidates_t *candidates, point_t point, position_t position) {
    static const int across[] = {1, -1, 1, -1, 1, -1, 0, 0}, upward[] = {1, 1, -1, -1, 0, 0, 1, -1};
    if (candidates->boxes) return candidates->boxes[candidates->first_box[point] + position];
    site_t site = candidates->sites[point];
    double gap = position < 4 ? candidates->offset * DIAGONAL : candidates->offset,
           least = candidates->symbol * (17.0 / 32);
    gap = gap > least ? gap : least;
    box_t box;
    span(site.x, site.width, across[position], gap, &box.x0, &box.x1);
    span(site.y, site.height, upward[position], gap, &box.y0, &box.y1);
    return box;
}

box_t candidates_hull(const candidates_t *candidates, point_t point, mask_t positions) {
    box_t hull =
        positions && candidates->symbols_conflict ? candidates_padded_symbol(candidates, point) : BOX_EMPTY;
    for (; positions; positions &= positions - 1)
        hull = box_union(hull, candidates_padded(candidates, point, mask_first(positions)));
    return hull;
}

bool candidates_conflict(const candidates_t *candidates, point_t a, position_t of_a, point_t b,
                         position_t of_b) {
    box_t first = candidates_padded(candidates, a, of_a), second = candidates_padded(candidates, b, of_b);
    if (box_overlap(first, second) || !candidates_symbols_count(candidates, a, b))
        return box_overlap(first, second);
    box_t first_symbol = candidates_padded_symbol(candidates, a),
          second_symbol = candidates_padded_symbol(candidates, b);
    return box_overlap(first, second_symbol) || box_overlap(first_symbol, second) ||
           box_overlap(first_symbol, second_symbol);
}

const char *candidates_position_name(position_t position) {
    static const char *const names[] = {"NE", "NW", "SE", "SW", "E", "W", "N", "S"};
    return names[position];
}

void sites_generate(site_t *sites, uint32_t count, double page_width, double page_height, double label_width,
                    double label_height, uint64_t seed) {
    rng_t rng = rng_stream(seed, 0, 0);
    double steps = 1; /* in a unit */
    while (fmin(label_width, label_height) * steps < 5) steps *= 10;
    for (uint32_t i = 0; i < count; i++) {
        double x = floor(rng_unit(&rng) * page_width * steps) / steps;
        double y = floor(rng_unit(&rng) * page_height * steps) / steps;
        sites[i] = (site_t){x, y, label_width, label_height};
    }
}
