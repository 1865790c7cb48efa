/* Light words of a small binary code. Each bit has a weight, and each word is odd or even; a sum of words is
 * their exclusive or. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/bitset.h"

enum { PARITY_BITS = 448, PARITY_WORDS = 256 };

typedef struct {
    uint64_t bits[PARITY_BITS / 64]; /* the heaviest first */
    bool odd;
} parity_word_t;

typedef struct {
    parity_word_t words[PARITY_WORDS];
    uint32_t word_count, bit_count;
    uint16_t place[PARITY_BITS]; /* of each of the caller's bits */
    float weight[PARITY_BITS];   /* by place */
} parity_code_t;

/* All words are then even, and have no bit set. */
void parity_open(parity_code_t *code, const float *weights, uint32_t bits, uint32_t words);

static inline void parity_set(parity_code_t *code, uint32_t word, uint32_t bit) {
    bitset_add(code->words[word].bits, code->place[bit]);
}

static inline bool parity_has(const parity_code_t *code, const parity_word_t *word, uint32_t bit) {
    return bitset_has(word->bits, code->place[bit]);
}

/* Finds up to `most` odd sums that weigh less than `limit`, the lightest first, and returns how many. It
 * changes the words. */
uint32_t parity_find_light(parity_code_t *code, float limit, parity_word_t *found, uint32_t most);
