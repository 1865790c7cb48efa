#include "readers/features.h"

#include "io/csv.h"

/* GDAL gives UTF-8, except from a Shapefile that does not name its encoding, or whose own is overridden. */
bool features_recode(features_t *features, const char *text, source_t *cell) {
    const loader_t *loader = features->loader;
    const char *encoding = loader->options->encoding;
    *cell = (source_t){.path = loader->scene->path, .text = strdup(text), .size = strlen(text)};
    if (!cell->text) return false;
    bool is_ascii = true;
    for (const char *c = text; *c; c++) is_ascii &= !(*c & 0x80);
    if (is_ascii || (!features->is_raw && utf8_valid_prefix(text, cell->size) == cell->size)) return true;
    features->recoded |= !encoding;
    return source_convert(cell, encoding ? encoding : "WINDOWS-1252", loader->context->fault);
}

bool features_add_field(features_t *features, const char *name, int type) {
    loader_t *loader = features->loader;
    table_t *table = &loader->scene->attributes.table;
    if (table->columns == MAX_COLUMNS)
        return FAIL(loader->context->fault, PLACARD_BAD_INPUT, "%s: more fields than the limit of %d",
                    loader->scene->path, MAX_COLUMNS);
    loader->scene->attributes.field_type[table->columns++] = type;
    source_t cell;
    bool ok = features_recode(features, name, &cell) &&
              table_add_cell(table, cell.text, cell.size, loader->context->fault);
    source_free(&cell);
    return ok;
}

bool features_add(features_t *features, int64_t id, vertex_t place, bool derived) {
    table_t *table = &features->loader->scene->attributes.table;
    if (!array_reserve(&features->features, &features->room, (size_t)table->rows + 1,
                       sizeof *features->features))
        return false;
    features->features[table->rows] = (feature_t){id, place};
    features->derived += derived;
    return table_add_row(table, (size_t)table->rows + 1, features->loader->context->fault);
}
