/* Writing what a handle holds, in the format that a file's name asks for. */
#include <stdio.h>
#include <sys/stat.h>

#include "base/module.h"
#include "exact/export.h"
#include "formats/dat.h"
#include "formats/placements.h"
#include "formats/sol.h"
#include "render/picture.h"
#include "run/report.h"

enum { NEEDS_LABELING = 1, NEEDS_GEOMETRY = 2, NEEDS_GDAL = 4, NEEDS_CAIRO = 8 };

typedef struct format format_t;
struct format {
    const char *extension;
    unsigned needs;
    bool (*write)(placard *handle, const format_t *format, sink_t *sink);
    const char *driver;
    picture_format_t picture;
};

static bool write_sol(placard *handle, const format_t *format, sink_t *sink) {
    (void)format;
    sol_write(sink, &handle->instance.problem, handle->instance.map.point_at, handle_fingerprint(handle),
              handle->instance.choice);
    return true;
}

static bool write_record(placard *handle, const format_t *format, sink_t *sink) {
    (void)format;
    return record_write(handle, sink);
}

static bool write_in_order(placard *handle, const char *extension, const problem_t *problem, sink_t *sink) {
    if (strcmp(extension, ".dat") == 0) return dat_write(sink, problem, &handle->fault);
    if (strcmp(extension, ".graph") == 0) {
        metis_write(sink, problem);
        return true;
    }
    /* After a search, `set` holds that search's parameters. */
    setting_value_t parameter[MAX_PARAMETERS];
    return options_assign(handle->instance.choice ? &(options_t){0} : &handle->options,
                          &(parameters_t){export_settings, parameter}, 1, "export", &handle->fault) &&
           export_model(sink, problem, parameter, strcmp(extension, ".mps") == 0, handle_threads(handle));
}

static bool write_problem(placard *handle, const format_t *format, sink_t *sink) {
    const instance_t *instance = &handle->instance;
    if (!handle_prepare(handle)) return false;
    if (instance->map.thinned)
        handle_notice(handle,
                      "%s: the map is so crowded that only the best points of each spot can be chosen in it",
                      sink->path);
    problem_t copy = {0};
    bool ok =
        (!instance->map.number ||
         map_unsort_problem(&instance->map, &instance->problem, &copy, &handle->fault)) &&
        write_in_order(handle, format->extension, instance->map.number ? &copy : &instance->problem, sink);
    problem_free(&copy);
    return ok;
}

static bool fail_without_labeling(placard *handle, const char *path) {
    return FAIL(&handle->fault, PLACARD_BAD_USAGE,
                "%s: this format holds a labeling, and there is none; solve makes one", path);
}

static bool write_placements(placard *handle, const format_t *format, sink_t *sink) {
    const instance_t *instance = &handle->instance;
    if (!instance->choice) {
        if (instance->path || !instance->map.candidates.sites)
            return fail_without_labeling(handle, sink->path);
        sites_write_csv(&instance->map, sink);
        return true;
    }
    placements_t placements;
    bool ok = placements_open(&placements, &instance->map, &instance->problem, instance->choice,
                              handle_threads(handle)) &&
              (format->driver ? placements_write_gis(&placements, sink, format->driver, &handle->fault)
                              : placements_write_csv(&placements, sink));
    placements_close(&placements);
    return ok;
}

static bool write_picture(placard *handle, const format_t *format, sink_t *sink) {
    const instance_t *instance = &handle->instance;
    return picture_write(&instance->map, &instance->problem, instance->choice, format->picture,
                         handle_option(handle, OPTION_VIEW)->whole, sink, &handle->fault);
}

#define DRAWN (NEEDS_LABELING | NEEDS_GEOMETRY)
static const format_t formats[] = {{".sol", NEEDS_LABELING, write_sol, NULL, 0},
                                   {".json", NEEDS_LABELING, write_record, NULL, 0},
                                   {".csv", NEEDS_GEOMETRY, write_placements, NULL, 0},
                                   {".geojson", DRAWN | NEEDS_GDAL, write_placements, "GeoJSON", 0},
                                   {".gpkg", DRAWN | NEEDS_GDAL, write_placements, "GPKG", 0},
                                   {".svg", DRAWN, write_picture, NULL, PICTURE_SVG},
                                   {".png", DRAWN | NEEDS_CAIRO, write_picture, NULL, PICTURE_PNG},
                                   {".pdf", DRAWN | NEEDS_CAIRO, write_picture, NULL, PICTURE_PDF},
                                   {".dat", 0, write_problem, NULL, 0},
                                   {".graph", 0, write_problem, NULL, 0},
                                   {".lp", 0, write_problem, NULL, 0},
                                   {".mps", 0, write_problem, NULL, 0},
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

static bool is_same_file(const char *first, const char *second) {
    struct stat a, b;
    if (!first || stat(first, &a) != 0 || stat(second, &b) != 0) return false;
    return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/* What the run reads this file as, or NULL. A start is not among them: it is there to be carried on. */
static const char *role_of(const placard *handle, const char *path) {
    const char *checkpoint = handle_option(handle, OPTION_CHECKPOINT)->text;
    if (is_same_file(handle->instance.path, path)) return "the input";
    if (is_same_file(handle->instance.checked_path, path)) return "the labeling that is checked";
    if (is_same_file(checkpoint, path) || (checkpoint && strcmp(checkpoint, path) == 0))
        return "the checkpoint";
    char obstacles[PATH_MAX];
    for (const char *list = handle_option(handle, OPTION_OBSTACLES)->text; path_list_next(&list, obstacles);)
        if (is_same_file(obstacles, path)) return "a file of obstacles";
    return NULL;
}

static bool spares_inputs(placard *handle, const char *path) {
    const char *role = role_of(handle, path);
    return !role || FAIL(&handle->fault, PLACARD_BAD_USAGE,
                         "%s: this is %s; choose another name for the output", path, role);
}

static bool is_package(const format_t *format) {
    return strcmp(format->extension, ".gpkg") == 0;
}

static bool can_write(placard *handle, const format_t *format, const char *path) {
    fault_t *fault = &handle->fault;
    if (!format) return false;
    if ((format->needs & NEEDS_GEOMETRY) && handle->instance.loaded &&
        !scene_has_geometry(&handle->instance.map))
        return FAIL(fault, PLACARD_BAD_USAGE, "%s: a conflict graph has no coordinates to write; use .sol",
                    path);
    if (!spares_inputs(handle, path) || !sink_check(path, fault)) return false;
    if ((format->needs & NEEDS_GDAL) && !module_load("gis", path, "GDAL", fault)) return false;
    if ((format->needs & NEEDS_CAIRO) && !module_load("text", path, "Pango and Cairo", fault)) return false;
    return !is_package(format) || package_check(path, fault);
}

placard_status placard_can_write(placard *handle, const char *path) {
    return handle_end(handle,
                      handle && handle_begin(handle) &&
                          handle_agree(handle, !handle_is_root(handle) ||
                                                   can_write(handle, find_format(handle, path), path)));
}

static bool update_package(placard *handle, const char *path) {
    const instance_t *instance = &handle->instance;
    placements_t placements;
    bool ok = placements_open(&placements, &instance->map, &instance->problem, instance->choice,
                              handle_threads(handle)) &&
              placements_update_package(&placements, path, &handle->fault);
    placements_close(&placements);
    return ok;
}

static bool write_file(placard *handle, const char *path) {
    const format_t *format = find_format(handle, path);
    if (!can_write(handle, format, path)) return false;
    if ((format->needs & NEEDS_LABELING) && !handle->instance.choice)
        return fail_without_labeling(handle, path);
    if (is_package(format) && package_is_updated(path)) return update_package(handle, path);
    sink_t sink;
    if (!sink_open(&sink, path, &handle->fault)) return false;
    if (format->write(handle, format, &sink)) return sink_commit(&sink, &handle->fault);
    sink_discard(&sink);
    return false;
}

placard_status placard_write(placard *handle, const char *path) {
    return handle_end(handle, handle && handle_begin(handle) &&
                                  handle_agree(handle, !handle_is_root(handle) || write_file(handle, path)));
}
