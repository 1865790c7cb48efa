#include "base/excerpt.h"

#include <stdint.h>
#include <string.h>

excerpt_t excerpt_of(const char *text, size_t length) {
    excerpt_t excerpt = {{0}};
    size_t kept = length < sizeof excerpt.text ? length : sizeof excerpt.text - 4;
    while (kept < length && kept > 0 && (text[kept] & 0xc0) == 0x80) kept--;
    for (size_t i = 0; i < kept; i++)
        excerpt.text[i] = (char)((uint8_t)text[i] < ' ' || text[i] == 0x7f ? '?' : text[i]);
    if (kept < length) memcpy(excerpt.text + kept, "...", 4);
    return excerpt;
}
