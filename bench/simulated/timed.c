/* The meter that checks the other: the processor time of the ordinary build. */
#include "base/clock.h"
#include "meter.h"

static double started;

void meter_start(void) {
    started = clock_of_thread();
}

double meter_seconds(void) {
    return clock_of_thread() - started;
}
