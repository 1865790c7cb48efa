#include <string.h>

#include "kernels/kernels.h"

extern const kernels_t kernels_scalar, kernels_avx2, kernels_avx512, kernels_neon;

const kernels_t *kernels_find(const char *name) {
    bool any = strcmp(name, "auto") == 0;
#if defined(__x86_64__)
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
    bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw");
    if (avx512 && (any || strcmp(name, "avx512") == 0)) return &kernels_avx512;
    if (avx2 && (any || strcmp(name, "avx2") == 0)) return &kernels_avx2;
#elif defined(__AARCH64EL__)
    if (any || strcmp(name, "neon") == 0) return &kernels_neon;
#endif
    return any || strcmp(name, "scalar") == 0 ? &kernels_scalar : NULL;
}
