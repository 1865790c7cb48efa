/* The kernels for AVX-512 F and BW: all 64 lanes in one vector. Only this file is compiled for it. */
#include <immintrin.h>
#include <string.h>

#include "kernels/kernels.h"

#define INLINE static inline __attribute__((always_inline))
enum { WIDTH = 64 };
typedef __m512i vec_t;
typedef __mmask64 flags_t;

// clang-format off
INLINE vec_t v_load(const uint8_t *from) { return _mm512_loadu_si512(from); }
INLINE void v_store(uint8_t *to, vec_t a) { _mm512_storeu_si512(to, a); }
INLINE vec_t v_splat(uint32_t four) { return _mm512_set1_epi32((int)four); }
INLINE flags_t f_meet(vec_t a, vec_t b) { return _mm512_test_epi8_mask(a, b); }
INLINE flags_t f_zero(vec_t a) { return _mm512_testn_epi8_mask(a, a); }
INLINE flags_t f_less(vec_t a, vec_t b) { return _mm512_cmplt_epu8_mask(a, b); }
INLINE vec_t v_or(vec_t a, vec_t b) { return _mm512_or_si512(a, b); }
INLINE vec_t v_and(vec_t a, vec_t b) { return _mm512_and_si512(a, b); }
INLINE vec_t v_min(vec_t a, vec_t b) { return _mm512_min_epu8(a, b); }
INLINE vec_t v_keep(flags_t where, vec_t a) { return _mm512_maskz_mov_epi8(where, a); }
INLINE vec_t v_blend(flags_t where, vec_t no, vec_t yes) { return _mm512_mask_mov_epi8(no, where, yes); }
INLINE vec_t v_lookup(uint64_t table, vec_t index) { return _mm512_shuffle_epi8(_mm512_set1_epi64((long long)table), index); }
INLINE vec_t v_add_saturated(vec_t a, vec_t b) { return _mm512_adds_epu8(a, b); }
INLINE vec_t v_add_where(flags_t where, vec_t a, vec_t b) { return _mm512_mask_adds_epu8(a, where, a, b); }
INLINE vec_t v_subtract_where(flags_t where, vec_t a, vec_t b) { return _mm512_mask_subs_epu8(a, where, a, b); }
INLINE vec_t v_zip_low(vec_t a, vec_t b) { return _mm512_unpacklo_epi8(a, b); }
INLINE vec_t v_zip_high(vec_t a, vec_t b) { return _mm512_unpackhi_epi8(a, b); }
// clang-format on

#include "kernels/transpose.inc"

#include "kernels/lanes.inc"

INLINE void chunk_add(int16_t *chunk, uint32_t mask, int16_t amount) {
    vec_t slots = _mm512_load_si512(chunk);
    _mm512_store_si512(chunk, _mm512_mask_add_epi16(slots, mask, slots, _mm512_set1_epi16(amount)));
}

INLINE uint32_t chunk_above(const int16_t *chunk, const int16_t *noise, int16_t threshold) {
    vec_t noisy = _mm512_add_epi16(_mm512_load_si512(chunk), _mm512_loadu_si512(noise));
    return _mm512_cmpgt_epi16_mask(noisy, _mm512_set1_epi16(threshold));
}

#include "kernels/loads.inc"

INLINE uint64_t in_range(vec_t bytes, char first, char count) {
    return f_less(_mm512_sub_epi8(bytes, _mm512_set1_epi8(first)), _mm512_set1_epi8(count));
}

INLINE void classify(const char *text, uint64_t *digits, uint64_t *blanks) {
    vec_t bytes = v_load((const uint8_t *)text);
    *digits = in_range(bytes, '0', 10);
    *blanks = in_range(bytes, '\t', 5) | in_range(bytes, ' ', 1);
}

#include "kernels/scan.inc"

INLINE uint64_t octet_row(box_t box, const box_octet_t *octet) {
    __mmask8 row = _mm512_cmp_pd_mask(_mm512_set1_pd(box.x0), _mm512_loadu_pd(octet->x1), _CMP_LT_OQ);
    row = _mm512_mask_cmp_pd_mask(row, _mm512_loadu_pd(octet->x0), _mm512_set1_pd(box.x1), _CMP_LT_OQ);
    row = _mm512_mask_cmp_pd_mask(row, _mm512_set1_pd(box.y0), _mm512_loadu_pd(octet->y1), _CMP_LT_OQ);
    return _mm512_mask_cmp_pd_mask(row, _mm512_loadu_pd(octet->y0), _mm512_set1_pd(box.y1), _CMP_LT_OQ);
}

INLINE uint64_t block_row(hull_t hull, const hull_block_t *block) {
    __mmask16 row = _mm512_cmp_ps_mask(_mm512_set1_ps(hull.x0), _mm512_loadu_ps(block->x1), _CMP_LT_OQ);
    row = _mm512_mask_cmp_ps_mask(row, _mm512_loadu_ps(block->x0), _mm512_set1_ps(hull.x1), _CMP_LT_OQ);
    row = _mm512_mask_cmp_ps_mask(row, _mm512_set1_ps(hull.y0), _mm512_loadu_ps(block->y1), _CMP_LT_OQ);
    return _mm512_mask_cmp_ps_mask(row, _mm512_loadu_ps(block->y0), _mm512_set1_ps(hull.y1), _CMP_LT_OQ);
}

#include "kernels/boxes.inc"

enum { FLOATS = 16 };
typedef __m512 floats_t;
typedef __mmask16 truths_t;

// clang-format off
INLINE floats_t r_load(const float *from) { return _mm512_loadu_ps(from); }
INLINE void r_store(float *to, floats_t a) { _mm512_storeu_ps(to, a); }
INLINE floats_t r_splat(float one) { return _mm512_set1_ps(one); }
INLINE floats_t r_abs(floats_t a) { return _mm512_abs_ps(a); }
INLINE floats_t r_min(floats_t a, floats_t b) { return _mm512_min_ps(a, b); }
INLINE floats_t r_max(floats_t a, floats_t b) { return _mm512_max_ps(a, b); }
INLINE floats_t r_add_where(floats_t a, truths_t t, floats_t b) { return _mm512_mask_add_ps(a, t, a, b); }
INLINE truths_t t_less(floats_t a, floats_t b) { return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ); }
INLINE truths_t t_and_less(truths_t t, floats_t a, floats_t b) { return _mm512_mask_cmp_ps_mask(t, a, b, _CMP_LT_OQ); }
INLINE truths_t t_or(truths_t t, truths_t u) { return _mm512_kor(t, u); }
INLINE bool t_any(truths_t t) { return t != 0; }
// clang-format on

#include "kernels/places.inc"

const kernels_t kernels_avx512 = KERNELS_OF("avx512", scan_numbers);
