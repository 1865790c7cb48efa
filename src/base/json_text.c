#include "base/json_text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/real.h"

static void put(json_text_t *json, const char *piece) {
    size_t length = strlen(piece);
    json->failed |= !array_reserve(&json->text, &json->room, json->length + length + 1, 1);
    if (json->failed) return;
    memcpy(json->text + json->length, piece, length + 1);
    json->length += length;
}

static void put_string(json_text_t *json, const char *text) {
    put(json, "\"");
    for (; *text; text++) {
        char piece[8] = {*text};
        if (*text == '"' || *text == '\\') snprintf(piece, sizeof piece, "\\%c", *text);
        if ((unsigned char)*text < ' ') snprintf(piece, sizeof piece, "\\u%04x", (unsigned char)*text);
        put(json, piece);
    }
    put(json, "\"");
}

static void begin_value(json_text_t *json, const char *key) {
    if (json->length && !strchr("{[", json->text[json->length - 1])) put(json, ", ");
    if (!key) return;
    put_string(json, key);
    put(json, ": ");
}

void json_text_open(json_text_t *json, const char *key, char bracket) {
    begin_value(json, key);
    put(json, (char[]){bracket, '\0'});
}

void json_text_close(json_text_t *json, char bracket) {
    put(json, (char[]){bracket, '\0'});
}

void json_text_string(json_text_t *json, const char *key, const char *value) {
    begin_value(json, key);
    put_string(json, value);
}

void json_text_truth(json_text_t *json, const char *key, bool value) {
    begin_value(json, key);
    put(json, value ? "true" : "false");
}

void json_text_whole(json_text_t *json, const char *key, long long value) {
    char digits[REAL_TEXT];
    snprintf(digits, sizeof digits, "%lld", value);
    begin_value(json, key);
    put(json, digits);
}

static void put_real(json_text_t *json, const char *key, double value, const char *digits) {
    begin_value(json, key);
    put(json, isfinite(value) ? digits : "null");
    if (isfinite(value) && !strpbrk(digits, ".e")) put(json, ".0");
}

void json_text_real(json_text_t *json, const char *key, double value) {
    char digits[REAL_TEXT];
    real_format_rounded(value, 15, digits);
    put_real(json, key, value, digits);
}

void json_text_exact(json_text_t *json, const char *key, double value) {
    char digits[REAL_TEXT];
    real_format(value, digits);
    put_real(json, key, value, digits);
}

void json_text_number(json_text_t *json, const char *key, double value) {
    if (fabs(value) < 0x1p62 && value == floor(value))
        json_text_whole(json, key, (long long)value);
    else
        json_text_real(json, key, value);
}

void json_text_members(json_text_t *json, const char *object) {
    begin_value(json, NULL);
    put(json, object + 1);
    if (!json->failed) json->text[--json->length] = '\0'; /* its closing brace */
}

static const char *past_string(const char *at) {
    for (at++; *at != '"'; at++)
        if (*at == '\\') at++;
    return at + 1;
}

static double read_value(const char *at) {
    double value = NAN;
    if (*at == 't' || *at == 'f') return *at == 't';
    return real_parse(at, strcspn(at, ",}"), &value) ? value : NAN;
}

double json_text_find(const char *text, const char *key) {
    size_t length = strlen(key);
    int depth = 0;
    while (*text) {
        if (*text != '"') {
            depth += (*text == '{') - (*text == '}');
            text++;
            continue;
        }
        const char *end = past_string(text);
        bool is_key = depth == 1 && *end == ':' && (size_t)(end - text) == length + 2;
        if (is_key && strncmp(text + 1, key, length) == 0) return read_value(end + strlen(": "));
        text = end;
    }
    return NAN;
}
