#include "readers/header.h"

#include "base/real.h"
#include "io/angle.h"
#include "io/table_number.h"
#include "readers/columns.h"

/* A title may have words such as long and lat too, but hardly three cells. */
bool names_are_header(const table_t *header, const void *options) {
    uint32_t columns[4];
    bool guessed = false;
    if (columns_of_points(header, options, columns, &guessed) && (!guessed || header->columns > 2))
        return true;
    if (columns_of_points(header, &(scene_options_t){0}, columns, &guessed) && !guessed) return true;
    return find_box_columns(header, columns) || table_find(header, "wkt") != NO_COLUMN;
}

/* A missing one counts too, since no header has that for a name. */
static bool is_coordinate_at(const table_t *row, const char *number) {
    uint32_t column = number ? table_column_by_number(row, number) : NO_COLUMN;
    if (column == NO_COLUMN) return false;
    const char *cell = table_name(row, column);
    double value = 0;
    if (!*cell || cell_is_missing(cell)) return true;
    return real_parse(cell, strlen(cell), &value) || angle_parse(cell, &value, &(char){0});
}

bool names_are_data(const table_t *header, const void *user) {
    const scene_options_t *options = user;
    return is_coordinate_at(header, options->x) && is_coordinate_at(header, options->y);
}

void tell_of_title(const table_t *table, const context_t *context) {
    notify(context, "%s:%zu: this is the header; what stands above it is taken for a title", table->path,
           table->header_line);
}

void tell_of_no_header(const table_t *table, const context_t *context) {
    notify(context,
           "%s:%zu: this is taken for a row, and not for a header, since it has no names for --x and --y",
           table->path, table->header_line);
}
