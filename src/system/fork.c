/* Forking a process that has run placard. */
#include <omp.h>
#include <pthread.h>

/* GCC's OpenMP keeps its threads between parallel regions, and a forked child would wait for them for ever.
 * So the thread that forks gives them up first. LLVM's sees to this itself. */
#ifndef KMP_VERSION_MAJOR
static void release_threads(void) {
    omp_pause_resource_all(omp_pause_soft);
}

__attribute__((constructor)) static void prepare_for_forks(void) {
    pthread_atfork(release_threads, NULL, NULL);
}
#endif
