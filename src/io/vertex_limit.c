#include "io/vertex_limit.h"

#include "base/memory.h"

enum { ALWAYS_ALLOWED = 1000000, MOST_USES = 16, BYTES_PER_VERTEX = 256 };

bool vertex_limit_check(const char *path, size_t needed, size_t stored, fault_t *fault) {
    if (needed > ALWAYS_ALLOWED && needed / MOST_USES > stored)
        return FAIL(fault, PLACARD_BAD_INPUT,
                    "%s: its shapes use each vertex over %d times on average, which is past the limit", path,
                    MOST_USES);
    return memory_check(needed * BYTES_PER_VERTEX, path, fault);
}
