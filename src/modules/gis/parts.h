/* What the files of the gis module share. */
#pragma once

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <math.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "modules/gis.h"

/* Between these two, GDAL is quiet on this thread, and shut off from the network. */
typedef struct {
    char *error;
    bool fetch_refused;
    char memory_file[96]; /* "" without one */
    GDALDatasetH dataset; /* closed at the end */
} call_t;

void call_begin(call_t *call, char *error);
bool call_end(call_t *call, bool ok);

/* Both put GDAL's last message after their own. The first returns false. */
bool call_fail(const call_t *call, const char *what);
bool call_has_failed(const call_t *call);

/* Each sets the call's dataset. */
bool call_open(call_t *call, const gis_file_t *file);
bool call_open_package(call_t *call, const char *path, unsigned access);
bool call_has_driver(const call_t *call, const char *name);

OGRSpatialReferenceH crs_parse(const call_t *call, const char *text);
OGRSpatialReferenceH crs_of(OGRLayerH layer); /* borrowed, or NULL */

/* Whether parsing this coordinate system would open a file or an address. */
bool crs_text_refers_to_file(const char *text);
/* Fails if that holds for a system in the file that GDAL knows by this name. */
bool crs_of_file_is_closed(const call_t *call, const char *name);

/* `access` is GDAL_OF_READONLY or GDAL_OF_UPDATE. NULL if the file is no SQLite database. */
GDALDatasetH database_open(const char *name, unsigned access);
/* Whether the query gives a row, or fails. */
bool database_finds_any(GDALDatasetH database, const char *query);

OGRGeometryH geometry_parse(const char *text);

/* Whether a geometry in degrees has a side of over half a turn. */
bool date_line_is_jumped(OGRGeometryH geometry);
/* If the call's format means such sides to go the short way, lets the longitudes run on past 180, and returns
 * true. Accepts NULL. */
bool date_line_cross(const call_t *call, OGRGeometryH geometry);

/* A geometry's way onto the page, for one coordinate system. */
typedef struct {
    const gis_view_t *view;
    OGRGeomTransformerH to_globe;        /* NULL if it is there, or need not go */
    OGRCoordinateTransformationH to_map; /* from the globe; may be NULL */
    OGRGeometryH visible;                /* on the globe; NULL if it does not go by that */
    double meridian;
    bool is_flat; /* its own coordinates are not degrees */
} passage_t;

/* passage_close follows, even after a failure. passage_send destroys the geometry. */
bool passage_open(passage_t *passage, const call_t *call, OGRSpatialReferenceH own, const gis_view_t *view);
bool passage_send(const passage_t *passage, size_t feature, OGRGeometryH geometry);
void passage_close(passage_t *passage);
void passage_project(const passage_t *passage, double *x, double *y);

/* The part of the globe that the page shows without a tear, within half a turn of the meridian. */
OGRGeometryH visible_globe(const passage_t *passage);
OGRGeometryH geometry_box(double x0, double y0, double x1, double y1);

/* `type` is as in gis.h. */
bool field_create(OGRLayerH layer, const char *name, int type);

/* Closes the call's dataset, which is in its memory file, and gives that to the writer. */
bool call_hand_over(call_t *call, const gis_writer_t *writer);

/* Replaces the QGIS style of placard's layer, or with NULL removes it. */
#define OWN_LAYER "labels"
#define OWN_GEOMETRY "label_box"
#define OWN_STYLE "placard"
#define STYLE_TABLE "layer_styles"
bool styles_replace(const call_t *call, const char *style);

/* The members of gis_module_t. */
bool gis_read_points(const gis_file_t *file, const gis_reader_t *reader, char *error);
bool gis_find_point(const char *geometry, double *x, double *y);
bool gis_read_shapes(const gis_file_t *file, const gis_view_t *view, char *error);
bool gis_parse_shapes(const gis_geometry_t *geometries, size_t count, const gis_view_t *view, size_t *bad,
                      char *error);
bool gis_find_centre(const gis_path_t *rings, size_t count, double tolerance, double centre[2],
                     double *radius);
bool gis_join_lines(const gis_path_t *lines, size_t count, bool (*take)(void *user, gis_path_t line),
                    void *user);
bool gis_write_package(const gis_writer_t *writer, char *error);
bool gis_check_package(const char *path, bool alone, char *error);
bool gis_update_package(const char *path, const gis_writer_t *writer, char *error);
bool gis_describe_system(const char *crs, gis_system_t *system, char *error);
void *gis_open_transform(const char *from, const char *to, char *error);
void gis_transform(void *transform, bool inverse, double *x, double *y);
void gis_close_transform(void *transform);
