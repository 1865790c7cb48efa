#include "refusals.h"

#include <stdio.h>
#include <string.h>

#include "placard.h"

static bool is_refusal(const placard *handle, placard_status status, const char *subject) {
    const char *message = placard_error(handle);
    if (status == PLACARD_UNAVAILABLE && strstr(message, subject) && strstr(message, "host")) return true;
    fprintf(stderr, "%s is not refused for want of the host: status %d, \"%s\"\n", subject, status, message);
    return false;
}

static placard_status load_and_solve(placard *handle, const arrays_t *arrays) {
    placard_status status = placard_set(handle, "effort", "fast");
    if (!status)
        status = placard_load_points(handle, POINTS, arrays->x, arrays->y, arrays->width, arrays->height);
    return status ? status : placard_solve(handle);
}

static bool calls_are_refused(placard *handle, const arrays_t *arrays) {
    bool ok = load_and_solve(handle, arrays) == PLACARD_OK;
    ok &= is_refusal(handle, placard_can_write(handle, "labels.csv"), "placard_can_write");
    ok &= is_refusal(handle, placard_write(handle, "labels.csv"), "placard_write");
    ok &= is_refusal(handle, placard_check(handle, "labels.csv"), "placard_check");
    ok &= is_refusal(handle, placard_prove(handle), "placard_prove");
    ok &= placard_number(handle, "placed") > 0;
    ok &= is_refusal(handle, placard_read(handle, "points.csv"), "placard_read");
    ok &= placard_points(handle) == 0;
    if (!ok) fputs("the calls that need the host do not leave the handle as they should\n", stderr);
    return ok;
}

static bool option_is_refused(placard *handle, const arrays_t *arrays, const char *name, const char *value) {
    placard_status status = placard_set(handle, name, value);
    if (!status) status = load_and_solve(handle, arrays);
    bool refused = is_refusal(handle, status, name);
    placard_set(handle, name, NULL);
    if (load_and_solve(handle, arrays) == PLACARD_OK) return refused;
    fprintf(stderr, "once %s is taken back: %s\n", name, placard_error(handle));
    return false;
}

bool host_is_refused(const arrays_t *arrays) {
    placard *handle = placard_new();
    bool ok = calls_are_refused(handle, arrays);
    ok &= option_is_refused(handle, arrays, "start", "labels.csv");
    ok &= option_is_refused(handle, arrays, "start", "labels.sol");
    ok &= option_is_refused(handle, arrays, "checkpoint", "run.checkpoint");
    ok &= option_is_refused(handle, arrays, "obstacles", "roads.geojson");
    ok &= option_is_refused(handle, arrays, "crs", "EPSG:2056");
    placard_free(handle);
    return ok;
}
