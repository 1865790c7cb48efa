/* Which column is what. A usual name is taken in silence; any other guess gets a notice. */
#pragma once

#include "readers/loader.h"

#define X_NAMES "x|easting|xcoord|xcoordinate|pointx|posx"
#define Y_NAMES "y|northing|ycoord|ycoordinate|pointy|posy"
#define LON_NAMES "lon|longitude|lng|long|decimallongitude|intptlong|intptlon"
#define LAT_NAMES "lat|latitude|decimallatitude|intptlat"

/* A table's columns of coordinates, by the options or by their names. Returns false if it has none. `guessed`
 * is set if the names are not quite the usual ones. */
bool columns_of_points(const table_t *table, const scene_options_t *options, uint32_t columns[2],
                       bool *guessed);
/* That of geometries in WKT, by its name or its first cell; or NO_COLUMN. */
uint32_t column_of_shapes(const table_t *table);
/* Each sets the scene's columns, and tells of what it guessed. */
bool columns_find_points(loader_t *loader);
bool columns_find_labels(loader_t *loader);

/* Finds x0, y0, x1 and y1, and says whether all are there. */
bool find_box_columns(const table_t *table, uint32_t columns[4]);
