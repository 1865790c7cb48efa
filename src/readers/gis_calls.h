/* Loading the gis module for a file, and telling of what it found. */
#pragma once

#include "readers/loader.h"

/* Loads the gis module for this file's sake; else NULL. */
const gis_module_t *load_gis_for(const char *path, fault_t *fault);
void tell_of_derived(const loader_t *loader, uint32_t features);
void tell_of_jump(const context_t *context, const char *path, size_t line);
bool fail_with_gis_error(const char *path, const char *error, fault_t *fault);
