/* Random streams (SplitMix64). Each task makes its own from the seed and its identity, so that results
 * do not depend on which thread runs it. */
#pragma once

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "base/elementary.h"

typedef struct {
    uint64_t state;
} rng_t;

static inline uint64_t rng_mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

static inline uint64_t rng_next(rng_t *rng) {
    return rng_mix(rng->state += 0x9e3779b97f4a7c15U);
}

/* The stream of task `task` in batch `batch`. */
static inline rng_t rng_stream(uint64_t seed, uint64_t batch, uint64_t task) {
    return (rng_t){rng_mix(rng_mix(rng_mix(seed + 0x9e3779b97f4a7c15U) + batch) + task)};
}

/* From 0 to bound - 1. */
static inline uint32_t rng_below(rng_t *rng, uint32_t bound) {
    return (uint32_t)(((rng_next(rng) >> 32) * bound) >> 32);
}

/* From 0 up to, not including, 1. */
static inline double rng_unit(rng_t *rng) {
    return (double)(rng_next(rng) >> 11) * 0x1p-53;
}

static inline void rng_shuffle(rng_t *rng, uint32_t *items, uint32_t count) {
    for (uint32_t left = count; left > 1; left--) {
        uint32_t pick = rng_below(rng, left), item = items[pick];
        items[pick] = items[left - 1];
        items[left - 1] = item;
    }
}

/* frexp for a positive, normal number. It is no call, so a loop over it can run on vectors. */
static inline double split_exponent(double x, int *exponent) {
    const uint64_t mantissa = (UINT64_C(1) << 52) - 1, exponent_of_a_half = 1022;
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    *exponent = (int)(bits >> 52) - (int)exponent_of_a_half;
    bits = (bits & mantissa) | exponent_of_a_half << 52;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* For turning uniform numbers into others: the logarithm to within 2e-5, in IEEE arithmetic alone, since the
 * last bits of libm's depend on the processor. */
static inline double portable_log(double x) {
    int exponent = 0;
    double fraction = split_exponent(x, &exponent), z = (fraction - 1) / (fraction + 1), square = z * z;
    return 2 * z * (1 + square * (1.0 / 3 + square * (1.0 / 5 + square / 7))) + exponent * LN_2;
}

/* Likewise, to about five digits, for x from -50 to 50. */
static inline double portable_exp(double x) {
    double small = x / 65536, power = 1 + small * (1 + small / 2);
    for (int squaring = 0; squaring < 16; squaring++) power *= power;
    return power;
}
