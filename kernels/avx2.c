/* The kernels for AVX2: 32 lanes a vector. Only this file is compiled for it. */
#include <immintrin.h>
#include <string.h>

#include "kernels/kernels.h"

#define INLINE static inline __attribute__((always_inline))
enum { WIDTH = 32 };
typedef __m256i vec_t;
typedef __m256i flags_t; /* inverted, 0xff for false: the commonest test then takes one comparison */

// clang-format off
INLINE vec_t v_load(const uint8_t *from) { return _mm256_loadu_si256((const vec_t *)from); }
INLINE void v_store(uint8_t *to, vec_t a) { _mm256_storeu_si256((vec_t *)to, a); }
INLINE vec_t v_splat(uint32_t four) { return _mm256_set1_epi32((int)four); }
INLINE flags_t f_nonzero(vec_t a) { return _mm256_cmpeq_epi8(a, _mm256_setzero_si256()); }
INLINE flags_t f_meet(vec_t a, vec_t b) { return f_nonzero(_mm256_and_si256(a, b)); }
INLINE flags_t f_zero(vec_t a) { return f_nonzero(f_nonzero(a)); }
INLINE flags_t f_less(vec_t a, vec_t b) { return f_nonzero(_mm256_subs_epu8(b, a)); }
INLINE vec_t v_or(vec_t a, vec_t b) { return _mm256_or_si256(a, b); }
INLINE vec_t v_and(vec_t a, vec_t b) { return _mm256_and_si256(a, b); }
INLINE vec_t v_min(vec_t a, vec_t b) { return _mm256_min_epu8(a, b); }
INLINE vec_t v_keep(flags_t where, vec_t a) { return _mm256_andnot_si256(where, a); }
INLINE vec_t v_blend(flags_t where, vec_t no, vec_t yes) { return _mm256_blendv_epi8(yes, no, where); }
INLINE vec_t v_lookup(uint64_t table, vec_t index) { return _mm256_shuffle_epi8(_mm256_set1_epi64x((long long)table), index); }
INLINE vec_t v_add_saturated(vec_t a, vec_t b) { return _mm256_adds_epu8(a, b); }
INLINE vec_t v_add_where(flags_t where, vec_t a, vec_t b) { return _mm256_adds_epu8(a, v_keep(where, b)); }
INLINE vec_t v_subtract_where(flags_t where, vec_t a, vec_t b) { return _mm256_subs_epu8(a, v_keep(where, b)); }
INLINE vec_t v_zip_low(vec_t a, vec_t b) { return _mm256_unpacklo_epi8(a, b); }
INLINE vec_t v_zip_high(vec_t a, vec_t b) { return _mm256_unpackhi_epi8(a, b); }
// clang-format on

#include "kernels/transpose.inc"

#include "kernels/lanes.inc"

INLINE void chunk_add(int16_t *chunk, uint32_t mask, int16_t amount) {
    const vec_t bits =
        _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, INT16_MIN);
    for (size_t half = 0; half < CHUNK; half += 16) {
        vec_t *slots = (vec_t *)(chunk + half),
              own_bit = _mm256_and_si256(_mm256_set1_epi16((short)(mask >> half)), bits);
        *slots = _mm256_add_epi16(
            *slots, _mm256_and_si256(_mm256_cmpeq_epi16(own_bit, bits), _mm256_set1_epi16(amount)));
    }
}

INLINE vec_t half_above(const int16_t *half, const int16_t *noise, int16_t threshold) {
    vec_t noisy = _mm256_add_epi16(v_load((const uint8_t *)half), v_load((const uint8_t *)noise));
    return _mm256_cmpgt_epi16(noisy, _mm256_set1_epi16(threshold));
}

/* Packing interleaves the two halves by quarters, which the permutation undoes. */
INLINE uint32_t chunk_above(const int16_t *chunk, const int16_t *noise, int16_t threshold) {
    vec_t packed = _mm256_packs_epi16(half_above(chunk, noise, threshold),
                                      half_above(chunk + 16, noise + 16, threshold));
    return (uint32_t)_mm256_movemask_epi8(_mm256_permute4x64_epi64(packed, _MM_SHUFFLE(3, 1, 2, 0)));
}

#include "kernels/loads.inc"

INLINE uint64_t in_range(vec_t bytes, char first, char count) {
    vec_t offset = _mm256_sub_epi8(bytes, _mm256_set1_epi8(first));
    return ~(uint32_t)_mm256_movemask_epi8(f_less(offset, _mm256_set1_epi8(count)));
}

INLINE void classify(const char *text, uint64_t *digits, uint64_t *blanks) {
    vec_t low = v_load((const uint8_t *)text), high = v_load((const uint8_t *)text + 32);
    *digits = in_range(low, '0', 10) | in_range(high, '0', 10) << 32;
    *blanks = in_range(low, '\t', 5) | in_range(low, ' ', 1) |
              (in_range(high, '\t', 5) | in_range(high, ' ', 1)) << 32;
}

#include "kernels/scan.inc"

INLINE __m256d spans_overlap(double low, double high, const double *lows, const double *highs) {
    return _mm256_and_pd(_mm256_cmp_pd(_mm256_set1_pd(low), _mm256_loadu_pd(highs), _CMP_LT_OQ),
                         _mm256_cmp_pd(_mm256_loadu_pd(lows), _mm256_set1_pd(high), _CMP_LT_OQ));
}

INLINE uint64_t octet_row(box_t box, const box_octet_t *octet) {
    uint64_t row = 0;
    for (int j = 0; j < 8; j += 4)
        row |= (uint64_t)_mm256_movemask_pd(
                   _mm256_and_pd(spans_overlap(box.x0, box.x1, octet->x0 + j, octet->x1 + j),
                                 spans_overlap(box.y0, box.y1, octet->y0 + j, octet->y1 + j)))
               << j;
    return row;
}

INLINE uint64_t block_row(hull_t hull, const hull_block_t *block) {
    uint64_t row = 0;
    for (int i = 0; i < BLOCK_HULLS; i += 8) {
        __m256 across =
            _mm256_and_ps(_mm256_cmp_ps(_mm256_set1_ps(hull.x0), _mm256_loadu_ps(block->x1 + i), _CMP_LT_OQ),
                          _mm256_cmp_ps(_mm256_loadu_ps(block->x0 + i), _mm256_set1_ps(hull.x1), _CMP_LT_OQ));
        __m256 upward =
            _mm256_and_ps(_mm256_cmp_ps(_mm256_set1_ps(hull.y0), _mm256_loadu_ps(block->y1 + i), _CMP_LT_OQ),
                          _mm256_cmp_ps(_mm256_loadu_ps(block->y0 + i), _mm256_set1_ps(hull.y1), _CMP_LT_OQ));
        row |= (uint64_t)_mm256_movemask_ps(_mm256_and_ps(across, upward)) << i;
    }
    return row;
}

#include "kernels/boxes.inc"

enum { FLOATS = 8 };
typedef __m256 floats_t;
typedef __m256 truths_t;

// clang-format off
INLINE floats_t r_load(const float *from) { return _mm256_loadu_ps(from); }
INLINE void r_store(float *to, floats_t a) { _mm256_storeu_ps(to, a); }
INLINE floats_t r_splat(float one) { return _mm256_set1_ps(one); }
INLINE floats_t r_abs(floats_t a) { return _mm256_andnot_ps(_mm256_set1_ps(-0.0F), a); }
INLINE floats_t r_min(floats_t a, floats_t b) { return _mm256_min_ps(a, b); }
INLINE floats_t r_max(floats_t a, floats_t b) { return _mm256_max_ps(a, b); }
INLINE floats_t r_add_where(floats_t a, truths_t t, floats_t b) { return a + _mm256_and_ps(t, b); }
INLINE truths_t t_less(floats_t a, floats_t b) { return _mm256_cmp_ps(a, b, _CMP_LT_OQ); }
INLINE truths_t t_and_less(truths_t t, floats_t a, floats_t b) { return _mm256_and_ps(t, t_less(a, b)); }
INLINE truths_t t_or(truths_t t, truths_t u) { return _mm256_or_ps(t, u); }
INLINE bool t_any(truths_t t) { return _mm256_movemask_ps(t) != 0; }
// clang-format on

#include "kernels/places.inc"

const kernels_t kernels_avx2 = KERNELS_OF("avx2", scan_numbers);
