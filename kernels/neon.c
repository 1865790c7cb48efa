/* The kernels for NEON, which every 64-bit Arm processor has: 16 lanes a vector. */
#include <arm_neon.h>
#include <string.h>

#include "kernels/kernels.h"

#define INLINE static inline __attribute__((always_inline))
enum { WIDTH = 16 };
typedef uint8x16_t vec_t;
typedef uint8x16_t flags_t; /* 0 or 0xff */

// clang-format off
INLINE vec_t v_load(const uint8_t *from) { return vld1q_u8(from); }
INLINE void v_store(uint8_t *to, vec_t a) { vst1q_u8(to, a); }
INLINE vec_t v_splat(uint32_t four) { return vreinterpretq_u8_u32(vdupq_n_u32(four)); }
INLINE flags_t f_meet(vec_t a, vec_t b) { return vtstq_u8(a, b); }
INLINE flags_t f_zero(vec_t a) { return vceqzq_u8(a); }
INLINE flags_t f_less(vec_t a, vec_t b) { return vcltq_u8(a, b); }
INLINE vec_t v_or(vec_t a, vec_t b) { return vorrq_u8(a, b); }
INLINE vec_t v_and(vec_t a, vec_t b) { return vandq_u8(a, b); }
INLINE vec_t v_min(vec_t a, vec_t b) { return vminq_u8(a, b); }
INLINE vec_t v_keep(flags_t where, vec_t a) { return vandq_u8(where, a); }
INLINE vec_t v_blend(flags_t where, vec_t no, vec_t yes) { return vbslq_u8(where, yes, no); }
INLINE vec_t v_lookup(uint64_t table, vec_t index) { return vqtbl1q_u8(vreinterpretq_u8_u64(vdupq_n_u64(table)), index); }
INLINE vec_t v_add_saturated(vec_t a, vec_t b) { return vqaddq_u8(a, b); }
INLINE vec_t v_add_where(flags_t where, vec_t a, vec_t b) { return vqaddq_u8(a, v_keep(where, b)); }
INLINE vec_t v_subtract_where(flags_t where, vec_t a, vec_t b) { return vqsubq_u8(a, v_keep(where, b)); }
INLINE vec_t v_zip_low(vec_t a, vec_t b) { return vzip1q_u8(a, b); }
INLINE vec_t v_zip_high(vec_t a, vec_t b) { return vzip2q_u8(a, b); }
// clang-format on

#include "kernels/transpose.inc"

#include "kernels/lanes.inc"

static const uint16_t slot_bits[8] = {1, 2, 4, 8, 16, 32, 64, 128};

INLINE void chunk_add(int16_t *chunk, uint32_t mask, int16_t amount) {
    for (size_t part = 0; part < CHUNK; part += 8) {
        uint16x8_t chosen = vtstq_u16(vdupq_n_u16((uint16_t)(mask >> part)), vld1q_u16(slot_bits));
        int16x8_t added = vandq_s16(vreinterpretq_s16_u16(chosen), vdupq_n_s16(amount));
        vst1q_s16(chunk + part, vaddq_s16(vld1q_s16(chunk + part), added));
    }
}

INLINE uint32_t chunk_above(const int16_t *chunk, const int16_t *noise, int16_t threshold) {
    uint32_t mask = 0;
    for (size_t part = 0; part < CHUNK; part += 8) {
        uint16x8_t above =
            vcgtq_s16(vaddq_s16(vld1q_s16(chunk + part), vld1q_s16(noise + part)), vdupq_n_s16(threshold));
        mask |= (uint32_t)vaddvq_u16(vandq_u16(above, vld1q_u16(slot_bits))) << part;
    }
    return mask;
}

#include "kernels/loads.inc"

INLINE uint64x2_t spans_overlap(double low, double high, const double *lows, const double *highs) {
    return vandq_u64(vcltq_f64(vdupq_n_f64(low), vld1q_f64(highs)),
                     vcltq_f64(vld1q_f64(lows), vdupq_n_f64(high)));
}

INLINE uint64_t octet_row(box_t box, const box_octet_t *octet) {
    static const uint64_t bits[8] = {1, 2, 4, 8, 16, 32, 64, 128};
    uint64x2_t row = vdupq_n_u64(0);
    for (int j = 0; j < 8; j += 2) {
        uint64x2_t both = vandq_u64(spans_overlap(box.x0, box.x1, octet->x0 + j, octet->x1 + j),
                                    spans_overlap(box.y0, box.y1, octet->y0 + j, octet->y1 + j));
        row = vorrq_u64(row, vandq_u64(both, vld1q_u64(bits + j)));
    }
    return vaddvq_u64(row);
}

INLINE uint64_t block_row(hull_t hull, const hull_block_t *block) {
    static const uint32_t bits[] = {1, 2, 4, 8};
    uint64_t row = 0;
    for (int i = 0; i < BLOCK_HULLS; i += 4) {
        uint32x4_t across = vandq_u32(vcltq_f32(vdupq_n_f32(hull.x0), vld1q_f32(block->x1 + i)),
                                      vcltq_f32(vld1q_f32(block->x0 + i), vdupq_n_f32(hull.x1)));
        uint32x4_t upward = vandq_u32(vcltq_f32(vdupq_n_f32(hull.y0), vld1q_f32(block->y1 + i)),
                                      vcltq_f32(vld1q_f32(block->y0 + i), vdupq_n_f32(hull.y1)));
        row |= (uint64_t)vaddvq_u32(vandq_u32(vandq_u32(across, upward), vld1q_u32(bits))) << i;
    }
    return row;
}

#include "kernels/boxes.inc"

enum { FLOATS = 4 };
typedef float32x4_t floats_t;
typedef uint32x4_t truths_t;

// clang-format off
INLINE floats_t r_load(const float *from) { return vld1q_f32(from); }
INLINE void r_store(float *to, floats_t a) { vst1q_f32(to, a); }
INLINE floats_t r_splat(float one) { return vdupq_n_f32(one); }
INLINE floats_t r_abs(floats_t a) { return vabsq_f32(a); }
INLINE floats_t r_min(floats_t a, floats_t b) { return vbslq_f32(vcltq_f32(a, b), a, b); } /* vminq differs on NaN */
INLINE floats_t r_max(floats_t a, floats_t b) { return vbslq_f32(vcgtq_f32(a, b), a, b); }
INLINE floats_t r_add_where(floats_t a, truths_t t, floats_t b) { return vbslq_f32(t, a + b, a); }
INLINE truths_t t_less(floats_t a, floats_t b) { return vcltq_f32(a, b); }
INLINE truths_t t_and_less(truths_t t, floats_t a, floats_t b) { return vandq_u32(t, t_less(a, b)); }
INLINE truths_t t_or(truths_t t, truths_t u) { return vorrq_u32(t, u); }
INLINE bool t_any(truths_t t) { return vmaxvq_u32(t) != 0; }
// clang-format on

#include "kernels/places.inc"

const kernels_t kernels_neon = KERNELS_OF("neon", scalar_scan_numbers);
