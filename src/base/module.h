/* Parts of placard that need large libraries are modules, loaded only by runs that use them. A module is a
 * shared object with one symbol, `placard_module`: a table of functions that starts with the version of
 * placard that it belongs to. It calls nothing in the library, and is never unloaded. */
#pragma once

#include "base/fault.h"

#define MODULE_EXPORT __attribute__((visibility("default")))

/* NULL on failure. `purpose` is the subject of the message, and `library` names what the build needs. */
const void *module_load(const char *name, const char *purpose, const char *library, fault_t *fault);

/* Writes the path, of up to PATH_MAX bytes, of a file in the modules' folder. */
bool module_find(char *path, const char *name, const char *purpose, const char *library, fault_t *fault);
