/* What belongs to the process rather than to the library: signals, the allocator and the environment. */
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "cli/cli.h"

enum { HUGE_PAGE = 2 << 20, HEAP = 64 << 20, LARGEST_ON_HEAP = 8 << 20 };

static placard *_Atomic routed;
static atomic_int received;
static void *_Atomic ballast;

/* First touches of memory take a third of a short solve. So keep freed memory for reuse, and have the heap on
 * huge pages, which take one fault in place of 512. */
static void tune_heap(void) {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    mallopt(M_MMAP_THRESHOLD, LARGEST_ON_HEAP);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP);
    mallopt(M_TOP_PAD, HEAP);
    mallopt(M_ARENA_MAX, 1);
    void *volatile growth = malloc(HUGE_PAGE);
    char *start = growth, *end = sbrk(0);
    size_t gap = HUGE_PAGE - (uintptr_t)start % HUGE_PAGE;
    if (!start || end < start + gap || end > start + 2 * (size_t)HEAP) { /* another allocator is in use */
        free(growth);
        return;
    }
    madvise(start + gap, (size_t)(end - start) - gap, MADV_HUGEPAGE);
    /* What lies before the first huge page stays allocated, and untouched. */
    atomic_store(&ballast, realloc(growth, gap));
#endif
}

/* GCC's OpenMP spins for milliseconds at a barrier, which is time lost whenever two threads share a core: at
 * the start, and beside other runs. It reads its settings in a constructor, so this one must come first, and
 * does if the runtime is linked into the program. */
__attribute__((constructor(101))) static void shorten_spinning(void) {
    if (!getenv("OMP_WAIT_POLICY")) setenv("GOMP_SPINCOUNT", "20000", 0);
}

void process_tune(void) {
    tune_heap();
    /* hwloc's plugins are for devices and XML, and loading them takes longer than a small solve. */
    setenv(
        "HWLOC_PLUGINS_BLACKLIST",
        "hwloc_gl,hwloc_opencl,hwloc_pci,hwloc_xml_libxml,hwloc_cuda,hwloc_nvml,hwloc_rsmi,hwloc_levelzero",
        0);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static void on_signal(int number) {
    if (number == SIGUSR1) {
        placard_request_checkpoint(routed);
        return;
    }
    /* A second Ctrl-C gives up at once. A second TERM does not: schedulers and mpirun each send their own. */
    if (atomic_exchange(&received, number) == SIGINT && number == SIGINT) {
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
    placard_request_stop(routed);
}

void process_route_signals(placard *handle) {
    routed = handle;
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGUSR1, &action, NULL);
}

void process_yield_signals(void) {
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
}

bool process_may_wait_on(const char *path) {
    struct stat status;
    return strcmp(path, "-") == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

int process_signal(void) {
    return received;
}
