/* Writing one JSON object as text, and finding a number in it again. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. Write it all, then test `failed` once. */
typedef struct {
    char *text; /* malloc'd */
    size_t length, room;
    bool failed;
} json_text_t;

/* `key` is NULL for the whole object, and for an item of a list. `bracket` is { or [, and then } or ]. */
void json_text_open(json_text_t *json, const char *key, char bracket);
void json_text_close(json_text_t *json, char bracket);

void json_text_string(json_text_t *json, const char *key, const char *value);
void json_text_truth(json_text_t *json, const char *key, bool value);
void json_text_whole(json_text_t *json, const char *key, long long value);
/* With 15 digits. The first always has a point or an exponent, and the second only if it is not whole. */
void json_text_real(json_text_t *json, const char *key, double value);
void json_text_number(json_text_t *json, const char *key, double value);
/* Like json_text_real, with all the digits that give the number back. */
void json_text_exact(json_text_t *json, const char *key, double value);

/* All the members of another object that was written here. */
void json_text_members(json_text_t *json, const char *object);

/* The value of one of the object's own keys, in a text that was written here; true is 1. NaN if it is no
 * number. */
double json_text_find(const char *text, const char *key);
