/* From a file to a scene: the order of the steps. */
#include "formats/scene_read.h"

#include <stdio.h>

#include "formats/loader.h"
#include "scene/order.h"
#include "scene/page.h"

static bool find_label_columns(loader_t *loader) {
    scene_t *scene = loader->scene;
    const scene_options_t *options = loader->options;
    const table_t *table = &scene->table;
    scene->text_column = table_find(table, "name|label|text|title|placename|place|city|town|toponym");
    if (scene->id_column == NO_COLUMN) scene->id_column = table_find(table, "id");
    loader->width_column = table_find(table, "width|labelwidth");
    loader->height_column = table_find(table, "height|labelheight");
    scene->own_sizes = loader->width_column != NO_COLUMN && loader->height_column != NO_COLUMN &&
                       isnan(options->label_width);
    if (!scene->own_sizes) loader->width_column = loader->height_column = NO_COLUMN;
    fault_t *fault = loader->context->fault;
    if (options->text && !table_require(table, "--text", options->text, &scene->text_column, fault))
        return false;
    return !options->id || table_require(table, "--id", options->id, &scene->id_column, fault);
}

static void report_flaw(const loader_t *loader, flaw_t flaw, const char *lack) {
    const scene_t *scene = loader->scene;
    if (!memchr(scene->flaw, (int)flaw, scene->points)) return;
    char lines[128] = "";
    uint32_t count = 0;
    for (uint32_t i = 0; i < scene->points; i++) {
        point_t p = scene_point_at(scene, i);
        if (scene->flaw[p] == flaw && count++ < 5)
            snprintf(lines + strlen(lines), sizeof lines - strlen(lines), "%s%zu", count > 1 ? ", " : "",
                     scene_line(scene, p));
    }
    notify(loader->context, "%s:%s%s: %u %s no %s, and so no label", scene->path, lines,
           count > 5 ? ", ..." : "", count, count > 1 ? "rows have" : "row has", lack);
}

bool load_page(loader_t *loader) {
    if (!loader->options->widen && !scene_sort(loader->scene, loader->context->threads)) return false;
    if (loader->options->earlier && !load_earlier(loader)) return false;
    if (!scene_lay_out(loader->scene, loader->options, loader->context->fault)) return false;
    if (!load_obstacles(loader)) return false;
    report_flaw(loader, FLAW_NO_COORDINATES, "coordinates");
    report_flaw(loader, FLAW_NO_TEXT, "text");
    return true;
}

bool scene_read_features(scene_t *scene, source_t *source, const scene_options_t *options,
                         const context_t *context) {
    loader_t loader = {scene, options, context, NO_COLUMN, NO_COLUMN};
    scene->font_name = strdup(options->font ? options->font : "Sans");
    if (!scene->font_name) return false;
    if (!(source ? load_csv(&loader, source) : load_layer(&loader))) return false;
    if (!find_label_columns(&loader)) return false;
    return !scene->sites || load_label_sizes(&loader);
}

bool scene_complete(scene_t *scene, const scene_options_t *options, const context_t *context) {
    loader_t loader = {scene, options, context, NO_COLUMN, NO_COLUMN};
    return load_page(&loader) && load_constraints(&loader);
}

bool scene_read(scene_t *scene, const scene_options_t *options, const context_t *context) {
    source_t source = {0};
    bool layer = path_is_gis(scene->path);
    bool ok = layer || source_read(&source, scene->path, context->fault);
    if (ok) ok = scene_read_features(scene, layer ? NULL : &source, options, context);
    source_free(&source);
    return ok && scene_complete(scene, options, context);
}
