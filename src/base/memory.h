/* Arrays that live and die together, and how much memory there is to take. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/fault.h"

/* Starts as {0}. Take every array, then test `failed` once. Not for two threads at once. */
typedef struct {
    struct pool_block *blocks;
    bool failed;
} pool_t;

/* Zeroed and aligned to a cache line; NULL on failure. A large array's pages are not touched here, so
 * they land on the NUMA node of the thread that first writes them. */
void *pool_take(pool_t *pool, size_t count, size_t size);
#define POOL_ARRAY(pool, type, count) ((type *)pool_take(pool, count, sizeof(type)))

/* Not zeroed, for room of which much may stay unused: what is never touched costs nothing. */
void *pool_take_raw(pool_t *pool, size_t count, size_t size);
#define POOL_ROOM(pool, type, count) ((type *)pool_take_raw(pool, count, sizeof(type)))

/* Frees every array. The pool can be used again. */
void pool_release(pool_t *pool);

/* Makes a malloc'd array hold at least `needed` items, by doubling. `array` is the address of its
 * pointer. On failure the array is as it was. */
bool array_reserve(void *array, size_t *capacity, size_t needed, size_t size);

/* Refuses a need that cannot be met, before the kernel ends the process for it. `what` is the subject
 * of the message. */
bool memory_check(uint64_t bytes, const char *what, fault_t *fault);

/* The host supplies the rest. */

/* For a large array that is not yet touched: it then takes far fewer faults. Pools do this themselves. */
void memory_prefer_huge_pages(void *array, size_t bytes);
/* For an array that is about to be freed. If it is large, its pages go back to the system, and not to a hole
 * in the heap that the next array may not fit into. */
void memory_give_back(void *array, size_t bytes);
/* Bytes that this process can still take, by the system, its control group and its resource limits. */
size_t memory_at_hand(void);
/* The most bytes that this process has held; 0 if that is not known. */
size_t memory_peak(void);
