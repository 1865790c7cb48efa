#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64, TRIVIAL_NEED = 32 << 20 };

struct pool_block {
    struct pool_block *next;
    size_t bytes;
};

static char *align_up(char *address, size_t alignment) {
    return address + (alignment - (uintptr_t)address % alignment) % alignment;
}

static void *take(pool_t *pool, size_t count, size_t size, bool zeroed) {
    size_t bytes = 0;
    struct pool_block *block = NULL;
    if (!__builtin_mul_overflow(count, size, &bytes) && bytes < SIZE_MAX / 2)
        block = zeroed ? calloc(1, bytes + sizeof *block + CACHE_LINE)
                       : malloc(bytes + sizeof *block + CACHE_LINE);
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    *block = (struct pool_block){.next = pool->blocks, .bytes = bytes};
    pool->blocks = block;
    char *array = align_up((char *)(block + 1), CACHE_LINE);
    memory_prefer_huge_pages(array, bytes);
    return array;
}

void *pool_take(pool_t *pool, size_t count, size_t size) {
    return take(pool, count, size, true);
}

void *pool_take_raw(pool_t *pool, size_t count, size_t size) {
    return take(pool, count, size, false);
}

void pool_release(pool_t *pool) {
    for (struct pool_block *block = pool->blocks, *next; block; block = next) {
        next = block->next;
        memory_give_back(block + 1, block->bytes);
        free(block);
    }
    *pool = (pool_t){0};
}

bool array_reserve(void *array, size_t *capacity, size_t needed, size_t size) {
    if (needed <= *capacity) return true;
    size_t count = *capacity * 2 > needed ? *capacity * 2 : needed, bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes)) return false;
    void *items = NULL;
    memcpy(&items, array, sizeof items);
    items = realloc(items, bytes);
    if (!items) return false;
    memcpy(array, &items, sizeof items);
    *capacity = count;
    return true;
}

bool memory_check(uint64_t bytes, const char *what, fault_t *fault) {
    if (bytes < TRIVIAL_NEED) return true;
    size_t room = memory_at_hand();
    return bytes <= room ||
           FAIL(fault, PLACARD_NO_MEMORY, "%s needs %llu MB of memory, and %zu MB are at hand", what,
                (unsigned long long)(bytes >> 20), room >> 20);
}
