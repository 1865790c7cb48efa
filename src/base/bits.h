/* A word as eight bytes, or as a matrix of 8 by 8 bits with a row in each byte. These do to all eight at
 * once what a loop would do to each; tests/unit/test_bits.c has those loops. */
#pragma once

#include <stdint.h>
#include <string.h>

/* Eight bytes from any address, the first one lowest. */
static inline uint64_t word_at(const void *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

static inline void put_word_at(void *bytes, uint64_t word) {
    word = word_at(&word);
    memcpy(bytes, &word, sizeof word);
}

static inline uint64_t repeat_byte(uint64_t byte) {
    return byte * 0x0101010101010101U;
}

/* Each byte becomes 1, or 0 if it is 0. */
static inline uint64_t nonzero_bytes(uint64_t bytes) {
    uint64_t carried = (bytes & repeat_byte(0x7f)) + repeat_byte(0x7f);
    return (carried | bytes) >> 7 & repeat_byte(1);
}

/* Bit i of the result is the lowest bit of byte i. */
static inline uint64_t gather_low_bits(uint64_t bytes) {
    return (bytes & repeat_byte(1)) * 0x0102040810204080U >> 56;
}

/* Byte i of the result is bit i of `byte`. */
static inline uint64_t spread_bits(uint64_t byte) {
    uint64_t own_bit = repeat_byte(byte) & 0x8040201008040201U;
    return (own_bit + repeat_byte(0x7f)) >> 7 & repeat_byte(1);
}

/* Each byte loses its lowest set bit. */
static inline uint64_t drop_lowest_bits(uint64_t bytes) {
    return bytes & (bytes - nonzero_bytes(bytes));
}

/* Each byte becomes the number of its bits. */
static inline uint64_t byte_counts(uint64_t bits) {
    bits -= bits >> 1 & repeat_byte(0x55);
    bits = (bits & repeat_byte(0x33)) + (bits >> 2 & repeat_byte(0x33));
    return (bits + (bits >> 4)) & repeat_byte(0x0f);
}

/* The sum must be under 256. */
static inline uint32_t sum_of_bytes(uint64_t bytes) {
    return (uint32_t)(repeat_byte(bytes) >> 56);
}

/* Without an instruction for it, the compiler's builtin is a call. */
static inline uint32_t count_bits(uint64_t bits) {
    return sum_of_bytes(byte_counts(bits));
}

static inline uint64_t matrix_row(uint64_t matrix, unsigned row) {
    return matrix >> 8 * row & 0xff;
}

static inline uint64_t matrix_column(uint64_t matrix, unsigned column) {
    return gather_low_bits(matrix >> column);
}

/* The matrix with only the given rows and columns. */
static inline uint64_t matrix_restrict(uint64_t matrix, uint64_t rows, uint64_t columns) {
    return matrix & spread_bits(rows) * columns;
}

/* Each bit of `mask` changes places with the bit `distance` above it. */
static inline uint64_t swap_bits(uint64_t bits, uint64_t mask, unsigned distance) {
    uint64_t differing = (bits ^ bits >> distance) & mask;
    return bits ^ differing ^ differing << distance;
}

/* Mirrors the squares of side 2, then those of side 4, then the whole. */
static inline uint64_t matrix_transpose(uint64_t matrix) {
    matrix = swap_bits(matrix, 0x00aa00aa00aa00aaU, 7);
    matrix = swap_bits(matrix, 0x0000cccc0000ccccU, 14);
    return swap_bits(matrix, 0x00000000f0f0f0f0U, 28);
}
