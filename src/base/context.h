/* What any step of the work needs from its caller: where it runs, and whom it tells. */
#pragma once

#include "base/fault.h"
#include "kernels/kernels.h"

typedef struct {
    const kernels_t *kernels;
    int threads;
    fault_t *fault;
    placard_notice_fn *on_notice; /* may be NULL */
    void *notice_user;
} context_t;

/* Tells the user of something that is no error. */
PRINTF_LIKE(2, 3) void notify(const context_t *context, const char *format, ...);
