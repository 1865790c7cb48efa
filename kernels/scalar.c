/* The kernels in plain C, a lane at a time: the reference, and the version for any other processor. */
#include <string.h>

#include "kernels/kernels.h"

#define INLINE static inline __attribute__((always_inline))
enum { WIDTH = 1 };
typedef uint8_t vec_t;
typedef uint8_t flags_t; /* 0 or 0xff */

// clang-format off
INLINE vec_t v_load(const uint8_t *from) { return *from; }
INLINE void v_store(uint8_t *to, vec_t a) { *to = a; }
INLINE vec_t v_splat(uint32_t four) { return (vec_t)four; }
INLINE flags_t f_of(bool truth) { return (flags_t)-truth; }
INLINE flags_t f_meet(vec_t a, vec_t b) { return f_of((a & b) != 0); }
INLINE flags_t f_zero(vec_t a) { return f_of(a == 0); }
INLINE flags_t f_less(vec_t a, vec_t b) { return f_of(a < b); }
INLINE vec_t v_or(vec_t a, vec_t b) { return a | b; }
INLINE vec_t v_and(vec_t a, vec_t b) { return a & b; }
INLINE vec_t v_min(vec_t a, vec_t b) { return a < b ? a : b; }
INLINE vec_t v_keep(flags_t where, vec_t a) { return where & a; }
INLINE vec_t v_blend(flags_t where, vec_t no, vec_t yes) { return no ^ v_keep(where, no ^ yes); }
INLINE vec_t v_lookup(uint64_t table, vec_t index) { return v_keep(f_of(index < 8), (vec_t)(table >> 8 * (index & 7))); }
INLINE vec_t v_add_saturated(vec_t a, vec_t b) { return (vec_t)(a + v_min(b, (vec_t)~a)); }
INLINE vec_t v_add_where(flags_t where, vec_t a, vec_t b) { return v_add_saturated(a, where & b); }
INLINE vec_t v_subtract_where(flags_t where, vec_t a, vec_t b) { return (vec_t)(a - v_min(a, where & b)); }
// clang-format on

INLINE void v_store_transposed(uint8_t *out, size_t stride, const vec_t *rows) {
    (void)stride;
    memcpy(out, rows, 16);
}

#include "kernels/lanes.inc"

INLINE void chunk_add(int16_t *chunk, uint32_t mask, int16_t amount) {
    for (; mask; mask &= mask - 1)
        chunk[__builtin_ctz(mask)] = (int16_t)(chunk[__builtin_ctz(mask)] + amount);
}

INLINE uint32_t chunk_above(const int16_t *chunk, const int16_t *noise, int16_t threshold) {
    uint32_t mask = 0;
    for (size_t i = 0; i < CHUNK; i++) mask |= (uint32_t)((int16_t)(chunk[i] + noise[i]) > threshold) << i;
    return mask;
}

#include "kernels/loads.inc"

INLINE void classify(const char *text, uint64_t *digits, uint64_t *blanks) {
    *digits = *blanks = 0;
    for (int i = 0; i < 64; i++) {
        *digits |= (uint64_t)((uint8_t)(text[i] - '0') < 10) << i;
        *blanks |= (uint64_t)((text[i] == ' ') | ((uint8_t)(text[i] - '\t') < 5)) << i;
    }
}

#include "kernels/scan.inc"

bool scalar_scan_numbers(const char *text, size_t size, uint32_t *numbers, size_t *count) {
    return scan_numbers(text, size, numbers, count);
}

INLINE uint64_t octet_row(box_t box, const box_octet_t *octet) {
    uint64_t row = 0;
    for (int j = 0; j < 8; j++)
        row |= (uint64_t)((box.x0 < octet->x1[j]) & (octet->x0[j] < box.x1) & (box.y0 < octet->y1[j]) &
                          (octet->y0[j] < box.y1))
               << j;
    return row;
}

INLINE uint64_t block_row(hull_t hull, const hull_block_t *block) {
    uint64_t row = 0;
    for (int i = 0; i < BLOCK_HULLS; i++) {
        bool across = (hull.x0 < block->x1[i]) & (block->x0[i] < hull.x1);
        bool upward = (hull.y0 < block->y1[i]) & (block->y0[i] < hull.y1);
        row |= (uint64_t)(across & upward) << i;
    }
    return row;
}

#include "kernels/boxes.inc"

enum { FLOATS = 1 };
typedef float floats_t;
typedef bool truths_t;

// clang-format off
INLINE floats_t r_load(const float *from) { return *from; }
INLINE void r_store(float *to, floats_t a) { *to = a; }
INLINE floats_t r_splat(float one) { return one; }
INLINE floats_t r_abs(floats_t a) { return __builtin_fabsf(a); }
INLINE floats_t r_min(floats_t a, floats_t b) { return a < b ? a : b; }
INLINE floats_t r_max(floats_t a, floats_t b) { return a > b ? a : b; }
INLINE floats_t r_add_where(floats_t a, truths_t t, floats_t b) { return t ? a + b : a; }
INLINE truths_t t_less(floats_t a, floats_t b) { return a < b; }
INLINE truths_t t_and_less(truths_t t, floats_t a, floats_t b) { return t && a < b; }
INLINE truths_t t_or(truths_t t, truths_t u) { return t || u; }
INLINE bool t_any(truths_t t) { return t; }
// clang-format on

#include "kernels/places.inc"

const kernels_t kernels_scalar = KERNELS_OF("scalar", scalar_scan_numbers);
