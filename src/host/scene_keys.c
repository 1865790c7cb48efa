#include "host/scene_keys.h"

#include <stdio.h>

#include "base/spelling.h"
#include "run/combine.h"

static const char *const layer_keys[] = {"name", "input", "obstacle", NULL};
static const char *const file_keys[] = {"format", "version", "layers", NULL};

static bool is_among(const char *key, const char *const *keys) {
    while (*keys && strcmp(*keys, key) != 0) keys++;
    return *keys != NULL;
}

static bool refuse(const scene_keys_t *keys, const scene_entry_t *entry, const char *cause, fault_t *fault) {
    return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: \"%.100s\" %s", keys->path, entry->line, entry->key,
                cause);
}

static bool refuse_unknown(const scene_keys_t *keys, const scene_entry_t *entry, fault_t *fault) {
    bool at_top = entry->layer == TOP_LEVEL;
    if (is_among(entry->key, at_top ? layer_keys : file_keys))
        return refuse(keys, entry, at_top ? "belongs in a layer" : "belongs at the top of the scene", fault);
    near_miss_t miss = {.typed = entry->key};
    for (const char *const *key = at_top ? file_keys : layer_keys; *key; key++)
        near_miss_consider(&miss, *key);
    for (option_t option = 0; option < OPTION_COUNT; option++)
        if (option_rules[option].scope != SCOPE_RUN) near_miss_consider(&miss, option_table[option].name);
    char cause[100] = "is not a key of scenes; those are the options of placard solve --help";
    if (miss.nearest)
        snprintf(cause, sizeof cause, "is not a key of scenes; did you mean \"%s\"?", miss.nearest);
    return refuse(keys, entry, cause, fault);
}

/* A message of the options has "--KEY" at its start, or within it. */
static void blame_entry(const scene_keys_t *keys, const scene_entry_t *entry, fault_t *fault) {
    fault_t cause = *fault;
    size_t length = strlen(entry->key);
    bool leads = strncmp(cause.message, "--", 2) == 0 && strncmp(cause.message + 2, entry->key, length) == 0;
    fault->status = PLACARD_OK;
    fault_set(fault, cause.status == PLACARD_BAD_USAGE ? PLACARD_BAD_INPUT : cause.status,
              "%s:%zu: \"%s\"%s%s", keys->path, entry->line, entry->key, leads ? "" : ": ",
              cause.message + (leads ? length + 2 : 0));
}

/* Paths are relative to the scene's folder. */
static const char *resolve(scene_keys_t *keys, const char *path) {
    const char *slash = strrchr(keys->path, '/');
    int folder = slash && *path != '/' ? (int)(slash + 1 - keys->path) : 0;
    size_t size = (size_t)folder + strlen(path) + 3;
    char *whole = POOL_ROOM(&keys->pool, char, size);
    if (whole)
        snprintf(whole, size, "%.*s%s%s", folder, keys->path, strcmp(path, "-") == 0 ? "./" : "", path);
    return whole;
}

static bool take_option(scene_keys_t *keys, const scene_entry_t *entry, options_t *options, fault_t *fault) {
    option_t option = option_named(entry->key);
    if (option == OPTION_COUNT) return refuse_unknown(keys, entry, fault);
    if (option_rules[option].scope == SCOPE_RUN)
        return refuse(keys, entry, "belongs on the command line", fault);
    if (entry->layer != TOP_LEVEL && option_rules[option].scope == SCOPE_SCENE)
        return refuse(keys, entry,
                      option == OPTION_OBSTACLES
                          ? "belongs at the top of the scene; did you mean \"obstacle\"?"
                          : "belongs at the top of the scene",
                      fault);
    if (entry->in_list && option != OPTION_OBSTACLES)
        return refuse(keys, entry,
                      "takes no list; write it as on the command line, such as \"1,2,3,4\" or \"800x600\"",
                      fault);
    const char *value =
        entry->value && option == OPTION_OBSTACLES ? resolve(keys, entry->value) : entry->value;
    if (keys->pool.failed) return false;
    if (options_set(options, entry->key, value, fault)) return true;
    if (fault->status != PLACARD_OK) blame_entry(keys, entry, fault);
    return false;
}

static bool take_layer_key(scene_keys_t *keys, const scene_entry_t *entry, layer_reading_t *reading,
                           fault_t *fault) {
    static const setting_t obstacle = {
        .name = "obstacle", .kind = SETTING_CHOICE, .form = "none|area|outline|avoid"};
    if (entry->in_list || !entry->value || !*entry->value)
        return refuse(keys, entry, "must be a text", fault);
    if (strcmp(entry->key, "name") == 0) reading->name = entry->value;
    if (strcmp(entry->key, "input") == 0) reading->path = resolve(keys, entry->value);
    if (strcmp(entry->key, "obstacle") != 0) return !keys->pool.failed;
    setting_value_t value = {0};
    bool ok = setting_parse(&obstacle, "--", entry->value, &value, fault);
    if (!ok) blame_entry(keys, entry, fault);
    reading->hindrance = (hindrance_t)value.whole;
    return ok;
}

/* Without a name, a layer has that of its file. */
static bool name_layer(scene_keys_t *keys, uint32_t layer, fault_t *fault) {
    layer_reading_t *reading = keys->readings + layer;
    size_t line = keys->file.layer_line[layer];
    if (!reading->path)
        return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: this layer has no \"input\"", keys->path, line);
    if (!reading->name) {
        const char *file = strrchr(reading->path, '/') ? strrchr(reading->path, '/') + 1 : reading->path;
        char *name = POOL_ARRAY(&keys->pool, char, strlen(file) + 1);
        if (!name) return false;
        reading->name = memcpy(name, file, strcspn(file, "."));
    }
    for (uint32_t other = 0; reading->labelled && other < layer; other++)
        if (keys->readings[other].labelled && strcmp(keys->readings[other].name, reading->name) == 0)
            return FAIL(
                fault, PLACARD_BAD_INPUT,
                "%s:%zu: the layer of line %zu is called \"%.100s\" too; give this one another \"name\"",
                keys->path, line, keys->file.layer_line[other], reading->name);
    return true;
}

static bool read_layer(scene_keys_t *keys, uint32_t layer, fault_t *fault) {
    options_t *options = keys->layers + layer;
    layer_reading_t *reading = keys->readings + layer;
    for (option_t option = 0; option < OPTION_COUNT; option++)
        if (!options_inherit(options, &keys->top, option)) return false;
    reading->labelled = true;
    for (const scene_entry_t *entry = keys->file.entries; entry < keys->file.entries + keys->file.count;
         entry++) {
        if (entry->layer != layer) continue;
        if (option_named(entry->key) == OPTION_TEXT && !entry->value) reading->labelled = false;
        bool ok = is_among(entry->key, layer_keys) ? take_layer_key(keys, entry, reading, fault)
                                                   : take_option(keys, entry, options, fault);
        if (!ok) return false;
    }
    reading->options = options_for_scene(options);
    if (!options->value[OPTION_PLACEMENT].given) reading->options.placement = KIND_AUTO;
    return name_layer(keys, layer, fault);
}

bool scene_keys_read(scene_keys_t *keys, const source_t *source, const options_t *given, fault_t *fault) {
    keys->path = source->path;
    options_open(&keys->top);
    if (!scene_file_parse(&keys->file, source, fault)) return false;
    for (const scene_entry_t *entry = keys->file.entries; entry < keys->file.entries + keys->file.count;
         entry++)
        if (entry->layer == TOP_LEVEL && !take_option(keys, entry, &keys->top, fault)) return false;
    for (option_t option = 0; option < OPTION_COUNT; option++)
        if (given->value[option].given && !options_inherit(&keys->top, given, option)) return false;
    uint32_t count = keys->file.layers;
    if (!count) return FAIL(fault, PLACARD_BAD_INPUT, "%s:1: the scene has no \"layers\"", keys->path);
    keys->readings = POOL_ARRAY(&keys->pool, layer_reading_t, count);
    keys->layers = POOL_ARRAY(&keys->pool, options_t, count);
    bool ok = !keys->pool.failed;
    for (uint32_t layer = 0; ok && layer < count; layer++) ok = read_layer(keys, layer, fault);
    return ok;
}

void scene_keys_free(scene_keys_t *keys) {
    for (uint32_t layer = 0; keys->layers && layer < keys->file.layers; layer++)
        options_free(keys->layers + layer);
    options_free(&keys->top);
    scene_file_free(&keys->file);
    pool_release(&keys->pool);
}

uint64_t scene_keys_of_layer(const scene_keys_t *keys, uint32_t layer) {
    uint64_t options = 0;
    for (const scene_entry_t *entry = keys->file.entries; entry < keys->file.entries + keys->file.count;
         entry++)
        if (entry->layer == layer && option_named(entry->key) != OPTION_COUNT)
            options |= option_bit(option_named(entry->key));
    return options;
}

static bool is_mentioned(const scene_entry_t *entry, const char *message) {
    char flag[64];
    snprintf(flag, sizeof flag, "--%.60s", entry->key);
    const char *at = strstr(message, flag);
    return at && at[strlen(flag)] != '-' && entry->value && (at == message || strstr(message, entry->value));
}

void scene_keys_blame(const scene_keys_t *keys, uint32_t layer, fault_t *fault) {
    const scene_entry_t *blamed = NULL, *input = NULL;
    for (const scene_entry_t *entry = keys->file.entries; entry < keys->file.entries + keys->file.count;
         entry++) {
        if (entry->layer == layer && strcmp(entry->key, "input") == 0) input = entry;
        if (is_mentioned(entry, fault->message) &&
            (entry->layer == layer || (entry->layer == TOP_LEVEL && !blamed)))
            blamed = entry;
    }
    if (fault->status != PLACARD_OK && (blamed || input)) blame_entry(keys, blamed ? blamed : input, fault);
}
