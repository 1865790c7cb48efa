/* What the gis module, which links GDAL, offers. Coordinates are always east, then north. A function that
 * fails leaves the cause in `error`, or leaves that empty if a callback returned false. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { GIS_ERROR = 600 };

typedef enum { SHAPE_POINT, SHAPE_LINE, SHAPE_SHELL, SHAPE_HOLE } shape_kind_t;

/* A field's type: one of these three, or a code of the module's own that it gave when reading. */
enum { FIELD_TEXT = -1, FIELD_WHOLE = -2, FIELD_REAL = -3 };

typedef struct {
    void *user;
    /* `crs` is WKT, or NULL if the layer has none. A geographic layer is in degrees. */
    bool (*layer)(void *user, const char *crs, bool geographic);
    bool (*field)(void *user, const char *name, int type);
    /* NaN without a geometry. `derived` is set if the point stands for a line or an area. Its cells follow.
     */
    bool (*feature)(void *user, int64_t id, double x, double y, bool derived);
    bool (*text)(void *user, const char *text);
    bool (*real)(void *user, double value);
} gis_reader_t;

typedef bool gis_shape_fn(void *user, shape_kind_t kind, const double *xy, size_t vertices);

typedef struct {
    void *user;
    const char *driver, *crs; /* `crs` may be NULL */
    size_t fields, features;
    const char *const *names;
    const int *types;
    /* Gives a feature's cells as text, and the corners of its polygon; `*corners` is NULL without one. */
    bool (*feature)(void *user, size_t index, const char *const **cells, const double **corners);
    void (*bytes)(void *user, const void *bytes, size_t size);
} gis_writer_t;

typedef struct {
    const char *version;
    bool (*read_points)(const char *path, const char *layer, const gis_reader_t *reader, char *error);
    /* All layers' geometries, in `crs` where both that and the layer's are known. */
    bool (*read_shapes)(const char *path, const char *crs, gis_shape_fn *shape, void *user, char *error);
    /* A whole file, as bytes. */
    bool (*write)(const gis_writer_t *writer, char *error);
    /* Whether a GeoPackage that exists can take placard's layer and lose nothing else. With `alone`, it may
     * have no other layer. */
    bool (*check_package)(const char *path, bool alone, char *error);
    /* Adds or replaces placard's layer in such a GeoPackage, in one transaction. `bytes` is not called. */
    bool (*update_package)(const char *path, const gis_writer_t *writer, char *error);
    /* NULL on failure. */
    void *(*open_transform)(const char *from, const char *to, char *error);
    /* Gives NaN for a point that has no image. */
    void (*transform)(void *transform, bool inverse, double *x, double *y);
    void (*close_transform)(void *transform);
} gis_module_t;
