/* A merge sort. */
#include "base/order.h"

#include <string.h>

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
