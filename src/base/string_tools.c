#include "base/string_tools.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static int lower_case(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool string_starts_alike(const char *first, const char *second, size_t most) {
    for (size_t i = 0; i < most; i++) {
        if (lower_case(first[i]) != lower_case(second[i])) return false;
        if (!first[i]) break;
    }
    return true;
}

bool string_is_alike(const char *first, const char *second) {
    return string_starts_alike(first, second, SIZE_MAX);
}

size_t string_length_within(const char *string, size_t room) {
    const char *end = memchr(string, '\0', room);
    return end ? (size_t)(end - string) : room;
}

char *string_copy(const char *string) {
    size_t size = strlen(string) + 1;
    char *copy = malloc(size);
    return copy ? memcpy(copy, string, size) : NULL;
}
