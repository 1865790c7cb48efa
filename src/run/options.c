#include "run/options.h"

#include "base/path.h"
#include "base/real.h"
#include "base/string_tools.h"

#include <stdio.h>
#include <stdlib.h>

#include "run/catalog.h"

const setting_t option_table[] = {
#define OPTION(identifier, name, kind, form, initial, low, high, commands, help, ...)                        \
    {name, SETTING_##kind, form, initial, low, high, help, commands},
#include "run/options.def"
#undef OPTION
    {0}};

option_t option_named(const char *name) {
    const setting_t *setting = setting_find(option_table, name, strlen(name));
    return setting ? (option_t)(setting - option_table) : OPTION_COUNT;
}

void options_open(options_t *options) {
    *options = (options_t){0};
    for (size_t i = 0; i < OPTION_COUNT; i++) options->value[i] = setting_default(option_table + i);
}

static void drop_assignments(options_t *options) {
    while (options->assignments) free(options->assignment[--options->assignments]);
}

void options_free(options_t *options) {
    for (size_t i = 0; i < OPTION_COUNT; i++) free(options->value[i].text);
    drop_assignments(options);
}

static bool add_assignment(options_t *options, const char *text, fault_t *fault) {
    size_t key = strcspn(text, "="), slot = 0;
    if (!key || !text[key])
        return FAIL(fault, PLACARD_BAD_USAGE, "--set is \"%.100s\"; it must be KEY=VALUE", text);
    while (slot < options->assignments && strncmp(options->assignment[slot], text, key + 1) != 0) slot++;
    if (slot == MAX_ASSIGNMENTS)
        return FAIL(fault, PLACARD_BAD_USAGE, "--set names more than %d keys", MAX_ASSIGNMENTS);
    char *copy = string_copy(text);
    if (!copy) return false;
    if (slot < options->assignments) free(options->assignment[slot]);
    options->assignment[slot] = copy;
    options->assignments += slot == options->assignments;
    return true;
}

/* Adds ", name" to a list, as far as there is room. */
static void list_name(char *list, size_t size, const char *name) {
    size_t used = strlen(list);
    snprintf(list + used, size - used, "%s%s", used ? ", " : "", name);
}

static bool check_algorithm(const char *name, fault_t *fault) {
    char names[256] = "";
    for (size_t row = 0; method_at(row); row++) list_name(names, sizeof names, method_at(row)->name);
    return method_find(name) ||
           FAIL(fault, PLACARD_BAD_USAGE, "--algorithm is \"%.100s\"; it must be one of %s", name, names);
}

/* Each path of a list has a line end after it. */
static char *add_path(const char *list, const char *path) {
    size_t size = (list ? strlen(list) : 0) + strlen(path) + 2;
    char *longer = malloc(size);
    if (longer) snprintf(longer, size, "%s%s\n", list ? list : "", path);
    return longer;
}

bool options_inherit(options_t *options, const options_t *from, option_t option) {
    setting_value_t value = from->value[option];
    if (value.text && !(value.text = string_copy(value.text))) return false;
    free(options->value[option].text);
    options->value[option] = value;
    return true;
}

bool options_set(options_t *options, const char *name, const char *text, fault_t *fault) {
    option_t option = option_named(name);
    if (option == OPTION_COUNT) return FAIL(fault, PLACARD_BAD_USAGE, "there is no option --%.100s", name);
    const setting_t *setting = option_table + option;
    options->from_scene &= ~option_bit(option);
    if (option == OPTION_SET && text) return add_assignment(options, text, fault);
    if (option == OPTION_SET) drop_assignments(options);
    setting_value_t value = setting_default(setting);
    if (text) {
        if (!setting_parse(setting, "--", text, &value, fault)) return false;
        if (option == OPTION_ALGORITHM && !check_algorithm(text, fault)) return false;
        if (option == OPTION_POSITIONS && !positions_parse(&(positions_t){0}, text, fault)) return false;
        value.given = true;
        value.text =
            option == OPTION_OBSTACLES ? add_path(options->value[option].text, text) : string_copy(text);
        if (!value.text) return false;
    }
    free(options->value[option].text);
    options->value[option] = value;
    return true;
}

static bool assign(const char *text, const parameters_t *sets, size_t count, const char *owner,
                   fault_t *fault) {
    size_t key = strcspn(text, "=");
    char names[512] = "";
    for (const parameters_t *set = sets; set < sets + count; set++) {
        const setting_t *setting = setting_find(set->table, text, key);
        if (setting) {
            setting_value_t *value = set->values + (setting - set->table);
            value->given = true;
            return setting_parse(setting, "--set ", text + key + 1, value, fault);
        }
        for (setting = set->table; setting && setting->name; setting++)
            list_name(names, sizeof names, setting->name);
    }
    return FAIL(fault, PLACARD_BAD_USAGE, "--set %.100s: %s has no such parameter; it has %s", text, owner,
                *names ? names : "none");
}

bool options_assign(const options_t *options, const parameters_t *sets, size_t count, const char *owner,
                    fault_t *fault) {
    for (const parameters_t *set = sets; set < sets + count; set++)
        for (size_t i = 0; set->table && set->table[i].name; i++)
            set->values[i] = setting_default(set->table + i);
    for (size_t i = 0; i < options->assignments; i++)
        if (!assign(options->assignment[i], sets, count, owner, fault)) return false;
    return true;
}

bool path_names_placements(const char *path) {
    static const char *const extensions[] = {".csv", ".gpkg", ".geojson", ".json", ".geojsonl", ".geojsons",
                                             ".shp", ".fgb",  ".tsv",     ".xlsx", ".ods"};
    for (size_t i = 0; path && i < sizeof extensions / sizeof *extensions; i++)
        if (path_has_extension(path, extensions[i])) return true;
    return false;
}

bool options_start_from_placements(const options_t *options) {
    return path_names_placements(options->value[OPTION_START].text);
}

static double number_of(const setting_value_t *value) {
    return value->given ? value->real : NAN;
}

static double height_of(const setting_value_t *value) {
    return value->given ? value->height : NAN;
}

static positions_t positions_of(const setting_value_t *value) {
    positions_t positions = {0};
    if (value->given) positions_parse(&positions, value->text, &(fault_t){0});
    return positions;
}

/* Islands, and methods other than the engine, search a whole graph. */
uint32_t options_tiled_from(const options_t *options) {
    const setting_value_t *value = options->value;
    if (value[OPTION_LEADERS].real > 0 || value[OPTION_WRAP].whole) return UINT32_MAX;
    if (value[OPTION_SPLIT].whole) return 0;
    bool is_engine = !value[OPTION_ALGORITHM].given || strcmp(value[OPTION_ALGORITHM].text, "auto") == 0;
    return is_engine && !options->has_other_ranks ? LARGE_MAP : UINT32_MAX;
}

scene_options_t options_for_scene(const options_t *options) {
    const setting_value_t *value = options->value;
    const char *symbol = value[OPTION_SYMBOL_SIZE].text;
    double symbol_size = NAN;
    if (symbol && !real_parse(symbol, strlen(symbol), &symbol_size)) symbol_size = NAN;
    return (scene_options_t){
        .x = value[OPTION_X].text,
        .y = value[OPTION_Y].text,
        .text = value[OPTION_TEXT].text,
        .id = value[OPTION_ID].text,
        .priority = value[OPTION_PRIORITY].text,
        .weight = value[OPTION_WEIGHT].text,
        .pin = value[OPTION_PIN].text,
        .require = value[OPTION_REQUIRE].text,
        .font = value[OPTION_FONT].text,
        .font_size = value[OPTION_FONT_SIZE].text,
        .crs = value[OPTION_CRS].text,
        .layer = value[OPTION_LAYER].text,
        .encoding = value[OPTION_ENCODING].text,
        .obstacles = value[OPTION_OBSTACLES].text,
        .earlier = options_start_from_placements(options) ? value[OPTION_START].text : NULL,
        .decimal = (decimal_t)value[OPTION_DECIMAL].whole,
        .width = number_of(value + OPTION_SIZE),
        .height = height_of(value + OPTION_SIZE),
        .label_width = number_of(value + OPTION_LABEL_SIZE),
        .label_height = height_of(value + OPTION_LABEL_SIZE),
        .positions = positions_of(value + OPTION_POSITIONS),
        .leader_after = number_of(value + OPTION_LEADER_AFTER),
        .offset = number_of(value + OPTION_OFFSET),
        .padding = number_of(value + OPTION_PADDING),
        .symbol_size = symbol_size,
        .symbol_column = isnan(symbol_size) ? symbol : NULL,
        .leaders = value[OPTION_LEADERS].real,
        .distinct = value[OPTION_DISTINCT].real,
        .repeat = value[OPTION_REPEAT].real,
        .placement = (label_kind_t)value[OPTION_PLACEMENT].whole,
        .looks = {value[OPTION_COLOR].text, value[OPTION_HALO].text, value[OPTION_FILL].text,
                  value[OPTION_STROKE].text, value[OPTION_STROKE_WIDTH].real},
        .wrap = number_of(value + OPTION_WRAP),
        .extent = value[OPTION_EXTENT].text,
        .zoom = value[OPTION_ZOOM].text,
        .measure = number_of(value + OPTION_MEASURE),
        .stretch = number_of(value + OPTION_STRETCH),
        .fit = number_of(value + OPTION_FIT),
        .degrees = number_of(value + OPTION_DEGREES),
        .draws_unlabelled = value[OPTION_UNLABELLED].whole,
        .tiled_from = options_tiled_from(options),
        .skips_snapping = options->skips_snapping,
        .skips_web_widths = options->skips_web_widths};
}
