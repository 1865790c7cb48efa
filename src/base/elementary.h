/* Elementary functions with the same bits on every system. C libraries differ in the last bits of theirs, so
 * these use only operations whose results IEEE 754 fixes. They are right to a few units in the last place.
 * Angles are in radians. */
#pragma once

#include <math.h>

#define PI 3.14159265358979323846
#define LN_2 0.69314718055994530942
#define SQRT_HALF 0.70710678118654752440

typedef struct {
    double sine, cosine;
} direction_t;

/* Beyond a million radians the error grows with the angle. */
direction_t direction_at(double angle);

/* From the x axis to the vector, from -PI to PI; as atan2, for finite arguments. */
double angle_of(double y, double x);

double arcsine(double sine);

/* As atanh. */
double inverse_tanh(double value);

/* As hypot, for vectors whose square does not overflow. */
static inline double length_of(double x, double y) {
    return sqrt(x * x + y * y);
}
