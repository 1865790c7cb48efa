/* Sorting numbers by what they stand for. Standard C's qsort gives its comparison no context. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Whether `first` must come before `second`. */
typedef bool precedes_fn(const void *context, uint32_t first, uint32_t second);

/* Numbers of which neither precedes the other keep their order. `spare` has room for count / 2 numbers. */
void order_numbers(uint32_t *numbers, size_t count, uint32_t *spare, precedes_fn *precedes,
                   const void *context);

typedef struct {
    uint64_t key;
    uint32_t number;
} keyed_t;

/* Keys that rise as the numbers do. It is not NaN. */
uint64_t key_of_real(double real);

/* Sorts by rising keys; equal ones keep their order. `spare` has room for all. Returns whichever of the two
 * arrays then has them. */
keyed_t *order_by_keys(keyed_t *items, keyed_t *spare, size_t count);
