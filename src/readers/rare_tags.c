#include "readers/rare_tags.h"

enum { RAREST = 1000 };

static bool is_named(const scene_options_t *options, const char *key) {
    const looks_t *looks = &options->looks;
    const char *const names[] = {
        "name",       options->text,    options->id,        options->priority,      options->weight,
        options->pin, options->require, options->font_size, options->symbol_column, looks->color,
        looks->halo,  looks->fill,      looks->stroke};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (names[i] && column_name_matches(key, names[i], strlen(names[i]))) return true;
    return false;
}

static json_t *properties_at(const json_t *features, size_t index) {
    return json_object_get(json_array_get(features, index), "properties");
}

static bool count_keys(json_t *counts, json_t *properties) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(properties, key, value) {
        json_t *count = json_object_get(counts, key);
        if (count) json_integer_set(count, json_integer_value(count) + 1);
        if (!count && json_object_set_new(counts, key, json_integer(1)) != 0) return false;
    }
    return true;
}

/* Leaves only the keys that are to go. */
static void keep_rare(json_t *counts, size_t features, const scene_options_t *options) {
    const char *key = NULL;
    json_t *count = NULL;
    void *next = NULL;
    json_object_foreach_safe(counts, next, key, count) {
        if ((size_t)json_integer_value(count) * RAREST >= features || is_named(options, key))
            json_object_del(counts, key);
    }
}

static void drop_keys(json_t *properties, const json_t *rare) {
    const char *key = NULL;
    json_t *value = NULL;
    void *next = NULL;
    json_object_foreach_safe(properties, next, key, value) {
        if (json_object_get(rare, key)) json_object_del(properties, key);
    }
}

bool rare_tags_drop(const loader_t *loader, json_t *features) {
    json_t *counts = json_object();
    bool ok = counts != NULL;
    for (size_t i = 0; ok && i < json_array_size(features); i++)
        ok = count_keys(counts, properties_at(features, i));
    if (ok) keep_rare(counts, json_array_size(features), loader->options);
    for (size_t i = 0; ok && i < json_array_size(features); i++)
        drop_keys(properties_at(features, i), counts);
    if (ok && json_object_size(counts) && !loader->is_backdrop)
        notify(loader->context, "%s: tags that under one feature in %d has get no column, %zu in all",
               loader->scene->path, RAREST, json_object_size(counts));
    json_decref(counts);
    return ok;
}
