#include "base/module.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char version[] = PLACARD_VERSION;

static void cut_to_folder(char *path) {
    char *slash = strrchr(path, '/');
    if (slash) *slash = '\0';
}

static bool try_path(char *path, const char *folder, const char *below, const char *name) {
    return folder && *folder && snprintf(path, PATH_MAX, "%s/%s/%s", folder, below, name) < PATH_MAX &&
           access(path, F_OK) == 0;
}

/* Beside the library or the program, as in a build tree and in an installed or moved prefix; then where it
 * was to be installed. */
static bool search_folders(char *path, const char *name) {
    const char *chosen = secure_getenv("PLACARD_MODULE_DIR");
    if (chosen && *chosen) return try_path(path, chosen, ".", name);
    char library[PATH_MAX] = "", program[PATH_MAX] = "";
    Dl_info info;
    if (!dladdr(version, &info) || !info.dli_fname || !strchr(info.dli_fname, '/') ||
        !realpath(info.dli_fname, library))
        *library = '\0';
    if (!realpath("/proc/self/exe", program)) *program = '\0';
    cut_to_folder(library);
    cut_to_folder(program);
    return try_path(path, library, PLACARD_MODULE_FOLDER, name) ||
           try_path(path, program, PLACARD_MODULE_FOLDER, name) ||
           try_path(path, program, PLACARD_BIN_TO_LIB "/" PLACARD_MODULE_FOLDER, name) ||
           try_path(path, PLACARD_LIB_DIR, PLACARD_MODULE_FOLDER, name);
}

bool module_find(char *path, const char *name, const char *purpose, const char *library, fault_t *fault) {
    return search_folders(path, name) || FAIL(fault, PLACARD_UNAVAILABLE,
                                              "%s needs placard's module %s, which is not here; build "
                                              "placard with %s, or set PLACARD_MODULE_DIR",
                                              purpose, name, library);
}

const void *module_load(const char *name, const char *purpose, const char *library, fault_t *fault) {
    char path[PATH_MAX], file[64];
    snprintf(file, sizeof file, "%s.so", name);
    if (!module_find(path, file, purpose, library, fault)) return NULL;
    void *object = dlopen(path, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    const char *const *table = object ? dlsym(object, "placard_module") : NULL;
    if (table && strcmp(*table, version) == 0) return table;
    fault_set(fault, PLACARD_UNAVAILABLE, "%s needs %s, which does not load: %s", purpose, path,
              table ? "it is from another version" : dlerror());
    return NULL;
}
