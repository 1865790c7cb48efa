/* What GDAL's KML driver passes over: ExtendedData, times, addresses, placemarks without a place, and which
 * folder is within which.
 *
 * They are taken from GDAL's XML tree. The driver gets the file with each placemark's number written before
 * its description, which is how a feature finds its values again, and with a stand-in for a missing place. */
#pragma once

#include <cpl_minixml.h>
#include <ogr_api.h>

#include "modules/gis.h"

typedef struct {
    const char *name;
    int type; /* as in gis.h */
} kml_field_t;

typedef struct {
    CPLXMLNode *node;
    bool has_place;    /* else its geometry is a stand-in */
    bool is_in_folder; /* the one that is wanted, at any depth */
} kml_placemark_t;

/* Starts as {0}, which has no fields. All texts belong to the tree. */
typedef struct {
    CPLXMLNode *tree;
    char *numbered; /* the file for the driver; NULL if it gets the original */
    kml_placemark_t *placemarks;
    size_t placemark_count, placemark_room;
    kml_field_t *fields;
    const char **values; /* of one placemark, by field */
    int field_count;
    bool is_restated; /* some placemark has a stand-in, or another geometry than it had */
    bool has_folder;  /* of the name that is wanted */
    bool left_out;    /* there are such values, but the file cannot be taken apart safely */
} kml_data_t;

/* If the file is KML with any of these, points it to the numbered text. */
void kml_data_open(kml_data_t *data, gis_file_t *file);
void kml_data_close(kml_data_t *data);

/* Finds a feature's values, and takes the number off its description. */
kml_placemark_t kml_data_select(kml_data_t *data, OGRFeatureH feature);

/* The fields, and the cells of the selected feature. */
bool kml_data_read_fields(const kml_data_t *data, const gis_reader_t *reader);
bool kml_data_read_cells(const kml_data_t *data, const gis_reader_t *reader);
