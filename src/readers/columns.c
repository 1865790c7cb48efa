#include "readers/columns.h"

#include <stdlib.h>
#include <strings.h>

#include "io/table_number.h"

#define TEXT_NAMES "name|label|text|title|placename|place|city|town|toponym"
#define LON_WORDS "lon|lng|long|longitude"
#define LAT_WORDS "lat|latitude"

bool find_box_columns(const table_t *table, uint32_t columns[4]) {
    static const char *const names[] = {"x0|xmin|minx", "y0|ymin|miny", "x1|xmax|maxx", "y1|ymax|maxy"};
    bool all = true;
    for (int i = 0; i < 4; i++) all &= (columns[i] = table_find(table, names[i])) != NO_COLUMN;
    return all;
}

static bool has_pair(const table_t *table, const char *across, const char *upward) {
    return table_find(table, across) != NO_COLUMN && table_find(table, upward) != NO_COLUMN;
}

/* The latitude with the longitude's own prefix, such as stop_lat for stop_lon, comes before any other. */
static uint32_t find_latitude_for(const table_t *table, uint32_t longitude) {
    const char *wanted = table_name(table, longitude), *name = table->text;
    uint32_t best = NO_COLUMN;
    size_t longest = 0;
    for (uint32_t column = 0; column < table->columns; column++, name = cell_next(name)) {
        size_t shared = 1;
        while (name[shared - 1] && name[shared - 1] == wanted[shared - 1]) shared++;
        if (shared <= longest || column == longitude || !column_name_has_word(name, LAT_WORDS)) continue;
        longest = shared;
        best = column;
    }
    return best;
}

/* A later column with the same name, in any letter case; or NO_COLUMN. */
static uint32_t find_namesake(const table_t *table, uint32_t column) {
    const char *wanted = table_name(table, column), *name = cell_next(wanted);
    for (uint32_t other = column + 1; other < table->columns; other++, name = cell_next(name))
        if (strcasecmp(name, wanted) == 0) return other;
    return NO_COLUMN;
}

static bool is_capitalised(const table_t *table, uint32_t column) {
    return *table_name(table, column) >= 'A' && *table_name(table, column) <= 'Z';
}

/* R calls its row numbers X, so of X and x it is x that goes with y. Returns whether there was a choice. */
static bool choose_among_namesakes(const table_t *table, uint32_t columns[2]) {
    uint32_t rival = find_namesake(table, columns[0]);
    if (rival == NO_COLUMN) return find_namesake(table, columns[1]) != NO_COLUMN;
    bool capitalised = is_capitalised(table, columns[1]);
    if (is_capitalised(table, columns[0]) != capitalised && is_capitalised(table, rival) == capitalised)
        columns[0] = rival;
    return true;
}

bool columns_of_points(const table_t *table, const scene_options_t *options, uint32_t columns[2],
                       bool *guessed) {
    bool plain = has_pair(table, X_NAMES, Y_NAMES), degrees = has_pair(table, LON_NAMES, LAT_NAMES);
    *guessed = plain && degrees && !options->x && table_find(table, "placed") == NO_COLUMN;
    /* With both pairs, sizes in the table go with plain coordinates. */
    if (plain && has_pair(table, "width", "height")) degrees = false;
    columns[0] = table_find(table, options->x ? options->x : degrees ? LON_NAMES : X_NAMES "|" LON_NAMES);
    columns[1] = table_find(table, options->y ? options->y : degrees ? LAT_NAMES : Y_NAMES "|" LAT_NAMES);
    if (columns[0] != NO_COLUMN && columns[1] != NO_COLUMN) {
        if (!options->x) *guessed |= choose_among_namesakes(table, columns);
        return true;
    }
    uint32_t longitude = options->x || options->y ? NO_COLUMN : table_find_word(table, LON_WORDS);
    uint32_t latitude = longitude == NO_COLUMN ? NO_COLUMN : find_latitude_for(table, longitude);
    if (latitude == NO_COLUMN) return false;
    columns[0] = longitude;
    columns[1] = latitude;
    *guessed = true;
    return true;
}

static bool looks_like_wkt(const char *cell) {
    static const char *const starts[] = {"POINT",   "MULTI", "LINESTRING",
                                         "POLYGON", "SRID=", "GEOMETRYCOLLECTION"};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (strncasecmp(cell, starts[i], strlen(starts[i])) == 0 && strchr(cell, '(') &&
            strpbrk(cell, "0123456789"))
            return true;
    return false;
}

uint32_t column_of_shapes(const table_t *table) {
    for (uint32_t column = 0; table->rows && column < table->columns; column++)
        if (looks_like_wkt(table_cell(table, 0, column))) return column;
    return table_find(table, "wkt|wktgeom|geometry|geom|thegeom");
}

static bool ends_in(const char *name, const char *ending) {
    return strlen(name) >= strlen(ending) && strcasecmp(name + strlen(name) - strlen(ending), ending) == 0;
}

/* Names such as XLONG and XLAT have no word of their own, so they count only as a pair. */
static bool name_degrees(const char *across, const char *upward) {
    if (column_name_has_word(across, LON_WORDS) && column_name_has_word(upward, LAT_WORDS)) return true;
    bool longitude = ends_in(across, "lon") || ends_in(across, "long") || ends_in(across, "lng") ||
                     ends_in(across, "longitude");
    return longitude && (ends_in(upward, "lat") || ends_in(upward, "latitude")) &&
           strncasecmp(across, upward, 1) == 0;
}

static bool explain_lack(const loader_t *loader) {
    const table_t *table = &loader->scene->attributes.table;
    uint32_t box[4], numbers = 0;
    find_box_columns(table, box);
    if ((box[0] == NO_COLUMN) + (box[1] == NO_COLUMN) + (box[2] == NO_COLUMN) + (box[3] == NO_COLUMN) == 1)
        return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                    "%s:%zu: a box needs all four columns x0, y0, x1 and y1", table->path,
                    table->header_line);
    for (uint32_t column = 0; column < table->columns && column < 100; column++) {
        const char *name = table_name(table, column);
        numbers += *name && !name[strspn(name, "+-.0123456789")];
    }
    return numbers < 2 || loader->options->x ||
           FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                "%s:%zu: there seems to be no header; give the columns by number, as in --x 3 --y 2 --text 1",
                table->path, table->header_line);
}

bool columns_find_points(loader_t *loader) {
    scene_t *scene = loader->scene;
    const table_t *table = &scene->attributes.table;
    const scene_options_t *options = loader->options;
    fault_t *fault = loader->context->fault;
    uint32_t columns[2];
    bool guessed = false;
    if (!columns_of_points(table, options, columns, &guessed) && !explain_lack(loader)) return false;
    scene->attributes.x_column = columns[0];
    scene->attributes.y_column = columns[1];
    if (options->x || scene->attributes.x_column == NO_COLUMN)
        if (!table_require(table, "--x", options->x ? options->x : "x or lon", &scene->attributes.x_column,
                           fault))
            return false;
    if (options->y || scene->attributes.y_column == NO_COLUMN)
        if (!table_require(table, "--y", options->y ? options->y : "y or lat", &scene->attributes.y_column,
                           fault))
            return false;
    const char *across = table_name(table, scene->attributes.x_column),
               *upward = table_name(table, scene->attributes.y_column);
    if (guessed)
        notify(loader->context,
               "%s:%zu: the coordinates are taken from \"%.60s\" and \"%.60s\"; --x and --y name others",
               table->path, table->header_line, across, upward);
    scene->coordinates.geographic = given_or(options->degrees, name_degrees(across, upward)) != 0;
    return true;
}

/* An unnamed first column has the rows' names, or only their numbers: then the first text after it is better.
 */
static uint32_t find_row_names(const scene_t *scene) {
    const table_t *table = &scene->attributes.table;
    if (!table->columns || *table_name(table, 0)) return NO_COLUMN;
    const char *first = table->rows ? table_cell(table, 0, 0) : "";
    bool numbered = *first && !first[strspn(first, "0123456789")];
    for (uint32_t column = 1; numbered && column < table->columns; column++) {
        const char *cell = table_cell(table, 0, column);
        bool is_text =
            *cell && !strchr("+-.0123456789", *cell) && !cell_is_missing(cell) && !looks_like_wkt(cell);
        if (is_text && column != scene->attributes.x_column && column != scene->attributes.y_column)
            return column;
    }
    return 0;
}

static void tell_of_text(const loader_t *loader) {
    const scene_t *scene = loader->scene;
    const table_t *table = &scene->attributes.table;
    notify(loader->context,
           "%s:%zu: the labels' text is taken from column %u, \"%.60s\"; --text names another", table->path,
           table->header_line, scene->attributes.text_column + 1,
           table_name(table, scene->attributes.text_column));
}

/* Such as OpenStreetMap's place, which is "town", beside name:en. */
static bool has_rival_text(const table_t *table, uint32_t column) {
    if (column == NO_COLUMN || column == table_find(table, "name|label")) return false;
    uint32_t rival = table_find_word(table, "name|label");
    return rival != NO_COLUMN && rival != column;
}

/* Only for a label that is to be measured, so that a table with sizes needs no text. */
static void guess_text(const loader_t *loader) {
    scene_t *scene = loader->scene;
    const table_t *table = &scene->attributes.table;
    scene->attributes.text_column = table_find(table, "cityname|townname|sitename|stationname|stopname");
    if (scene->attributes.text_column == NO_COLUMN)
        scene->attributes.text_column = table_find_word(table, "name|label|title");
    if (scene->attributes.text_column == NO_COLUMN) {
        uint32_t column = find_row_names(scene);
        lockstep_take_first(loader->options->lockstep, table->rows > 0, &column, sizeof column);
        scene->attributes.text_column = column;
    }
    if (scene->attributes.text_column != NO_COLUMN) tell_of_text(loader);
}

static void tell_of_idle_measure(const loader_t *loader) {
    const scene_t *scene = loader->scene;
    const scene_options_t *options = loader->options;
    if (isnan(options->measure) || !scene->sites) return;
    if (!isnan(options->label_width))
        notify(loader->context, "%s: --measure does nothing, since --label-size gives the labels their size",
               scene->path);
    else if (options->measure == 0 && !scene->texts.own_sizes)
        notify(
            loader->context,
            "%s: --measure=false does nothing without the columns width and height, so the text is measured",
            scene->path);
}

static void find_sizes(loader_t *loader) {
    scene_t *scene = loader->scene;
    const table_t *table = &scene->attributes.table;
    loader->width_column = table_find(table, loader->has_no_sizes ? "labelwidth" : "width|labelwidth");
    loader->height_column = table_find(table, loader->has_no_sizes ? "labelheight" : "height|labelheight");
    scene->texts.own_sizes = loader->width_column != NO_COLUMN && loader->height_column != NO_COLUMN &&
                             isnan(loader->options->label_width) && loader->options->measure != 1;
    if (!scene->texts.own_sizes) loader->width_column = loader->height_column = NO_COLUMN;
    if (scene->texts.own_sizes && scene->sites && scene->attributes.text_column != NO_COLUMN &&
        isnan(loader->options->measure) && table_find(table, "labelwidth") != loader->width_column)
        notify(loader->context,
               "%s:%zu: the labels' sizes are taken from \"%.60s\" and \"%.60s\"; with --measure, their text "
               "is measured instead",
               table->path, table->header_line, table_name(table, loader->width_column),
               table_name(table, loader->height_column));
}

/* KML has a column Name whether or not the names are in it. */
static void pass_over_empty_text(const loader_t *loader) {
    attributes_t *attributes = &loader->scene->attributes;
    if (attributes->text_column == NO_COLUMN) return;
    uint32_t namesake = find_namesake(&attributes->table, attributes->text_column);
    if (namesake == NO_COLUMN) return;
    bool has_text = false;
    for (uint32_t row = 0; !has_text && row < attributes->table.rows; row++)
        has_text = *table_cell(&attributes->table, row, attributes->text_column) != '\0';
    if (!holds_in_any_part(loader, has_text)) attributes->text_column = namesake;
}

/* A label from a sheet is what its cell shows, which for a number may differ from the value. */
static bool show_text(scene_t *scene, fault_t *fault) {
    table_t *table = &scene->attributes.table;
    uint32_t column = scene->attributes.text_column;
    if (!table->is_sheet || column == NO_COLUMN || !table_shows_other_text(table, column)) return true;
    scene->attributes.field_type[column] = FIELD_TEXT;
    return table_show_column(table, column, fault);
}

bool columns_find_labels(loader_t *loader) {
    scene_t *scene = loader->scene;
    const scene_options_t *options = loader->options;
    const table_t *table = &scene->attributes.table;
    fault_t *fault = loader->context->fault;
    scene->attributes.text_column = table_find(table, loader->text_names ? loader->text_names : TEXT_NAMES);
    if (scene->attributes.id_column == NO_COLUMN && !loader->id_is_key && !loader->has_no_ids)
        scene->attributes.id_column = table_find(table, "id");
    if (options->text &&
        !table_require(table, "--text", options->text, &scene->attributes.text_column, fault))
        return false;
    if (options->id && !loader->id_is_key &&
        !table_require(table, "--id", options->id, &scene->attributes.id_column, fault))
        return false;
    if (!options->text && !loader->text_names && scene->sites &&
        has_rival_text(table, scene->attributes.text_column))
        tell_of_text(loader);
    pass_over_empty_text(loader);
    find_sizes(loader);
    tell_of_idle_measure(loader);
    if (scene->attributes.text_column == NO_COLUMN && scene->sites && !scene->texts.own_sizes &&
        isnan(options->label_width))
        guess_text(loader);
    return show_text(scene, fault);
}
