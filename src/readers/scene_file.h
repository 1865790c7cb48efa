/* A scene file as a list of its keys, each with its line. What the keys mean is for the caller. */
#pragma once

#include <stdint.h>

#include "base/memory.h"
#include "io/source.h"

#define TOP_LEVEL UINT32_MAX
enum { SCENE_VERSION = 1, MAX_LAYERS = 1000 };

/* A key with a list has an entry for each item. */
typedef struct {
    uint32_t layer; /* or TOP_LEVEL */
    const char *key;
    const char *value; /* as it would stand on the command line; NULL for null */
    size_t line;
    bool in_list;
} scene_entry_t;

/* Starts as {0}. */
typedef struct {
    scene_entry_t *entries; /* malloc'd; without `format`, `version` and `layers` */
    size_t count, room;
    uint32_t layers;
    size_t layer_line[MAX_LAYERS];
    pool_t pool;
} scene_file_t;

/* Whether JSON in UTF-8 is meant as a scene, be it a sound one or not. */
bool scene_file_is_meant(const source_t *source);

/* scene_file_free follows, even after a failure. */
bool scene_file_parse(scene_file_t *file, const source_t *source, fault_t *fault);
void scene_file_free(scene_file_t *file);
