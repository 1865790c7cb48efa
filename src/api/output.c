/* Writing what a handle holds, in the format that a file's name asks for. */
#include <stdio.h>
#include <sys/stat.h>

#include "api/report.h"
#include "io/dat.h"
#include "io/sol.h"

typedef struct {
    const char *extension;
    bool needs_labeling;
    bool (*write)(placard *handle, sink_t *sink);
} format_t;

static bool write_sol(placard *handle, sink_t *sink) {
    sol_write(sink, &handle->instance.problem, handle_fingerprint(handle), handle->instance.choice);
    return true;
}

static bool write_dat(placard *handle, sink_t *sink) {
    return handle_prepare(handle) && dat_write(sink, &handle->instance.problem, &handle->fault);
}

static bool write_metis(placard *handle, sink_t *sink) {
    if (!handle_prepare(handle)) return false;
    metis_write(sink, &handle->instance.problem);
    return true;
}

static const format_t formats[] = {{".sol", true, write_sol},
                                   {".json", true, record_write},
                                   {".dat", false, write_dat},
                                   {".graph", false, write_metis},
                                   {0}};

static const format_t *find_format(placard *handle, const char *path) {
    char known[128] = "";
    for (const format_t *format = formats; format->extension; format++) {
        if (path && path_has_extension(path, format->extension)) return format;
        snprintf(known + strlen(known), sizeof known - strlen(known), " %s", format->extension);
    }
    fault_set(&handle->fault, PLACARD_BAD_USAGE, "%s: the name must end in one of%s", path ? path : "(null)",
              known);
    return NULL;
}

/* Most outputs leave out something of the input, so none may replace it. */
static bool spares_input(placard *handle, const char *path) {
    struct stat input, output;
    return !handle->instance.path || stat(handle->instance.path, &input) != 0 || stat(path, &output) != 0 ||
           !S_ISREG(input.st_mode) || input.st_dev != output.st_dev || input.st_ino != output.st_ino ||
           FAIL(&handle->fault, PLACARD_BAD_USAGE,
                "%s: this is the input; choose another name for the output", path);
}

placard_status placard_can_write(placard *handle, const char *path) {
    return handle_end(handle,
                      handle && handle_begin(handle) &&
                          handle_agree(handle, !handle_is_root(handle) ||
                                                   (find_format(handle, path) && spares_input(handle, path) &&
                                                    sink_check(path, &handle->fault))));
}

static bool write_file(placard *handle, const char *path) {
    const format_t *format = find_format(handle, path);
    if (!format || !spares_input(handle, path)) return false;
    if (format->needs_labeling && !handle->instance.choice)
        return FAIL(&handle->fault, PLACARD_BAD_USAGE,
                    "%s: a %s file holds a labeling, and there is none; solve makes one", path,
                    format->extension);
    sink_t sink;
    if (!sink_open(&sink, path, &handle->fault)) return false;
    if (format->write(handle, &sink)) return sink_commit(&sink, &handle->fault);
    sink_discard(&sink);
    return false;
}

placard_status placard_write(placard *handle, const char *path) {
    return handle_end(handle, handle && handle_begin(handle) &&
                                  handle_agree(handle, !handle_is_root(handle) || write_file(handle, path)));
}
