#include "system/error.h"

#include <errno.h>
#include <string.h>

void fault_set_system(fault_t *fault, const char *path, const char *verb, int code) {
    char text[128];
    fault_set(fault, code == ENOMEM ? PLACARD_NO_MEMORY : PLACARD_IO_ERROR, "%s: cannot %s: %s", path, verb,
              strerror_r(code, text, sizeof text));
}
