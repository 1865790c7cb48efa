#include "exact/parity.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    float weight;
    uint32_t index;
} weighed_t;

static int compare_weights(const void *left, const void *right) {
    const weighed_t *a = left, *b = right;
    return a->weight != b->weight ? (a->weight > b->weight ? 1 : -1)
                                  : (a->index > b->index) - (a->index < b->index);
}

void parity_open(parity_code_t *code, const float *weights, uint32_t bits, uint32_t words) {
    weighed_t order[PARITY_BITS];
    for (uint32_t i = 0; i < bits; i++) order[i] = (weighed_t){-weights[i], i};
    qsort(order, bits, sizeof *order, compare_weights);
    for (uint32_t i = 0; i < bits; i++) {
        code->place[order[i].index] = (uint16_t)i;
        code->weight[i] = -order[i].weight;
    }
    code->bit_count = bits;
    code->word_count = words;
    memset(code->words, 0, words * sizeof *code->words);
}

static void add_word(parity_word_t *restrict sum, const parity_word_t *restrict word) {
    for (size_t i = 0; i < PARITY_BITS / 64; i++) sum->bits[i] ^= word->bits[i];
    sum->odd ^= word->odd;
}

/* Of the sum of two words. Once that reaches `limit`, it gives up with that much. */
static float weigh(const parity_code_t *code, const parity_word_t *a, const parity_word_t *b, float limit) {
    float weight = 0;
    for (size_t i = 0; i * 64 < code->bit_count; i++) {
        for (uint64_t bits = a->bits[i] ^ b->bits[i]; bits; bits &= bits - 1) {
            weight += code->weight[i * 64 + (size_t)__builtin_ctzll(bits)];
            if (weight >= limit) return weight;
        }
    }
    return weight;
}

/* Gauss and Jordan, from the heaviest bit down. The last words are then left with light bits alone. */
static void eliminate(parity_code_t *code) {
    parity_word_t *words = code->words;
    for (uint32_t bit = 0, done = 0; bit < code->bit_count && done < code->word_count; bit++) {
        uint32_t pivot = done;
        while (pivot < code->word_count && !bitset_has(words[pivot].bits, bit)) pivot++;
        if (pivot == code->word_count) continue;
        parity_word_t word = words[pivot];
        words[pivot] = words[done];
        for (uint32_t i = 0; i < code->word_count; i++)
            if (bitset_has(words[i].bits, bit)) add_word(words + i, &word);
        words[done++] = word;
    }
}

/* Adds even words for as long as that makes it lighter. */
static float lighten(const parity_code_t *code, parity_word_t *word, float weight) {
    for (bool lighter = true; lighter;) {
        lighter = false;
        for (const parity_word_t *other = code->words; other < code->words + code->word_count; other++) {
            float sum = other->odd ? weight : weigh(code, word, other, weight);
            if (sum >= weight) continue;
            add_word(word, other);
            weight = sum;
            lighter = true;
        }
    }
    return weight;
}

uint32_t parity_find_light(parity_code_t *code, float limit, parity_word_t *found, uint32_t most) {
    static const parity_word_t nothing = {{0}, false};
    weighed_t order[PARITY_WORDS];
    uint32_t count = 0, taken = 0;
    float promising = 2 * limit;
    eliminate(code);
    for (uint32_t i = 0; i < code->word_count; i++) {
        float weight = code->words[i].odd ? weigh(code, code->words + i, &nothing, promising) : promising;
        if (weight < promising) order[count++] = (weighed_t){lighten(code, code->words + i, weight), i};
    }
    qsort(order, count, sizeof *order, compare_weights);
    for (; taken < count && taken < most && order[taken].weight < limit; taken++)
        found[taken] = code->words[order[taken].index];
    return taken;
}
