/* The public functions that need the host. They leave the handle's labeling as it is, apart from
 * placard_read, after whose failure a handle never has a problem. */
#include "api/handle.h"
#include "standalone/refusal.h"

static placard_status refuse_call(placard *handle, const char *name, const char *advice) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    return handle_end(handle, refuse_without_host(&handle->runtime.fault, name, advice));
}

placard_status placard_read(placard *handle, const char *path) {
    (void)path;
    if (handle) handle_drop_problem(handle);
    return refuse_call(handle, "placard_read", "give arrays to placard_load_points, _boxes or _graph");
}

placard_status placard_prove(placard *handle) {
    return refuse_call(handle, "placard_prove", ADVICE_FULL_BUILD);
}

placard_status placard_check(placard *handle, const char *path) {
    (void)path;
    return refuse_call(handle, "placard_check", ADVICE_FULL_BUILD);
}

placard_status placard_write(placard *handle, const char *path) {
    (void)path;
    return refuse_call(handle, "placard_write", "take the labels from placard_boxes or placard_positions");
}

placard_status placard_can_write(placard *handle, const char *path) {
    (void)path;
    return refuse_call(handle, "placard_can_write", ADVICE_FULL_BUILD);
}
