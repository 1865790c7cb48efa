/* What the keys of a scene file mean. Most are options. The command line overrides the top of the file, and a
 * layer overrides both. */
#pragma once

#include "readers/layer_reading.h"
#include "readers/scene_file.h"
#include "run/options.h"

typedef struct {
    const char *path;
    scene_file_t file;
    options_t top;     /* with the user's own */
    options_t *layers; /* with those of the top */
    layer_reading_t *readings;
    pool_t pool;
} scene_keys_t;

/* scene_keys_free follows, even after a failure. */
bool scene_keys_read(scene_keys_t *keys, const source_t *source, const options_t *given, fault_t *fault);
void scene_keys_free(scene_keys_t *keys);

/* The options that stand in a layer itself. */
uint64_t scene_keys_of_layer(const scene_keys_t *keys, uint32_t layer);

/* After a failure in a layer, or at TOP_LEVEL: puts the line of the key that it concerns before the message.
 */
void scene_keys_blame(const scene_keys_t *keys, uint32_t layer, fault_t *fault);
