#include "readers/gtfs.h"

#include "readers/csv_table.h"

bool load_stops(loader_t *loader, source_t *source) {
    scene_options_t options = *loader->options;
    if (!options.x) options.x = "stop_lon";
    if (!options.y) options.y = "stop_lat";
    loader_t own = *loader;
    own.options = &options;
    if (!load_csv(&own, source)) return false;
    const table_t *table = &loader->scene->attributes.table;
    loader->scene->attributes.id_column = table_find(table, "stop_id");
    loader->text_names = "stop_name";
    return true;
}
