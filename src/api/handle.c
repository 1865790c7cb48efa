#include "api/handle.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *placard_version(void) {
    return PLACARD_VERSION;
}

placard *placard_new(void) {
    placard *handle = calloc(1, sizeof *handle);
    if (handle) options_open(&handle->options);
    return handle;
}

void placard_free(placard *handle) {
    if (!handle) return;
    handle_unload(handle);
    options_free(&handle->options);
    topology_free(&handle->topology);
    if (handle->cluster) handle->cluster->close(handle->cluster);
    free(handle);
}

bool handle_begin(placard *handle) {
    handle->fault.status = PLACARD_OK;
    handle->fault.message[0] = '\0';
    return true;
}

placard_status handle_end(placard *handle, bool ok) {
    if (!handle) return PLACARD_BAD_USAGE;
    if (!ok) fault_set(&handle->fault, PLACARD_NO_MEMORY, "out of memory");
    return handle->fault.status;
}

bool handle_agree(placard *handle, bool ok) {
    handle_end(handle, ok);
    return (!handle->cluster || handle->cluster->agree(handle->cluster, ok, &handle->fault)) && ok;
}

void handle_notice(const placard *handle, const char *format, ...) {
    char message[sizeof handle->fault.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (handle->on_notice) handle->on_notice(handle->notice_user, message);
}

const char *placard_error(const placard *handle) {
    return handle ? handle->fault.message : "there is no handle";
}

placard_status placard_set(placard *handle, const char *name, const char *value) {
    return handle_end(handle, handle && handle_begin(handle) &&
                                  options_set(&handle->options, name ? name : "", value, &handle->fault));
}

int handle_threads(placard *handle) {
    const setting_value_t *threads = handle_option(handle, OPTION_THREADS);
    return threads->given ? (int)threads->whole : topology_threads(&handle->topology);
}

void handle_pin(placard *handle) {
    topology_pin(&handle->topology, handle_threads(handle), (pin_t)handle_option(handle, OPTION_BIND)->whole);
}

const kernels_t *handle_kernels(const placard *handle) {
    const setting_value_t *kernels = handle_option(handle, OPTION_KERNELS);
    return kernels_find(kernels->given ? kernels->text : "auto");
}

bool handle_check_kernels(placard *handle) {
    return handle_kernels(handle) ||
           FAIL(&handle->fault, PLACARD_UNAVAILABLE, "--kernels is %s, which this processor cannot run",
                handle_option(handle, OPTION_KERNELS)->text);
}

void handle_drop_labeling(placard *handle) {
    instance_t *instance = &handle->instance;
    free(instance->choice);
    free(instance->report_text);
    free(instance->checked_path);
    instance->checked_path = NULL;
    json_decref(instance->report);
    instance->choice = NULL;
    instance->trace.count = 0;
    instance->report_text = NULL;
    instance->report = NULL;
}

void handle_unload(placard *handle) {
    instance_t *instance = &handle->instance;
    handle_drop_labeling(handle);
    problem_free(&instance->problem);
    scene_free(&instance->map);
    free(instance->path);
    *instance = (instance_t){0};
}

uint64_t handle_fingerprint(placard *handle) {
    instance_t *instance = &handle->instance;
    if (!instance->fingerprint)
        instance->fingerprint =
            graph_fingerprint(&instance->problem.graph, instance->map.number, handle_threads(handle));
    return instance->fingerprint;
}

void placard_request_stop(placard *handle) {
    if (handle) atomic_store(&handle->stop, true);
}

void placard_request_checkpoint(placard *handle) {
    if (handle) atomic_store(&handle->checkpoint, true);
}

void placard_on_progress(placard *handle, placard_progress_fn *callback, void *user) {
    if (!handle) return;
    handle->on_progress = callback;
    handle->progress_user = user;
}

void placard_on_notice(placard *handle, placard_notice_fn *callback, void *user) {
    if (!handle) return;
    handle->on_notice = callback;
    handle->notice_user = user;
}

size_t placard_points(const placard *handle) {
    return handle ? handle->instance.problem.graph.points : 0;
}

uint32_t placard_position(const placard *handle, size_t point) {
    if (point >= placard_points(handle) || !handle->instance.choice) return 0;
    position_t position = handle->instance.choice[scene_point_at(&handle->instance.map, (uint32_t)point)];
    return position == HIDDEN ? 0 : position + 1U;
}
