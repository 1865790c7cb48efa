#include "base/fault.h"

#include <stdarg.h>
#include <stdio.h>

void fault_set(fault_t *fault, placard_status status, const char *format, ...) {
    if (fault->status != PLACARD_OK) return;
    fault->status = status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->message, sizeof fault->message, format, arguments);
    va_end(arguments);
}
