/* The steps of scene_read, in their order. */
#pragma once

#include <math.h>

#include "io/table_number.h"
#include "scene/scene.h"

typedef struct {
    scene_t *map;
    problem_t *problem;
    const scene_options_t *options;
    fault_t *fault;
    const char *path;
    uint32_t width_column, height_column;
} scene_reader_t;

#define X_NAMES "x|easting|xcoord|xcoordinate|pointx|posx"
#define Y_NAMES "y|northing|ycoord|ycoordinate|pointy|posy"
#define LON_NAMES "lon|longitude|lng|long|decimallongitude"
#define LAT_NAMES "lat|latitude|decimallatitude"

static inline double given_or(double option, double otherwise) {
    return isnan(option) ? otherwise : option;
}

/* Reads any CSV file by the options' encoding and decimal mark. Its header has point or box columns. */
bool load_table(table_t *table, const char *path, const scene_options_t *options, fault_t *fault);
/* Finds x0, y0, x1 and y1, and says whether all are there. */
bool find_box_columns(const table_t *table, uint32_t columns[4]);
bool read_box(number_column_t numbers[4], uint32_t row, box_t *box, fault_t *fault);
/* By its compass name if `named`, or by its number from 1; else HIDDEN. */
position_t parse_position(const char *cell, uint32_t positions, bool named);
/* The attributes of a GIS file's layer. */
bool load_attributes(table_t *table, const char *path, const scene_options_t *options, fault_t *fault);
/* Loads the gis module for a file that is there and can be read; else NULL. */
const gis_module_t *load_gis_for(const char *path, fault_t *fault);
bool fail_with_gis_error(const char *path, const char *error, fault_t *fault);

/* Each fills the table, and `sites` in the input's coordinates or the boxes, and opens the problem. */
bool load_csv(scene_reader_t *loader);
bool load_layer(scene_reader_t *loader);
bool open_sites(scene_reader_t *loader); /* for both: a point for each row of the table */

bool load_label_sizes(scene_reader_t *loader);
bool load_earlier(scene_reader_t *loader);
bool load_page(scene_reader_t *loader);
bool load_obstacles(scene_reader_t *loader);
/* Sets `open` and `flaw` by the frame, the obstacles and the symbols. */
bool load_open_positions(scene_reader_t *loader);
/* Priorities, weights, pins and labels that must be shown. */
bool load_wishes(scene_reader_t *loader);

/* If an earlier run's scale and shift can be told from its placements and still hold all points, sets them.
 * The sites are projected but not yet scaled. */
void earlier_keep_view(scene_t *map);
