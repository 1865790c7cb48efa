#include "readers/gtfs.h"

#include "readers/csv_table.h"

/* A row stays if the feed lacks the parent that it names. */
static bool drop_parts_of_stations(table_t *table, const context_t *context) {
    uint32_t id = table_find(table, "stop_id");
    uint32_t parent = table_find(table, "parent_station");
    if (id == NO_COLUMN || parent == NO_COLUMN) return true;
    row_index_t ids;
    bool ok = row_index_open(&ids, table->rows);
    for (uint32_t row = 0; ok && row < table->rows; row++)
        *row_index_slot(&ids, text_hash(table_cell(table, row, id), 0)) = row + 1;
    uint32_t kept = 0;
    for (uint32_t row = 0; ok && row < table->rows; row++) {
        const char *name = table_cell(table, row, parent);
        uint32_t found = *name ? *row_index_slot(&ids, text_hash(name, 0)) : 0;
        if (!found || found == row + 1) table->row[kept++] = table->row[row];
    }
    pool_release(&ids.pool);
    if (!ok) return false;
    if (kept < table->rows)
        notify(context,
               "%s: a station stands for its platforms and entrances, so rows with a parent_station are left "
               "out, %u in all; to take them too, unzip stops.txt",
               table->path, table->rows - kept);
    table->rows = kept;
    return true;
}

bool load_stop_table(table_t *table, source_t *source, const scene_options_t *options,
                     const context_t *context) {
    return load_table(table, source, options, context) && drop_parts_of_stations(table, context);
}

bool load_stops(loader_t *loader, source_t *source) {
    scene_options_t options = *loader->options;
    if (!options.x) options.x = "stop_lon";
    if (!options.y) options.y = "stop_lat";
    loader_t own = *loader;
    own.options = &options;
    table_t *table = &loader->scene->attributes.table;
    if (!load_stop_table(table, source, &options, loader->context) || !load_rows(&own)) return false;
    loader->scene->attributes.id_column = table_find(table, "stop_id");
    loader->text_names = "stop_name";
    return true;
}
