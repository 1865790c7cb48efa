#include "base/fault.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void fault_set(fault_t *fault, placard_status status, const char *format, ...) {
    if (fault->status != PLACARD_OK) return;
    fault->status = status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->message, sizeof fault->message, format, arguments);
    va_end(arguments);
}

void fault_set_system(fault_t *fault, const char *path, const char *verb, int code) {
    char text[128];
    fault_set(fault, code == ENOMEM ? PLACARD_NO_MEMORY : PLACARD_IO_ERROR, "%s: cannot %s: %s", path, verb,
              strerror_r(code, text, sizeof text));
}
