/* Writing what a handle holds, in the format that a file's name asks for. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "api/handle.h"
#include "base/module.h"
#include "candidates/restore.h"
#include "exact/export.h"
#include "formats/dat.h"
#include "formats/sol.h"
#include "host/export.h"
#include "host/record.h"
#include "host/stored.h"
#include "host/tiled_files.h"
#include "render/level_view.h"
#include "render/picture.h"
#include "writers/placements.h"

enum {
    NEEDS_LABELING = 1,
    NEEDS_GEOMETRY = 2,
    NEEDS_GDAL = 4,
    NEEDS_CAIRO = 8,
    NEEDS_ONE_SCALE = 16,
    NEEDS_LEVELS = 32
};

typedef struct format format_t;
struct format {
    const char *extension;
    unsigned needs;
    bool (*write)(placard *handle, const format_t *format, sink_t *sink, const context_t *context);
    enum { TABLE_CSV, TABLE_GEOJSON, TABLE_PACKAGE, TABLE_TILES } table;
    picture_format_t picture;
    export_format_t export;
};

/* Edited placements may show a label that is like none of its candidates. */
static bool is_like_a_candidate(const result_t *result, point_t point) {
    const ribbon_t *ribbon = placed_shape(&result->placed, point).ribbon;
    position_t choice = result->choice[point];
    return (ribbon ? candidates_bent_alike(result->candidates, point, ribbon, choice) : choice) != HIDDEN;
}

static bool fits_labeling(const result_t *result, const scene_t *scene, const char *path, fault_t *fault) {
    id_room_t room;
    for (point_t p = 0; result->checked_path && result->has_own_shapes && p < scene->points; p++)
        if (placed_is_shown(&result->placed, p) && !is_like_a_candidate(result, p))
            return FAIL(
                fault, PLACARD_BAD_USAGE,
                "%s: label %.70s has a shape that a labeling cannot hold; use .csv, .geojson or .gpkg", path,
                scene_id(scene, p, &room));
    return true;
}

static bool write_sol(placard *handle, const format_t *format, sink_t *sink, const context_t *context) {
    (void)format;
    result_t *result = &handle->result;
    if (!fits_labeling(result, &handle->instance.scene, sink->path, context->fault)) return false;
    stored_shapes_t shapes = {0};
    bool ok = stored_list_shapes(&shapes, result, &handle->instance.scene);
    bool needs_shapes = shapes.count || handle->instance.scene.layout.leaders > 0;
    if (ok)
        sol_write(sink, &result->problem, handle->instance.scene.order.point_at,
                  stored_fingerprint(result, &handle->instance, context->threads), result->choice,
                  needs_shapes ? &shapes : NULL);
    free(shapes.items);
    return ok;
}

static bool write_record(placard *handle, const format_t *format, sink_t *sink, const context_t *context) {
    (void)format;
    return record_write(sink, &handle->result, &handle->instance, &handle->runtime, context->threads);
}

static bool write_problem(placard *handle, const format_t *format, sink_t *sink, const context_t *context) {
    const options_t *options = &handle->runtime.options;
    /* After a search, `set` holds that search's parameters. */
    const options_t *assigned = handle->result.choice ? &(options_t){0} : options;
    return export_problem(sink, format->export, &handle->instance, options, assigned, context);
}

static bool fail_without_labeling(const char *path, fault_t *fault) {
    return FAIL(fault, PLACARD_BAD_USAGE,
                "%s: this format holds a labeling, and there is none; solve makes one", path);
}

static bool write_placements(placard *handle, const format_t *format, sink_t *sink,
                             const context_t *context) {
    if (!handle->result.choice) {
        if (!(handle->instance.source & HAS_GENERATED))
            return fail_without_labeling(sink->path, context->fault);
        sites_write_csv(&handle->instance.scene, sink);
        return true;
    }
    labelled_t labelled = result_labelled(&handle->result, &handle->instance);
    placements_t placements;
    bool ok = placements_open(&placements, &labelled, context->threads);
    if (ok && format->table == TABLE_CSV) ok = placements_write_csv(&placements, true, sink);
    if (ok && format->table == TABLE_GEOJSON)
        ok = placements_write_geojson(&placements, sink, context->fault);
    if (ok && format->table == TABLE_PACKAGE)
        ok = placements_write_package(&placements, sink->path, sink, context->fault);
    if (ok && format->table == TABLE_TILES) ok = placements_write_tiles(&placements, sink, context->fault);
    placements_close(&placements);
    return ok;
}

static picture_options_t picture_options_of(const runtime_t *runtime) {
    return (picture_options_t){options_for_scene(&runtime->options).looks,
                               runtime_option(runtime, OPTION_BACKGROUND)->text,
                               runtime_option(runtime, OPTION_VIEW)->whole};
}

/* A layer's looks were checked when it was read. */
static bool check_style(placard *handle) {
    picture_options_t options = picture_options_of(&handle->runtime);
    const scene_t *scene = &handle->instance.scene;
    uint32_t background = 0;
    return style_check(&options.looks, handle->instance.loaded && !scene->stack.layers ? scene : NULL,
                       &handle->runtime.fault) &&
           style_read_background(options.background, &background, &handle->runtime.fault);
}

static bool write_picture(placard *handle, const format_t *format, sink_t *sink, const context_t *context) {
    const scene_t *scene = &handle->instance.scene;
    const placed_t *placed = &handle->result.placed;
    picture_options_t options = picture_options_of(&handle->runtime);
    if (!scene->page.zoom.on) return picture_write(scene, placed, format->picture, &options, sink, context);
    const setting_value_t *level = runtime_option(&handle->runtime, OPTION_LEVEL);
    scene_options_t page = options_for_scene(&handle->runtime.options);
    level_view_t view;
    bool ok = level_view_open(&view, scene, placed, level->given ? level->real : NAN,
                              (vertex_t){page.width, page.height});
    if (ok) ok = picture_write(&view.scene, &view.placed, format->picture, &options, sink, context);
    level_view_close(&view);
    return ok;
}

#define DRAWN (NEEDS_LABELING | NEEDS_GEOMETRY)
static const format_t formats[] = {{".sol", NEEDS_LABELING | NEEDS_ONE_SCALE, .write = write_sol},
                                   {".json", NEEDS_LABELING, .write = write_record},
                                   {".csv", NEEDS_GEOMETRY, .write = write_placements},
                                   {".geojson", DRAWN, write_placements, .table = TABLE_GEOJSON},
                                   {".gpkg", DRAWN | NEEDS_GDAL, write_placements, .table = TABLE_PACKAGE},
                                   {".mbtiles", DRAWN | NEEDS_LEVELS, write_placements, .table = TABLE_TILES},
                                   {".svg", DRAWN, write_picture, .picture = PICTURE_SVG},
                                   {".png", DRAWN | NEEDS_CAIRO, write_picture, .picture = PICTURE_PNG},
                                   {".pdf", DRAWN | NEEDS_CAIRO, write_picture, .picture = PICTURE_PDF},
                                   {".dat", NEEDS_ONE_SCALE, write_problem, .export = EXPORT_DAT},
                                   {".graph", NEEDS_ONE_SCALE, write_problem, .export = EXPORT_METIS},
                                   {".lp", NEEDS_ONE_SCALE, write_problem, .export = EXPORT_LP},
                                   {".mps", NEEDS_ONE_SCALE, write_problem, .export = EXPORT_MPS},
                                   {0}};

static const format_t *find_format(placard *handle, const char *path) {
    char known[128] = "";
    for (const format_t *format = formats; format->extension; format++) {
        if (path && path_has_extension(path, format->extension)) return format;
        snprintf(known + strlen(known), sizeof known - strlen(known), " %s", format->extension);
    }
    fault_set(&handle->runtime.fault, PLACARD_BAD_USAGE, "%s: the name must end in one of%s",
              path ? path : "(null)", known);
    return NULL;
}

static bool is_same_file(const char *first, const char *second) {
    struct stat a, b;
    if (!first || stat(first, &a) != 0 || stat(second, &b) != 0) return false;
    return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/* What the run reads this file as, or NULL. A start is not among them: it is there to be carried on. */
static const char *role_of(const placard *handle, const char *path) {
    const char *checkpoint = runtime_option(&handle->runtime, OPTION_CHECKPOINT)->text;
    if (is_same_file(handle->instance.path, path)) return "the input";
    if (is_same_file(handle->result.checked_path, path)) return "the labeling that is checked";
    if (is_same_file(checkpoint, path) || (checkpoint && strcmp(checkpoint, path) == 0))
        return "the checkpoint";
    const scene_t *scene = &handle->instance.scene;
    for (uint32_t i = 0; i < scene->stack.layer_count; i++)
        if (is_same_file(scene->stack.layers[i].scene.path, path)) return "the input of a layer";
    char obstacles[PATH_MAX];
    for (const char *list = runtime_option(&handle->runtime, OPTION_OBSTACLES)->text;
         path_list_next(&list, obstacles);)
        if (is_same_file(obstacles, path)) return "a file of obstacles";
    return NULL;
}

static bool spares_inputs(placard *handle, const char *path) {
    const char *role = role_of(handle, path);
    return !role || FAIL(&handle->runtime.fault, PLACARD_BAD_USAGE,
                         "%s: this is %s; choose another name for the output", path, role);
}

static bool is_package(const format_t *format) {
    return strcmp(format->extension, ".gpkg") == 0;
}

static bool can_write(placard *handle, const format_t *format, const char *path) {
    fault_t *fault = &handle->runtime.fault;
    if (!format) return false;
    if ((format->needs & NEEDS_GEOMETRY) && handle->instance.loaded &&
        !scene_has_geometry(&handle->instance.scene))
        return FAIL(fault, PLACARD_BAD_USAGE, "%s: a conflict graph has no coordinates to write; use .sol",
                    path);
    const instance_t *instance = &handle->instance;
    bool has_levels = instance->loaded ? instance->scene.page.zoom.on
                                       : runtime_option(&handle->runtime, OPTION_ZOOM)->given;
    if ((format->needs & NEEDS_ONE_SCALE) && has_levels && instance->loaded)
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "%s: this format has no levels; with --zoom, use .csv, .geojson, .gpkg or .mbtiles",
                    path);
    if ((format->needs & NEEDS_LEVELS) && !has_levels)
        return FAIL(fault, PLACARD_BAD_USAGE, "%s: tiles need the levels of --zoom", path);
    if (!spares_inputs(handle, path) || !sink_check(path, fault)) return false;
    if ((format->needs & NEEDS_GDAL) && !module_load("gis", path, "GDAL", fault)) return false;
    if ((format->needs & NEEDS_CAIRO) && !module_load("text", path, "Pango and Cairo", fault)) return false;
    if (format->write == write_picture && !check_style(handle)) return false;
    if (format->table == TABLE_TILES) return tiles_check(path, fault);
    return !is_package(format) || package_check(path, fault);
}

placard_status placard_can_write(placard *handle, const char *path) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    return handle_end_root(handle,
                           !handle_is_root(handle) || can_write(handle, find_format(handle, path), path));
}

static bool update_package(placard *handle, const char *path, const context_t *context) {
    labelled_t labelled = result_labelled(&handle->result, &handle->instance);
    placements_t placements;
    bool ok = placements_open(&placements, &labelled, context->threads);
    if (ok) ok = placements_write_package(&placements, path, NULL, context->fault);
    placements_close(&placements);
    return ok;
}

/* A tiled map's labeling and table are written from its tiles, by all ranks that have rows. Sets `written`
 * then. */
static bool write_tiled(placard *handle, const char *path, bool *written, const context_t *context) {
    result_t *result = &handle->result;
    *written = path_has_extension(path, ".csv") || path_has_extension(path, ".sol");
    if (path_has_extension(path, ".csv")) return tiled_write_table(result, &handle->instance, path, context);
    if (path_has_extension(path, ".sol")) return tiled_write_labeling(result, path, context->fault);
    return !path_has_extension(path, ".json") || tiled_find_fingerprint(result, context->fault);
}

static bool write_file(placard *handle, const char *path) {
    result_t *result = &handle->result;
    const format_t *format = find_format(handle, path);
    context_t context;
    if (!can_write(handle, format, path) || !runtime_context(&handle->runtime, &context)) return false;
    if ((format->needs & NEEDS_LABELING) && !result->choice)
        return fail_without_labeling(path, context.fault);
    bool written = false;
    if (result->is_tiled && !write_tiled(handle, path, &written, &context)) return false;
    if (written) return true;
    if (result->is_tiled && (format->needs & NEEDS_GEOMETRY) &&
        !result_make_whole(result, &handle->instance, &handle->runtime.options, &context))
        return false;
    if (is_package(format) && package_is_updated(path)) return update_package(handle, path, &context);
    sink_t sink;
    if (!sink_open(&sink, path, context.fault)) return false;
    if (format->write(handle, format, &sink, &context)) return sink_commit(&sink, context.fault);
    sink_discard(&sink);
    return false;
}

/* Of a map in parts, all ranks write a labeling or a table together, and a record needs no map. */
static bool write_parts(placard *handle, const char *path, bool *written) {
    runtime_t *runtime = &handle->runtime;
    bool root = handle_is_root(handle);
    if (!runtime_agree(runtime, !root || can_write(handle, find_format(handle, path), path))) return false;
    char name[PATH_MAX] = "";
    if (root) snprintf(name, sizeof name, "%s", path);
    runtime_broadcast(runtime, name, sizeof name);
    context_t context;
    if (!runtime_agree(runtime, runtime_context(runtime, &context))) return false;
    if (handle->result.is_tiled && !write_tiled(handle, name, written, &context)) return false;
    return *written || path_has_extension(name, ".json") || handle_join(handle, name);
}

placard_status placard_write(placard *handle, const char *path) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    bool written = false;
    if (handle->instance.in_parts && !write_parts(handle, path, &written)) return handle_end(handle, false);
    return handle_end_root(handle, written || !handle_is_root(handle) || write_file(handle, path));
}
