/* Finding the word that a user meant. */
#pragma once

#include <stddef.h>

/* Starts as {.typed = TEXT}. */
typedef struct {
    const char *typed;
    const char *nearest; /* NULL until a word is near enough to be meant */
    size_t edits;
} near_miss_t;

void near_miss_consider(near_miss_t *miss, const char *word);
