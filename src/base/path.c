#include "base/path.h"

#include <string.h>

#include "base/string_tools.h"

static bool ends_with(const char *path, size_t length, const char *ending) {
    return length >= strlen(ending) &&
           string_starts_alike(path + length - strlen(ending), ending, strlen(ending));
}

bool path_is_gzipped(const char *path) {
    return ends_with(path, strlen(path), ".gz");
}

bool path_has_extension(const char *path, const char *extension) {
    return ends_with(path, strlen(path) - (path_is_gzipped(path) ? 3 : 0), extension);
}
