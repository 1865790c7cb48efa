#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20, TRIVIAL_NEED = 32 << 20 };

struct pool_block {
    struct pool_block *next;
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
    block->next = pool->blocks;
    pool->blocks = block;
    char *array = align_up((char *)(block + 1), CACHE_LINE);
#ifdef MADV_HUGEPAGE
    if (bytes >= 2 * (size_t)HUGE_PAGE) {
        char *first = align_up(array, HUGE_PAGE);
        madvise(first, (size_t)(array + bytes - first) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    }
#endif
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

/* Copies what follows `key` on the first line of a system file that starts with it. */
static bool read_entry(const char *path, const char *key, char *entry, size_t size) {
    FILE *file = fopen(path, "re");
    if (!file) return false;
    char line[512];
    bool found = false;
    while (!found && fgets(line, sizeof line, file)) found = strncmp(line, key, strlen(key)) == 0;
    fclose(file);
    if (found) snprintf(entry, size, "%.*s", (int)strcspn(line + strlen(key), "\n"), line + strlen(key));
    return found;
}

static size_t read_bytes(const char *path, const char *key, size_t unit, size_t otherwise) {
    char entry[64], *end = NULL;
    if (!read_entry(path, key, entry, sizeof entry)) return otherwise;
    size_t number = strtoull(entry, &end, 10);
    return end == entry ? otherwise : number * unit;
}

static size_t within(size_t room, size_t limit, size_t used) {
    size_t left = limit > used ? limit - used : 0;
    return left < room ? left : room;
}

/* Slurm and containers set their limit on this process's control group or on one above it. */
static size_t within_control_groups(size_t room, size_t resident) {
    char group[384], path[512];
    if (!read_entry("/proc/self/cgroup", "0::", group, sizeof group)) return room;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", group);
        room = within(room, read_bytes(path, "", 1, SIZE_MAX), resident);
    }
    return room;
}

size_t memory_at_hand(void) {
    size_t room = read_bytes("/proc/meminfo", "MemAvailable:", 1024, SIZE_MAX);
    room = within_control_groups(room, read_bytes("/proc/self/status", "VmRSS:", 1024, 0));
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        room = within(room, limit.rlim_cur, read_bytes("/proc/self/status", "VmSize:", 1024, 0));
    return room;
}

bool memory_check(size_t bytes, const char *what, fault_t *fault) {
    if (bytes < TRIVIAL_NEED) return true;
    size_t room = memory_at_hand();
    return bytes <= room ||
           FAIL(fault, PLACARD_NO_MEMORY, "%s needs %zu MB of memory, and %zu MB are at hand", what,
                bytes >> 20, room >> 20);
}
