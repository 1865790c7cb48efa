#include "base/context.h"

#include <stdarg.h>
#include <stdio.h>

void notify(const context_t *context, const char *format, ...) {
    char message[sizeof context->fault->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (context->on_notice) context->on_notice(context->notice_user, message);
}
