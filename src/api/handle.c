/* A handle's life, its options and callbacks, and the commands. */
#include "api/handle.h"

#include "run/course.h"
#include "run/host.h"

#include <stdlib.h>

const char *placard_version(void) {
    return PLACARD_VERSION;
}

placard *placard_new(void) {
    placard *handle = calloc(1, sizeof *handle);
    if (handle) options_open(&handle->runtime.options);
    return handle;
}

void placard_free(placard *handle) {
    if (!handle) return;
    runtime_t *runtime = &handle->runtime;
    result_free(&handle->result);
    instance_free(&handle->instance);
    options_free(&runtime->options);
    topology_free(&runtime->topology);
    if (runtime->cluster) runtime->cluster->close(runtime->cluster);
    free(handle);
}

bool handle_begin(placard *handle) {
    if (!handle) return false;
    handle->runtime.fault.status = PLACARD_OK;
    handle->runtime.fault.message[0] = '\0';
    return true;
}

placard_status handle_end(placard *handle, bool ok) {
    if (!ok) fault_set(&handle->runtime.fault, PLACARD_NO_MEMORY, "out of memory");
    return handle->runtime.fault.status;
}

placard_status handle_end_root(placard *handle, bool ok) {
    return handle_end(handle, runtime_agree(&handle->runtime, ok));
}

bool handle_join(placard *handle, const char *need) {
    return host_join_parts(&handle->runtime, &handle->instance, &handle->result, need);
}

const char *placard_error(const placard *handle) {
    return handle ? handle->runtime.fault.message : "there is no handle";
}

placard_status placard_set(placard *handle, const char *name, const char *value) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    return handle_end(handle,
                      options_set(&handle->runtime.options, name ? name : "", value, &handle->runtime.fault));
}

placard_status placard_solve(placard *handle) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    result_free(&handle->result);
    return handle_end(handle, run_solve(&handle->runtime, &handle->instance, &handle->result));
}

void placard_request_stop(placard *handle) {
    if (handle) atomic_store(&handle->runtime.stop, true);
}

void placard_request_checkpoint(placard *handle) {
    if (handle) atomic_store(&handle->runtime.checkpoint, true);
}

void placard_on_progress(placard *handle, placard_progress_fn *callback, void *user) {
    if (!handle) return;
    handle->runtime.on_progress = callback;
    handle->runtime.progress_user = user;
}

void placard_on_notice(placard *handle, placard_notice_fn *callback, void *user) {
    if (!handle) return;
    handle->runtime.on_notice = callback;
    handle->runtime.notice_user = user;
}
