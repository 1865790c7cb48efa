#include "readers/gis_calls.h"

#include "base/module.h"

const gis_module_t *load_gis_for(const char *path, fault_t *fault) {
    return module_load("gis", path, "GDAL", fault);
}

bool fail_with_gis_error(const char *path, const char *error, fault_t *fault) {
    return *error && FAIL(fault, PLACARD_BAD_INPUT, "%s: %s", path, error);
}

void tell_of_derived(const loader_t *loader, uint32_t features) {
    if (features && !loader->geometries)
        notify(loader->context,
               "%s: %u features are not points; each is labelled at a point on it, unless you give "
               "--placement auto",
               loader->scene->path, features);
}

void tell_of_jump(const context_t *context, const char *path, size_t line) {
    notify(context,
           "%s:%zu: a side of this shape spans over 180 degrees, and so goes the long way round; if it "
           "should cross the date line, cut it there, or let its longitudes run on past 180",
           path, line);
}
