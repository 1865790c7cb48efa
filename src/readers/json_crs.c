#include "readers/json_crs.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define BLANKS " \t\r\n"

/* GDAL takes a name in either case, and JSON lets any letter be escaped. Returns what follows it, or NULL. */
static const char *past_letter(const char *at, char letter) {
    char small[16], capital[16];
    snprintf(small, sizeof small, "\\u%04x", (unsigned)letter);
    snprintf(capital, sizeof capital, "\\u%04x", (unsigned)letter - 'a' + 'A');
    if (!at) return NULL;
    if (strncasecmp(at, &letter, 1) == 0) return at + 1;
    return strncmp(at, small, 6) == 0 || strncmp(at, capital, 6) == 0 ? at + 6 : NULL;
}

/* Null, or an object of names and numbers alone. Only an address of the OGC's may have slashes. */
static bool is_coded(const char *value) {
    static const char registry[] = "\"http://www.opengis.net/def/crs/";
    if (strncmp(value, "null", 4) == 0) return true;
    int depth = 0;
    bool quoted = false, in_registry = false;
    for (const char *at = value; *at && (depth || at == value); at++) {
        if (*at == '"') in_registry = strncmp(at, registry, sizeof registry - 1) == 0;
        quoted ^= *at == '"';
        if (!quoted) depth += (*at == '{') - (*at == '}');
        if (strchr("\\+=['", *at) || (*at == '/' && !in_registry) || (quoted && strchr(BLANKS, *at)))
            return false;
    }
    return *value == '{' && !depth;
}

bool json_disarm_crs(source_t *source) {
    bool any = false;
    for (char *quote = strpbrk(source->text, "\"'"); quote; quote = strpbrk(quote + 1, "\"'")) {
        if (!strchr("cC\\", quote[1])) continue;
        const char *end = past_letter(past_letter(past_letter(quote + 1, 'c'), 'r'), 's');
        if (!end || (*end != *quote && strncmp(end, "\\u0000", 6) != 0)) continue;
        const char *next = end + 1 + strspn(end + 1, BLANKS), *value = next + 1 + strspn(next + 1, BLANKS);
        if (*end == *quote && (strchr(",]}", *next) || (*next == ':' && (*value == '"' || is_coded(value)))))
            continue;
        memset(quote + 1, '_', (size_t)(end - quote - 1));
        any = true;
    }
    return any;
}
