#include "base/order.h"

#include <string.h>

/* A merge sort. */
void order_numbers(uint32_t *numbers, size_t count, uint32_t *spare, precedes_fn *precedes,
                   const void *context) {
    if (count < 2) return;
    size_t half = count / 2;
    order_numbers(numbers, half, spare, precedes, context);
    order_numbers(numbers + half, count - half, spare, precedes, context);
    memcpy(spare, numbers, half * sizeof *numbers);
    size_t left = 0;
    size_t right = half;
    size_t merged = 0;
    while (left < half && right < count) {
        bool from_right = precedes(context, numbers[right], spare[left]);
        numbers[merged++] = from_right ? numbers[right++] : spare[left++];
    }
    memcpy(numbers + merged, spare + left, (half - left) * sizeof *numbers);
}

uint64_t key_of_real(double real) {
    const uint64_t sign = (uint64_t)1 << 63;
    uint64_t bits = 0;
    real += 0.0; /* no negative zero */
    memcpy(&bits, &real, sizeof bits);
    return bits & sign ? ~bits : bits | sign;
}

/* A radix sort, which skips the bits in which no keys differ. */
keyed_t *order_by_keys(keyed_t *items, keyed_t *spare, size_t count) {
    enum { DIGIT_BITS = 10, DIGITS = 1 << DIGIT_BITS };
    uint64_t unsorted = 0;
    for (size_t i = 1; i < count; i++) unsorted |= items[i].key ^ items[0].key;
    while (unsorted) {
        int shift = __builtin_ctzll(unsorted);
        size_t next[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++) next[(items[i].key >> shift) % DIGITS + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++) next[digit] += next[digit - 1];
        for (size_t i = 0; i < count; i++) spare[next[(items[i].key >> shift) % DIGITS]++] = items[i];
        keyed_t *sorted = spare;
        spare = items;
        items = sorted;
        unsorted &= ~((uint64_t)(DIGITS - 1) << shift);
    }
    return items;
}
