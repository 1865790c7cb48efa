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

uint64_t scalar_boxes_overlap(const box_octet_t *a, const box_octet_t *b) {
    uint64_t matrix = 0;
    for (int i = 0; i < 8; i++)
        for (int j = 0; j < 8; j++)
            matrix |= (uint64_t)((a->x0[i] < b->x1[j]) & (b->x0[j] < a->x1[i]) & (a->y0[i] < b->y1[j]) &
                                 (b->y0[j] < a->y1[i]))
                      << (8 * i + j);
    return matrix;
}

const kernels_t kernels_scalar = {"scalar",    lanes_sweep,          lanes_count,
                                  lanes_split, scalar_boxes_overlap, scalar_scan_numbers};
