#include "readers/sheet.h"

#include <stdlib.h>

#include "readers/csv_table.h"
#include "readers/features.h"
#include "readers/features_read.h"
#include "readers/points.h"

static char *put_cell(char *at, const char *cell) {
    if (!*cell) return at;
    *at++ = '"';
    for (; *cell; cell++) {
        if (*cell == '"') *at++ = '"';
        *at++ = *cell;
    }
    *at++ = '"';
    return at;
}

static bool print_rows(const table_t *table, source_t *text) {
    /* At worst every byte is a quote, and each cell's NUL becomes two quotes and a tab. */
    *text = (source_t){.path = table->path, .text = calloc(3 * table->size + SCAN_PADDING, 1)};
    if (!text->text) return false;
    char *at = text->text;
    for (uint32_t row = 0; row < table->rows; row++) {
        const char *cell = table_cell(table, row, 0);
        for (uint32_t column = 0; column < table->columns; column++, cell = cell_next(cell)) {
            at = put_cell(at, cell);
            *at++ = column + 1 < table->columns ? '\t' : '\n';
        }
    }
    text->size = (size_t)(at - text->text);
    return true;
}

bool load_sheet_as_text(loader_t *loader, input_t *input) {
    scene_t *scene = loader->scene;
    features_t features = {.loader = loader, .has_no_header = true};
    source_t text = {0};
    table_free(&scene->attributes.table);
    bool ok = features_read(&features, input) && print_rows(&scene->attributes.table, &text);
    free(features.features);
    table_free(&scene->attributes.table);
    scene->attributes.field_type = NULL;
    scene_options_t options = *loader->options;
    options.encoding = NULL; /* GDAL gave UTF-8 */
    if (ok) ok = load_table(&scene->attributes.table, &text, &options, loader->context);
    source_free(&text);
    scene->attributes.table.is_typed = true;
    return ok && load_points(loader);
}
