/* What a `placard` handle holds, and how a public function begins and ends. */
#pragma once

#include "run/result.h"
#include "run/runtime.h"

struct placard {
    runtime_t runtime;
    instance_t instance;
    result_t result; /* borrows from the instance */
};

/* Clears the last error. False if there is no handle. */
bool handle_begin(placard *handle);

/* The status of a step that all ranks took together, and of one that only rank 0 took. The second is
 * collective. */
placard_status handle_end(placard *handle, bool ok);
placard_status handle_end_root(placard *handle, bool ok);

static inline bool handle_is_root(const placard *handle) {
    return runtime_is_root(&handle->runtime);
}

/* Collective. If the map is in parts, rank 0 gets it whole, since `need` cannot do with those. */
bool handle_join(placard *handle, const char *need);
