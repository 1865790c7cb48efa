/* From a file to a scene: the order of the steps. */
#include "readers/scene_read.h"

#include "readers/columns.h"
#include "readers/constraint_columns.h"
#include "readers/csv_table.h"
#include "readers/gis_layer.h"
#include "readers/gtfs.h"
#include "readers/looks.h"
#include "readers/obstacle_files.h"
#include "readers/sheet.h"
#include "readers/sizes.h"
#include "scene/complete.h"
#include "scene/host.h"

bool load_features(loader_t *loader, input_t *input) {
    loader->scene->texts.font_name = strdup(loader->options->font ? loader->options->font : "Sans");
    if (!loader->scene->texts.font_name) return false;
    tell_of_archive(input, loader->context);
    if (loader->options->encoding && (input->kind == INPUT_SHEET || strcmp(input->extension, "pbf") == 0))
        notify(loader->context, "%s: --encoding does nothing, since this format has its own",
               input->source.path);
    if (input->kind == INPUT_SHEET) return load_sheet(loader, input);
    if (input->kind != INPUT_TABLE) return load_layer(loader, input);
    return input->zip.content == ZIP_OF_FEED ? load_stops(loader, &input->source)
                                             : load_csv(loader, &input->source);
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
    return scene_make_page(scene, options, context) && load_looks(&loader) && load_constraints(&loader);
}

bool host_read_obstacles(scene_t *scene, const scene_options_t *options, const context_t *context) {
    loader_t loader = loader_for(scene, options, context);
    return load_obstacles(&loader);
}
