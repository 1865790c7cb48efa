#include "geometric/legibility.h"

/* Narrows `shares` of a segment to where a quantity that goes from `first` to `last` along it is within
 * bounds. */
static void keep_within(double shares[2], double first, double last, double low, double high) {
    if (first == last) {
        if (first < low || first > high) shares[1] = -1;
        return;
    }
    double one = (low - first) / (last - first), other = (high - first) / (last - first);
    shares[0] = fmax(shares[0], fmin(one, other));
    shares[1] = fmin(shares[1], fmax(one, other));
}

/* How much of `own` lies in the strip along `other`. */
static double length_beside(segment_t own, segment_t other, double gap) {
    vertex_t along = {other.to.x - other.from.x, other.to.y - other.from.y};
    double first = segment_side(other, own.from.x, own.from.y),
           last = segment_side(other, own.to.x, own.to.y);
    double square = along.x * along.x + along.y * along.y, widest = gap * gap * square;
    if (first * last > 0 && first * first > widest && last * last > widest) return 0;

    double aside = sqrt(widest), shares[] = {0, 1};
    keep_within(shares, first, last, -aside, aside);
    double from = along.x * (own.from.x - other.from.x) + along.y * (own.from.y - other.from.y);
    double to = along.x * (own.to.x - other.from.x) + along.y * (own.to.y - other.from.y);
    keep_within(shares, from, to, -aside, square + aside);
    return (shares[1] - shares[0]) * vertex_distance(own.from, own.to);
}

bool run_side_by_side(segment_t a, segment_t b, double height) {
    return length_beside(a, b, BUNDLE_GAP * height) > BUNDLE_LENGTH * height &&
           length_beside(b, a, BUNDLE_GAP * height) > BUNDLE_LENGTH * height;
}
