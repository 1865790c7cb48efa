/* The steps of scene_read. */
#pragma once

#include "base/context.h"
#include "io/table_number.h"
#include "readers/geometries.h"
#include "readers/input.h"
#include "scene/options.h"
#include "scene/scene.h"

typedef struct {
    scene_t *scene;
    const scene_options_t *options;
    const context_t *context;
    uint32_t width_column, height_column;
    bool id_is_key; /* --id names a layer's primary key */
    /* For a layer of a layered scene, else NULL. */
    geometries_t *geometries;
    const char *layer_name;
} loader_t;

static inline loader_t loader_for(scene_t *scene, const scene_options_t *options, const context_t *context) {
    return (loader_t){.scene = scene,
                      .options = options,
                      .context = context,
                      .width_column = NO_COLUMN,
                      .height_column = NO_COLUMN};
}

#define X_NAMES "x|easting|xcoord|xcoordinate|pointx|posx"
#define Y_NAMES "y|northing|ycoord|ycoordinate|pointy|posy"
#define LON_NAMES "lon|longitude|lng|long|decimallongitude|intptlong|intptlon"
#define LAT_NAMES "lat|latitude|decimallatitude|intptlat"

/* Parses any CSV file by the options' encoding and decimal mark. Its header has point or box columns. */
bool load_table(table_t *table, source_t *source, const scene_options_t *options, const context_t *context);

/* Whether its names are a header, and not a title or a first row. */
bool table_starts_with_header(const table_t *table, const scene_options_t *options);

/* A table's columns of coordinates, by the options or by their names. Returns false if it has none. `guessed`
 * is set if the names are not quite the usual ones. */
bool columns_of_points(const table_t *table, const scene_options_t *options, uint32_t columns[2],
                       bool *guessed);
/* That of geometries in WKT, by its name or its first cell; or NO_COLUMN. */
uint32_t column_of_shapes(const table_t *table);
/* Each sets the scene's columns, and tells of what it guessed. */
bool columns_find_points(loader_t *loader);
bool columns_find_labels(loader_t *loader);

/* A number or an angle. A blank cell gives NaN. If it fails, `unusable` tells whether the cell is neither. */
bool read_coordinate(number_column_t *numbers, uint32_t row, double *value, fault_t *fault);
/* A point's number in another column. A mark for a missing value counts as blank; so does any cell that is no
 * number where the point has no coordinates, as in a row of units. */
bool read_attribute(const loader_t *loader, number_column_t *numbers, point_t point, double *value);
/* After a column has been read. */
void tell_of_thousands(const loader_t *loader, const number_column_t *numbers);

/* Rows whose coordinates are no use. */
typedef struct {
    uint32_t count, usable;
    fault_t first;
} misfits_t;

/* Tells of the first, or fails with it if they are the most. */
bool judge_misfits(const loader_t *loader, const misfits_t *misfits);

/* Fills the sites from the table's coordinates or WKT. */
bool load_points(loader_t *loader);

/* Finds x0, y0, x1 and y1, and says whether all are there. */
bool find_box_columns(const table_t *table, uint32_t columns[4]);
bool read_box(number_column_t numbers[4], uint32_t row, box_t *box, fault_t *fault);
/* The attributes of a layer, without a look at its geometries. */
bool load_attributes(table_t *table, input_t *input, bool *has_geometry, fault_t *fault);
/* The rows of placements in any format. table_free follows, even after a failure. */
bool load_placements(table_t *table, const char *path, const context_t *context);
/* Loads the gis module for this file's sake; else NULL. */
const gis_module_t *load_gis_for(const char *path, fault_t *fault);
void tell_of_derived(const loader_t *loader, uint32_t features);
void tell_of_jump(const context_t *context, const char *path, size_t line);
bool fail_with_gis_error(const char *path, const char *error, fault_t *fault);

/* Each fills the table, and either the sites, in the input's coordinates, or the boxes. */
bool load_csv(loader_t *loader, source_t *source);
bool load_layer(loader_t *loader, input_t *input);
bool load_sheet_as_text(loader_t *loader, input_t *input);

static inline bool open_sites(const loader_t *loader, size_t points) {
    uint32_t positions = (uint32_t)given_or(loader->options->positions, 8);
    return scene_open_sites(loader->scene, points, positions, loader->context->fault);
}

/* Reads a table with `load_csv`, and a GIS layer with `load_layer`. */
bool load_features(loader_t *loader, input_t *input);

/* A point that has a flaw keeps it. */
bool load_label_sizes(loader_t *loader);
void tell_of_flaws(const loader_t *loader);

/* For features that have their sizes: sorts them and lays them out, with the next two steps. */
bool load_page(loader_t *loader);
bool load_earlier(loader_t *loader);
bool load_obstacles(loader_t *loader);

bool load_looks(loader_t *loader);

/* Weights, priorities, requirements and pins, from the columns that the options name. */
bool load_constraints(loader_t *loader);
