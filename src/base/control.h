/* When a run must end. Any thread may ask. */
#pragma once

#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/clock.h"

typedef struct {
    double deadline;              /* on clock_now's scale; INFINITY without a time limit */
    const atomic_bool *stop;      /* may be NULL */
    int64_t target;               /* a score's value that is enough; INT64_MAX without one */
    void (*poll)(void *listener); /* may be NULL; lets news from other ranks raise `stop` within a step */
    void *listener;
} control_t;

#define CONTROL_NONE ((control_t){.deadline = INFINITY, .target = INT64_MAX})

static inline bool control_is_timed(const control_t *control) {
    return isfinite(control->deadline);
}

/* The same, with only a share of the time that is left. */
static inline control_t control_share(const control_t *control, double share) {
    control_t part = *control;
    if (control_is_timed(control)) part.deadline -= (control->deadline - clock_now()) * (1 - share);
    return part;
}

static inline bool control_expired(const control_t *control) {
    if (control->poll) control->poll(control->listener);
    return (control->stop && atomic_load_explicit(control->stop, memory_order_relaxed)) ||
           (control_is_timed(control) && clock_now() >= control->deadline);
}
