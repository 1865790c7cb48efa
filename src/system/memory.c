/* What Linux knows and does about memory. */
#include "base/memory.h"

#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "system/limits.h"

enum { HUGE_PAGE = 2 << 20 };

/* For the huge pages that lie wholly within the array. */
static void advise(void *array, size_t bytes, int advice) {
    char *first = (char *)array + (HUGE_PAGE - (uintptr_t)array % HUGE_PAGE) % HUGE_PAGE;
    madvise(first, (size_t)((char *)array + bytes - first) / HUGE_PAGE * HUGE_PAGE, advice);
}

void memory_prefer_huge_pages(void *array, size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (bytes >= 2 * (size_t)HUGE_PAGE) advise(array, bytes, MADV_HUGEPAGE);
#else
    (void)array;
    (void)bytes;
#endif
}

void memory_give_back(void *array, size_t bytes) {
    if (bytes >= 8 * (size_t)HUGE_PAGE) advise(array, bytes, MADV_DONTNEED);
}

static size_t within(size_t room, size_t limit, size_t used) {
    size_t left = limit > used ? limit - used : 0;
    return left < room ? left : room;
}

size_t memory_at_hand(void) {
    size_t room = system_number("/proc/meminfo", "MemAvailable:", 1024, SIZE_MAX);
    room = within(room, system_group_memory(""), system_number("/proc/self/status", "VmRSS:", 1024, 0));
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        room = within(room, limit.rlim_cur, system_number("/proc/self/status", "VmSize:", 1024, 0));
    return room;
}

size_t memory_peak(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * (size_t)usage.ru_maxrss;
}
