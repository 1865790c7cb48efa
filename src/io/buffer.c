#include "io/buffer.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void buffer_add(buffer_t *buffer, const char *bytes, size_t size) {
    if (!array_reserve(&buffer->bytes, &buffer->room, buffer->size + size + 1, 1)) {
        buffer->failed = true;
        return;
    }
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    buffer->bytes[buffer->size] = '\0';
}

void buffer_add_text(buffer_t *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

void buffer_add_char(buffer_t *buffer, char c) {
    buffer_add(buffer, &c, 1);
}

void buffer_clear(buffer_t *buffer) {
    buffer->size = 0;
}

void buffer_free(buffer_t *buffer) {
    free(buffer->bytes);
    *buffer = (buffer_t){0};
}
