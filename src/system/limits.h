/* Limits that Linux states in files. Slurm and containers set theirs on this process's control group, or on
 * one above it, in version 1 or 2 of those. `root` comes before every path, and is "" outside tests. */
#pragma once

#include <stddef.h>

/* The number after `key` on the first line that starts with it, times `unit`. */
size_t system_number(const char *path, const char *key, size_t unit, size_t otherwise);

/* Bytes; SIZE_MAX without a limit. */
size_t system_group_memory(const char *root);

/* The quota of processor time, in processors, rounded up; SIZE_MAX without one. */
size_t system_group_processors(const char *root);
