/* What the gis module, which links GDAL, offers. Coordinates are in the order that GIS files have: east
 * before north. A function that fails leaves the cause in `error`, or leaves that empty if a callback
 * returned false. No input can make it open the network, or a file that is not part of that input. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { GIS_ERROR = 600, GIS_CODE = 64 };

typedef enum { SHAPE_POINT, SHAPE_LINE, SHAPE_SHELL, SHAPE_HOLE } shape_kind_t;

/* A field's type: one of these, or a code of the module's own that it gave when reading. */
enum { FIELD_TEXT = -1, FIELD_WHOLE = -2, FIELD_REAL = -3, FIELD_BOOLEAN = -4, FIELD_JSON = -5 };

/* Such a code has GDAL's type above its subtype. These are its types of numbers. */
enum { FIELD_CODE_SHIFT = 8, FIELD_CODE_INTEGER = 0, FIELD_CODE_REAL = 2, FIELD_CODE_INTEGER_64 = 12 };

/* The named type that holds the values of a type, which may be a code. */
static inline int field_plain_type(int type) {
    if (type < 0) return type;
    int code = type >> FIELD_CODE_SHIFT;
    if (code == FIELD_CODE_INTEGER || code == FIELD_CODE_INTEGER_64) return FIELD_WHOLE;
    return code == FIELD_CODE_REAL ? FIELD_REAL : FIELD_TEXT;
}

/* What a cell's text stands for. A literal is a number, a truth value, a list or an object, as JSON has it.
 */
typedef enum { CELL_NULL, CELL_TEXT, CELL_LITERAL } cell_kind_t;

typedef struct {
    const char *path;
    const char *extension; /* such as "gpx": with `bytes`, it stands for the file's */
    const char *bytes;     /* NULL to read the file itself; a NUL follows them */
    size_t size;
    const char
        *folder;      /* of KML: if it has one of this name, only what is within that is read; may be NULL */
    bool raw_text;    /* a Shapefile's text is wanted as it is stored, whatever encoding it declares */
    bool crs_is_link; /* and has been taken out of the bytes */
} gis_file_t;

/* What a layer is in its file, from the least to the most worth labelling. */
typedef enum {
    ROLE_EMPTY,
    ROLE_AUXILIARY,  /* styles, or the vertices of another layer's lines */
    ROLE_PLACEMENTS, /* placard's own */
    ROLE_TABLE,      /* it has no geometries */
    ROLE_SPARE,      /* named vertices of another layer's lines */
    ROLE_FEATURES
} layer_role_t;

enum { WITH_POINTS = 1, WITH_LINES = 2, WITH_AREAS = 4 };

/* One of the layers that a file offers. */
typedef struct {
    const char *name;
    layer_role_t role;
    unsigned shapes; /* a set of WITH_POINTS, WITH_LINES and WITH_AREAS */
    bool is_taken;   /* out */
} layer_offer_t;

/* The field that names each feature's layer, where several are taken. */
#define SOURCE_LAYER "source_layer"

/* The layers that are taken, as one. */
typedef struct {
    const char *crs; /* WKT, or NULL if the layer has none */
    const char *key; /* the name of its primary key, or "" */
    bool geographic, has_geometry;
    bool is_raw;      /* see raw_text */
    bool crs_is_link; /* which was not followed */
    bool lacks_data;  /* a KML file's ExtendedData could not be read */
    bool is_merged;   /* from layers that each have their own ids */
} gis_layer_t;

typedef struct {
    void *user;
    /* Marks at least one as taken. Folders are the parts of one layer. */
    bool (*choose)(void *user, layer_offer_t *offers, size_t count, bool are_folders);
    bool (*layer)(void *user, const gis_layer_t *layer);
    bool (*field)(void *user, const char *name, int type);
    /* NaN without a geometry. `derived` is set if the point stands for a line or an area. Its cells follow.
     */
    bool (*feature)(void *user, int64_t id, double x, double y, bool derived);
    bool (*cell)(void *user, const char *text, cell_kind_t kind);
    bool (*real)(void *user, double value);
    /* May be NULL. If not, it gets each line and area as WKB before its feature, which then has no point. */
    bool (*geometry)(void *user, const char *bytes, size_t size);
} gis_reader_t;

/* WKB; or with a size of 0, WKT, which may be "". */
typedef struct {
    size_t feature;
    const char *bytes;
    size_t size;
} gis_geometry_t;

typedef struct {
    const double *xy;
    size_t vertices;
} gis_path_t;

/* How shapes get onto the page. */
typedef struct {
    void *user;
    const char *input_crs; /* of the map's own features, and of any shapes that name none; may be NULL */
    const char *map_crs;   /* that the page shows; NULL if `to_page` takes the input's coordinates */
    bool round;            /* those are degrees, and `to_page` projects them around this meridian */
    double meridian;
    void (*to_page)(void *user, double *x, double *y);
    double x0, y0, x1, y1; /* on the page: shapes are cut off here. May be infinite */
    /* `feature` counts from 0 through the file. A shell's holes follow it. */
    bool (*shape)(void *user, size_t feature, shape_kind_t kind, const double *xy, size_t vertices);
    /* May be NULL. If not, every invalid area near the page is repaired, and it is told of each. */
    void (*repaired)(void *user, size_t feature);
    /* May be NULL. If it holds SIZE_MAX, it gets the first feature with a side that goes over half round the
     * globe. */
    size_t *first_jumper;
} gis_view_t;

typedef struct {
    void *user;
    const char *crs; /* may be NULL */
    size_t fields, features;
    const char *const *names;
    const int *types;
    const char *style; /* QGIS's, as XML; may be NULL */
    bool has_points;   /* in place of polygons: each has one corner */
    /* Gives a feature's cells as text or NULL, and the corners of its polygon, if it has any. */
    bool (*feature)(void *user, size_t index, const char *const **cells, gis_path_t *corners);
    void (*bytes)(void *user, const void *bytes, size_t size);
} gis_writer_t;

typedef struct {
    bool geographic;
    char code[GIS_CODE]; /* such as EPSG::2056; "" if it has none */
    /* What makes north up: exchange the two coordinates, and then turn these round. */
    bool swapped, x_reversed, y_reversed;
} gis_system_t;

typedef struct {
    const char *version;
    bool (*read_points)(const gis_file_t *file, const gis_reader_t *reader, char *error);
    /* Where a geometry in WKT or GeoJSON is labelled. Returns false if the text is none. */
    bool (*find_point)(const char *geometry, double *x, double *y);
    /* The geometries of every layer. */
    bool (*read_shapes)(const gis_file_t *file, const gis_view_t *view, char *error);
    /* The same for geometries in memory. A bad one's feature is left in `bad`. */
    bool (*parse_shapes)(const gis_geometry_t *geometries, size_t count, const gis_view_t *view, size_t *bad,
                         char *error);
    /* The visual centre of an area, which is a shell and its holes, and the radius of the largest circle in
     * it. */
    bool (*find_centre)(const gis_path_t *rings, size_t count, double tolerance, double centre[2],
                        double *radius);
    /* Joins lines where just two end in one place, and gives each line that results to `take`. */
    bool (*join_lines)(const gis_path_t *lines, size_t count, bool (*take)(void *user, gis_path_t line),
                       void *user);
    /* A whole GeoPackage, as bytes. */
    bool (*write_package)(const gis_writer_t *writer, char *error);
    /* Whether a GeoPackage that exists can take placard's layer and lose nothing else. With `alone`, it may
     * have no other layer. */
    bool (*check_package)(const char *path, bool alone, char *error);
    /* Adds or replaces placard's layer in such a GeoPackage, in one transaction. `bytes` is not called. */
    bool (*update_package)(const char *path, const gis_writer_t *writer, char *error);

    bool (*describe_system)(const char *crs, gis_system_t *system, char *error);
    /* NULL on failure. */
    void *(*open_transform)(const char *from, const char *to, char *error);
    /* Gives NaN for a point that has no image. */
    void (*transform)(void *transform, bool inverse, double *x, double *y);
    void (*close_transform)(void *transform);
} gis_module_t;
