/* The public functions that read files, or need the integer solver. */
#include <string.h>

#include "api/handle.h"
#include "exact/export.h"
#include "exact/prover.h"
#include "host/commands.h"
#include "host/parts.h"
#include "host/read.h"
#include "run/host.h"

static bool read_file(instance_t *instance, const options_t *options, const void *path,
                      const context_t *context) {
    if (!path) return FAIL(context->fault, PLACARD_BAD_USAGE, "placard_read needs a path");
    instance->path = strdup(path);
    return instance->path && instance_read(instance, options, context);
}

placard_status placard_read(placard *handle, const char *path) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    handle_drop_problem(handle);
    if (!parts_read(&handle->runtime, &handle->instance, path)) return handle_end(handle, false);
    return handle->instance.in_parts ? PLACARD_OK : handle_load(handle, read_file, path);
}

placard_status placard_prove(placard *handle) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    result_free(&handle->result);
    if (!handle_join(handle, "a proof")) return handle_end(handle, false);
    return handle_end(handle, command_prove(&handle->runtime, &handle->instance, &handle->result));
}

placard_status placard_check(placard *handle, const char *path) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    if (!handle_join(handle, "a check")) return handle_end(handle, false);
    if (!handle_is_root(handle)) return handle_end_root(handle, true);
    result_free(&handle->result);
    return handle_end_root(handle, command_check(&handle->runtime, &handle->instance, &handle->result, path));
}

const setting_t *host_parameters(const char *name) {
    if (strcmp(name, "export") == 0) return export_settings;
    return strcmp(name, "prove") == 0 ? proof_settings : NULL;
}
