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

/* Fills an empty instance from the arguments of a public function. */
typedef bool load_fn(instance_t *instance, const options_t *options, const void *arguments,
                     const context_t *context);

/* Collective. Replaces the handle's problem. Ranks other than 0 load nothing: they get the problem when a
 * search starts. */
placard_status handle_load(placard *handle, load_fn *fill, const void *arguments);
void handle_drop_problem(placard *handle);

/* Collective. If the map is in parts, rank 0 gets it whole, since `need` cannot do with those. */
bool handle_join(placard *handle, const char *need);
