/* Each function brings its argument near 0, and sums a Taylor series there. */
#include "base/elementary.h"

#include <stdbool.h>

/* PI / 2 in two parts. The first has 33 bits, so its product with a number of quarter turns is exact. */
#define QUARTER_TURN_HIGH 1.57079632673412561417e+00
#define QUARTER_TURN_LOW 6.07710050650619224932e-11

/* The polynomial with these coefficients, the constant one first. Its pairs are summed apart, so that the
 * processor can work on them at once. */
static inline double polynomial(const double c[8], double x) {
    double square = x * x;
    double low = (c[0] + c[1] * x) + (c[2] + c[3] * x) * square;
    double high = (c[4] + c[5] * x) + (c[6] + c[7] * x) * square;
    return low + high * (square * square);
}

/* For an angle within PI / 4 of 0. */
static direction_t direction_near_zero(double angle) {
    static const double sine_terms[] = {
        -1.0 / 6,        1.0 / 120,        -1.0 / 5040,          1.0 / 362880,
        -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000};
    static const double cosine_terms[] = {
        -1.0 / 2,       1.0 / 24,        -1.0 / 720,         1.0 / 40320,
        -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000};
    double square = angle * angle;
    return (direction_t){.sine = angle + angle * square * polynomial(sine_terms, square),
                         .cosine = 1 + square * polynomial(cosine_terms, square)};
}

direction_t direction_at(double angle) {
    if (!isfinite(angle)) return (direction_t){.sine = NAN, .cosine = NAN};
    if (fabs(angle) > 1e6) angle = remainder(angle, 2 * PI);
    int quarters = (int)(angle * (2 / PI) + copysign(0.5, angle));
    double rest = angle - quarters * QUARTER_TURN_HIGH - quarters * QUARTER_TURN_LOW;
    direction_t near = direction_near_zero(rest);
    switch ((unsigned)quarters % 4) {
    case 0:
        return near;
    case 1:
        return (direction_t){.sine = near.cosine, .cosine = -near.sine};
    case 2:
        return (direction_t){.sine = -near.sine, .cosine = -near.cosine};
    default:
        return (direction_t){.sine = -near.cosine, .cosine = near.sine};
    }
}

/* 1/3 + x/5 + x^2/7 + ..., which the arctangent and the inverse of tanh share. For x within 0.03 of 0. */
static double odd_reciprocals(double x) {
    static const double terms[] = {1.0 / 3,  1.0 / 5,  1.0 / 7,  1.0 / 9,
                                   1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17};
    double fourth = (x * x) * (x * x);
    return polynomial(terms, x) + fourth * fourth * (1.0 / 19 + x * (1.0 / 21));
}

/* For a slope from 0 to 1: the known angle of the eighth below it, and the small one between the two. */
static double arctangent(double slope) {
    static const double of_eighths[] = {0.0,
                                        0.12435499454676144,
                                        0.24497866312686414,
                                        0.35877067027057225,
                                        0.4636476090008061,
                                        0.5585993153435624,
                                        0.6435011087932844,
                                        0.7188299996216245,
                                        0.7853981633974483};
    int eighths = (int)(8 * slope);
    double known = eighths / 8.0;
    double rest = (slope - known) / (1 + slope * known);
    double square = rest * rest;
    return of_eighths[eighths] + (rest - rest * square * odd_reciprocals(-square));
}

double angle_of(double y, double x) {
    bool steep = fabs(y) > fabs(x);
    double slope = steep ? fabs(x / y) : fabs(y / x);
    if (x == 0 && y == 0) slope = 0;
    if (isnan(slope)) return NAN;
    double angle = arctangent(slope);
    if (steep) angle = PI / 2 - angle;
    if (signbit(x)) angle = PI - angle;
    return copysign(angle, y);
}

double arcsine(double sine) {
    return angle_of(sine, sqrt((1 - sine) * (1 + sine)));
}

/* For a value within 0.172 of 0. */
static double inverse_tanh_near_zero(double value) {
    double square = value * value;
    return value + value * square * odd_reciprocals(square);
}

double inverse_tanh(double value) {
    double size = fabs(value);
    if (size < 0.172) return inverse_tanh_near_zero(value);
    if (size == 1) return value * INFINITY;
    if (!(size < 1)) return NAN;
    /* The result is half the logarithm of this ratio, which is split into a power of 2 and a factor near 1.
     */
    double ratio = (1 + size) / (1 - size);
    int exponent = 0;
    double factor = frexp(ratio, &exponent);
    if (factor < SQRT_HALF) {
        factor *= 2;
        exponent--;
    }
    double rest = inverse_tanh_near_zero((factor - 1) / (factor + 1));
    return copysign(exponent * (LN_2 / 2) + rest, value);
}
