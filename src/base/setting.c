#include "base/setting.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool parse_choice(const char *words, const char *text, uint64_t *index) {
    for (*index = 0;; ++*index) {
        size_t length = strcspn(words, "|");
        if (length == strlen(text) && strncmp(words, text, length) == 0) return true;
        if (!words[length]) return false;
        words += length + 1;
    }
}

static bool parse_in_range(const setting_t *setting, const char *text, size_t length, double *value) {
    return real_parse(text, length, value) && *value >= setting->low && *value <= setting->high;
}

static bool parse_value(const setting_t *setting, const char *text, setting_value_t *value) {
    size_t cross = strcspn(text, "xX");
    char *end = NULL;
    switch (setting->kind) {
    case SETTING_FLAG:
        if (!parse_choice("false|true|0|1|no|yes|off|on", text, &value->whole)) return false;
        value->real = (double)(value->whole %= 2);
        return true;
    case SETTING_WHOLE:
        errno = 0;
        value->whole = strtoull(text, &end, 10);
        value->real = (double)value->whole;
        return is_digit(*text) && !*end && !errno && value->real >= setting->low &&
               value->real <= setting->high;
    case SETTING_REAL:
        return parse_in_range(setting, text, strlen(text), &value->real);
    case SETTING_CHOICE:
        real_parse(text, strlen(text), &value->real);
        return parse_choice(setting->form, text, &value->whole);
    case SETTING_SIZE:
        return text[cross] && parse_in_range(setting, text, cross, &value->real) &&
               parse_in_range(setting, text + cross + 1, strlen(text + cross + 1), &value->height);
    default:
        return *text != '\0';
    }
}

bool setting_parse(const setting_t *setting, const char *prefix, const char *text, setting_value_t *value,
                   fault_t *fault) {
    setting_value_t parsed = *value;
    if (parse_value(setting, text, &parsed)) {
        *value = parsed;
        return true;
    }
    static const char *const kinds[] = {"true or false", "a whole number",     "a number",
                                        "one of ",       "WIDTHxHEIGHT, each", ""};
    char range[2 * REAL_TEXT + 16], low[REAL_TEXT], high[REAL_TEXT];
    real_format(setting->low, low);
    real_format(setting->high, high);
    snprintf(range, sizeof range, " from %s to %s", low, high);
    return FAIL(fault, PLACARD_BAD_USAGE, "%s%s is \"%.100s\"; it must be %s%s", prefix, setting->name, text,
                kinds[setting->kind], setting->low < setting->high ? range : setting->form);
}

setting_value_t setting_default(const setting_t *setting) {
    setting_value_t value = {0};
    if (*setting->initial) parse_value(setting, setting->initial, &value);
    return value;
}

const setting_t *setting_find(const setting_t *table, const char *name, size_t length) {
    for (; table && table->name; table++)
        if (strlen(table->name) == length && strncmp(table->name, name, length) == 0) return table;
    return NULL;
}
