/* A piece of a user's text, short and printable, for a message. */
#pragma once

#include <stddef.h>

typedef struct {
    char text[48];
} excerpt_t;

excerpt_t excerpt_of(const char *text, size_t length);
