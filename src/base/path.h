/* File names as text. */
#pragma once

#include <stdbool.h>

/* Whether the name ends in `extension`, such as ".dat", in any letter case, with or without ".gz" after it.
 */
bool path_has_extension(const char *path, const char *extension);
bool path_is_gzipped(const char *path);
