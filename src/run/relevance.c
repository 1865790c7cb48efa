#include "run/relevance.h"

static const unsigned needs_of[] = {
#define OPTION(identifier, name, kind, form, initial, low, high, commands, needs, help) needs,
#include "run/options.def"
#undef OPTION
};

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
    "does nothing without --zoom"};

void relevance_tell(relevance_t *relevance, const options_t *options, unsigned traits, const char *path,
                    const context_t *context) {
    for (option_t option = 0; option < OPTION_COUNT; option++) {
        uint64_t bit = option_bit(option);
        unsigned missing = options->value[option].given ? needs_of[option] & ~traits : 0;
        if (relevance->as_arrays & bit) missing |= needs_of[option] & HAS_SELECT & ~traits;
        if (!missing || (relevance->told & bit)) continue;
        relevance->told |= bit;
        notify(context, "%s: --%s %s", path, option_table[option].name, reasons[__builtin_ctz(missing)]);
    }
}
