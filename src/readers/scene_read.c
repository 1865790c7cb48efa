/* From a file to a scene: the order of the steps. */
#include "readers/scene_read.h"

#include <stdio.h>

#include "readers/columns.h"
#include "readers/constraint_columns.h"
#include "readers/csv_table.h"
#include "readers/earlier.h"
#include "readers/gis_layer.h"
#include "readers/looks.h"
#include "readers/obstacle_files.h"
#include "readers/sizes.h"
#include "scene/lay_out.h"
#include "scene/sort.h"
#include "scene/web_map.h"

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

void tell_of_flaws(const loader_t *loader) {
    report_flaw(loader, FLAW_NO_COORDINATES, "coordinates");
    if (!loader->scene->layout.draws_unlabelled) report_flaw(loader, FLAW_NO_TEXT, "text");
}

bool load_features(loader_t *loader, input_t *input) {
    loader->scene->texts.font_name = strdup(loader->options->font ? loader->options->font : "Sans");
    if (!loader->scene->texts.font_name) return false;
    return input->kind == INPUT_TABLE ? load_csv(loader, &input->source) : load_layer(loader, input);
}

static bool load_flat_page(loader_t *loader) {
    if (!loader->options->widen && !scene_sort(loader->scene, loader->context->threads)) return false;
    if (loader->options->earlier && !load_earlier(loader)) return false;
    if (!scene_lay_out(loader->scene, loader->options, loader->context)) return false;
    return load_obstacles(loader);
}

bool load_page(loader_t *loader) {
    bool ok = loader->options->zoom ? web_map_lay_out(loader->scene, loader->options, loader->context)
                                    : load_flat_page(loader);
    if (!ok) return false;
    tell_of_flaws(loader);
    return true;
}

bool scene_read_features(scene_t *scene, input_t *input, const scene_options_t *options,
                         const context_t *context) {
    loader_t loader = loader_for(scene, options, context);
    if (!load_features(&loader, input)) return false;
    if (!columns_find_labels(&loader)) return false;
    return !scene->sites || load_label_sizes(&loader);
}

bool scene_complete(scene_t *scene, const scene_options_t *options, const context_t *context) {
    loader_t loader = loader_for(scene, options, context);
    return load_page(&loader) && load_looks(&loader) && load_constraints(&loader);
}
