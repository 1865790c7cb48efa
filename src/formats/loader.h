/* The steps of scene_read. */
#pragma once

#include "base/context.h"
#include "io/table_number.h"
#include "scene/options.h"
#include "scene/scene.h"

typedef struct {
    scene_t *scene;
    const scene_options_t *options;
    const context_t *context;
    uint32_t width_column, height_column;
} loader_t;

#define X_NAMES "x|easting|xcoord|xcoordinate|pointx|posx"
#define Y_NAMES "y|northing|ycoord|ycoordinate|pointy|posy"
#define LON_NAMES "lon|longitude|lng|long|decimallongitude"
#define LAT_NAMES "lat|latitude|decimallatitude"

/* Reads any CSV file by the options' encoding and decimal mark. Its header has point or box columns. */
bool load_table(table_t *table, const char *path, const scene_options_t *options, const context_t *context);
/* Finds x0, y0, x1 and y1, and says whether all are there. */
bool find_box_columns(const table_t *table, uint32_t columns[4]);
bool read_box(number_column_t numbers[4], uint32_t row, box_t *box, fault_t *fault);
/* The attributes of a GIS file's layer. */
bool load_attributes(table_t *table, const char *path, fault_t *fault);
/* Loads the gis module for a file that is there and can be read; else NULL. */
const gis_module_t *load_gis_for(const char *path, fault_t *fault);
bool fail_with_gis_error(const char *path, const char *error, fault_t *fault);

/* Each fills the table, and either the sites, in the input's coordinates, or the boxes. */
bool load_csv(loader_t *loader, source_t *source);
bool load_layer(loader_t *loader);

static inline bool open_sites(const loader_t *loader, size_t points) {
    uint32_t positions = (uint32_t)given_or(loader->options->positions, 8);
    return scene_open_sites(loader->scene, points, positions, loader->context->fault);
}

bool load_label_sizes(loader_t *loader);

/* For features that have their sizes: sorts them and lays them out, with the next two steps. */
bool load_page(loader_t *loader);
bool load_earlier(loader_t *loader);
bool load_obstacles(loader_t *loader);

/* Weights, priorities, requirements and pins, from the columns that the options name. */
bool load_constraints(loader_t *loader);
