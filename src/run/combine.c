#include "run/combine.h"

#include "base/real.h"
#include "base/string_tools.h"

#include <string.h>

const option_rules_t option_rules[] = {
#define OPTION(identifier, name, kind, form, initial, low, high, commands, help, ...) {__VA_ARGS__},
#include "run/options.def"
#undef OPTION
};

static bool is_among(const char *text, const char *words) {
    for (size_t length = 0; words && *words; words += length + (words[length] == '|')) {
        length = strcspn(words, "|");
        if (length == strlen(text) && string_starts_alike(words, text, length)) return true;
    }
    return false;
}

static bool is_in_force(const options_t *options, option_t option) {
    const setting_value_t *value = options->value + option;
    const char *neutral = option_rules[option].neutral;
    double number = 0;
    if (!value->given) return false;
    if (option_table[option].kind == SETTING_FLAG) return value->whole;
    if (option_table[option].kind == SETTING_REAL) return value->real > 0;
    if (option_rules[option].only) return is_among(value->text, option_rules[option].only);
    if (is_among(ANY_NUMBER, neutral)) return !real_parse(value->text, strlen(value->text), &number);
    return !is_among(value->text, neutral);
}

static const char *cause_of_refusal(unsigned lacking) {
    if (lacking & HAS_ONE_SCALE) return "is for a map with one scale, and cannot go with --zoom";
    if (lacking & HAS_NO_COSTS)
        return "cannot go with --leaders or layers: such a map promises that nothing overlaps, so it needs "
               "the objective select";
    return "cannot go with --split, since --split runs the engine";
}

bool combine_check(const options_t *options, unsigned lacking, fault_t *fault) {
    for (option_t option = 0; option < OPTION_COUNT; option++) {
        unsigned missed = option_rules[option].requires & lacking;
        if (!missed || !is_in_force(options, option)) continue;
        const char *text = options->value[option].text;
        return FAIL(fault, PLACARD_BAD_USAGE, "--%s=%.*s %s", option_table[option].name,
                    (int)strcspn(text, "\n"), text, cause_of_refusal(missed));
    }
    return true;
}

bool combine_check_zoom(const options_t *options, fault_t *fault) {
    return !options->value[OPTION_ZOOM].given || combine_check(options, HAS_ONE_SCALE, fault);
}

option_t combine_find_one_rank(const options_t *options) {
    option_t option = 0;
    while (option < OPTION_COUNT && !(option_rules[option].one_rank && is_in_force(options, option)))
        option++;
    return option;
}

/* By the bit of the trait that is missing. */
static const char *const reasons[] = {
    "is for maps, and does nothing to a conflict graph",
    "is for generate, and does nothing here",
    "does nothing to boxes in memory or to a generated map, which are taken as they are",
    "is for a file with columns, and does nothing here",
    "does nothing to a GIS layer, which has coordinates of its own",
    "is for GIS files, and does nothing to a table",
    "is for points, and does nothing to candidate boxes",
    "does nothing, since the labels have no text",
    "does nothing, since the labels have their sizes and no text is measured",
    "does nothing unless the objective is select, since every label is shown",
    "is not used with --priority, --leaders or layers",
    "does nothing unless --start names placements",
    "does nothing without --checkpoint",
    "does nothing, since no lines or areas are drawn; see --placement",
    "does nothing, since no lines are labelled; see --placement",
    "does nothing with --zoom",
    "does nothing without --zoom",
    "does nothing with --leaders or layers, whose positions have costs of their own",
    "does nothing with --leaders, which need no conflict graph",
    "does nothing without --leaders"};

void relevance_tell(relevance_t *relevance, const options_t *options, unsigned traits, const char *path,
                    const context_t *context) {
    for (option_t option = 0; option < OPTION_COUNT; option++) {
        uint64_t bit = option_bit(option);
        unsigned missing = options->value[option].given ? option_rules[option].needs & ~traits : 0;
        if (relevance->as_arrays & bit) missing |= option_rules[option].needs & HAS_SELECT & ~traits;
        if (!missing || (relevance->told & bit)) continue;
        relevance->told |= bit;
        notify(context, "%s: --%s %s", path, option_table[option].name, reasons[__builtin_ctz(missing)]);
    }
}
