/* The end of base/memory.h without a host: nothing is known of memory until an allocation fails. */
#include "base/memory.h"

#include <stdint.h>

void memory_prefer_huge_pages(void *array, size_t bytes) {
    (void)array;
    (void)bytes;
}

void memory_give_back(void *array, size_t bytes) {
    (void)array;
    (void)bytes;
}

size_t memory_at_hand(void) {
    return SIZE_MAX;
}

size_t memory_peak(void) {
    return 0;
}
