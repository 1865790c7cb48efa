/* A text that grows at its end. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. Add to it, then test `failed` once. */
typedef struct {
    char *bytes; /* malloc'd, with a NUL after the end */
    size_t size, room;
    bool failed;
} buffer_t;

void buffer_add(buffer_t *buffer, const char *bytes, size_t size);
void buffer_add_text(buffer_t *buffer, const char *text);
void buffer_add_char(buffer_t *buffer, char c);
void buffer_clear(buffer_t *buffer);
void buffer_free(buffer_t *buffer);

static inline const char *buffer_text(const buffer_t *buffer) {
    return buffer->size ? buffer->bytes : "";
}
