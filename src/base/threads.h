/* What the core asks of OpenMP besides its pragmas. Without OpenMP there is one thread. */
#pragma once

#ifdef _OPENMP
#include <omp.h>

typedef omp_lock_t thread_lock_t;

/* Within the innermost parallel region, from 0. */
static inline int thread_number(void) {
    return omp_get_thread_num();
}

/* How many threads OpenMP starts unless it is told a number. */
static inline int threads_by_default(void) {
    return omp_get_max_threads();
}

/* How many of the wanted threads this build can run. */
static inline int threads_granted(int wanted) {
    return wanted;
}

#define THREAD_LOCK_OPEN(lock) omp_init_lock(lock)
#define THREAD_LOCK_TAKE(lock) omp_set_lock(lock)
#define THREAD_LOCK_RELEASE(lock) omp_unset_lock(lock)
#define THREAD_LOCK_CLOSE(lock) omp_destroy_lock(lock)

#else

typedef char thread_lock_t;

static inline int thread_number(void) {
    return 0;
}

static inline int threads_by_default(void) {
    return 1;
}

static inline int threads_granted(int wanted) {
    (void)wanted;
    return 1;
}

#define THREAD_LOCK_OPEN(lock) (void)(lock)
#define THREAD_LOCK_TAKE(lock) (void)(lock)
#define THREAD_LOCK_RELEASE(lock) (void)(lock)
#define THREAD_LOCK_CLOSE(lock) (void)(lock)

#endif
