/* A named setting: a row of the option table, or of a method's parameters. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/fault.h"
#include "base/real.h"

typedef enum {
    SETTING_FLAG,
    SETTING_WHOLE,
    SETTING_REAL,
    SETTING_CHOICE,
    SETTING_SIZE,
    SETTING_TEXT
} setting_kind_t;

/* Tables of these end with a row whose name is NULL. */
typedef struct {
    const char *name;
    setting_kind_t kind;
    const char *form;    /* how help shows the value; for a choice, its words between | signs */
    const char *initial; /* the default as a user would write it; "" if it depends on something else */
    double low, high;    /* the range of a number, or of each side of a size */
    const char *help;
    const char *commands; /* options only: the commands that take it */
} setting_t;

typedef struct {
    bool given;     /* by the user */
    uint64_t whole; /* a whole number, a flag, or the index of a choice */
    double real;    /* any number, or the width of a size */
    double height;
    char *text; /* owned by whoever holds the value */
} setting_value_t;

/* Sets all but `given` and `text`. `prefix` is what precedes the setting's name in a message. */
bool setting_parse(const setting_t *setting, const char *prefix, const char *text, setting_value_t *value,
                   fault_t *fault);
setting_value_t setting_default(const setting_t *setting);

/* The row with this name, or NULL. */
const setting_t *setting_find(const setting_t *table, const char *name, size_t length);
