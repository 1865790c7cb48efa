#include "standalone/refusal.h"

bool refuse_without_host(fault_t *fault, const char *need, const char *advice) {
    return FAIL(fault, PLACARD_UNAVAILABLE, "%s needs placard's host, and this build has only the core; %s",
                need, advice);
}
