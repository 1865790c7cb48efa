/* base/module.h without a host: there are no modules. */
#include "base/module.h"

#include <stdio.h>

#include "standalone/refusal.h"

const void *module_load(const char *name, const char *purpose, const char *library, fault_t *fault) {
    (void)name;
    char advice[128];
    snprintf(advice, sizeof advice, ADVICE_FULL_BUILD " and %s", library);
    refuse_without_host(fault, purpose, advice);
    return NULL;
}
