/* A large map of OpenStreetMap has thousands of keys, most of them on a few features. A column for each would
 * make a vast table. */
#pragma once

#include <jansson.h>

#include "readers/loader.h"

/* Removes the properties that under one feature in a thousand has, unless an option names them. False without
 * memory. */
bool rare_tags_drop(const loader_t *loader, json_t *features);
