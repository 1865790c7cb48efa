#include "readers/json_mend.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "kernels/kernels.h"

/* Of a string with its quotes, a number or a word, or else one byte. */
static size_t token_length(const char *text, size_t left) {
    size_t length = 1;
    if (*text != '"') {
        while (length < left && !strchr(" \t\r\n,:[]{}\"", *text) && !strchr(" \t\r\n,:[]{}\"", text[length]))
            length++;
        return length;
    }
    while (length < left && text[length] != '"') length += text[length] == '\\' ? 2 : 1;
    return length < left ? length + 1 : left;
}

static bool is_word(const char *token, size_t length, const char *word) {
    return length == strlen(word) && memcmp(token, word, length) == 0;
}

static bool needs_quotes(const char *token, size_t length) {
    size_t sign = *token == '-';
    if (is_word(token + sign, length - sign, "Infinity")) return true;
    if (length < 19 || sign + strspn(token + sign, "0123456789") != length) return false;
    errno = 0;
    (void)strtoll(token, NULL, 10);
    return errno == ERANGE;
}

static size_t put(char *mended, size_t size, const char *text, size_t length) {
    if (mended) memcpy(mended + size, text, length);
    return size + length;
}

/* Returns the size of the mended text, and writes it unless `mended` is NULL. */
static size_t mend(const source_t *source, char *mended, size_t *first) {
    size_t size = 0;
    *first = SIZE_MAX;
    for (size_t at = 0, length = 0; at < source->size; at += length) {
        const char *token = source->text + at;
        length = token_length(token, source->size - at);
        bool is_nan = is_word(token, length, "NaN"), quoted = needs_quotes(token, length);
        if ((is_nan || quoted) && *first == SIZE_MAX) *first = at;
        if (quoted) size = put(mended, size, "\"", 1);
        size = is_nan ? put(mended, size, "null", 4) : put(mended, size, token, length);
        if (quoted) size = put(mended, size, "\"", 1);
    }
    return size;
}

bool json_mend_numbers(source_t *source, size_t *first) {
    size_t size = mend(source, NULL, first);
    if (*first == SIZE_MAX) return true;
    char *mended = calloc(size + SCAN_PADDING, 1);
    if (!mended) return false;
    mend(source, mended, first);
    free(source->text);
    source->text = mended;
    source->size = size;
    return true;
}
