/* The names of some layers, sheets or files, for a message. */
#pragma once

#include <stddef.h>

/* Starts as {0}. */
typedef struct {
    char text[400];
    size_t count;
} name_list_t;

/* A list that grows too long ends in dots. */
void name_list_add(name_list_t *list, const char *name);
