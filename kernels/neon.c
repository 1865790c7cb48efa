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

const kernels_t kernels_neon = {"neon",      lanes_sweep,          lanes_count,
                                lanes_split, scalar_boxes_overlap, scalar_scan_numbers};
