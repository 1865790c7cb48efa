/* Numbers that programs write into JSON, and that Jansson refuses. */
#pragma once

#include "io/source.h"

/* Puts whole numbers that need over 64 bits, and Infinity, in quotes, and turns NaN into null. Lines keep
 * their numbers. `first` gets the offset of the first such, or SIZE_MAX. False without memory. */
bool json_mend_numbers(source_t *source, size_t *first);
