/* A problem that has geometry: the places, their labels' boxes on the page, and what users asked of them. */
#pragma once

#include "geometry/projection.h"
#include "io/sink.h"
#include "io/table.h"
#include "modules/text.h"

enum { MAX_TEXT = 4096 }; /* bytes of a label */

/* Numbers are NaN, and texts NULL, where the user gave none. */
typedef struct {
    const char *x, *y, *text, *id, *priority, *weight, *pin, *require; /* columns */
    const char *font, *font_size, *crs, *layer, *encoding;
    const char *obstacles; /* paths, each with a line end after it */
    const char *earlier;   /* placements to start from */
    decimal_t decimal;
    double width, height, label_width, label_height, positions, offset, padding, symbol_size;
    double fit, degrees; /* 0 or 1 */
    bool draws_unlabelled;
    int threads;
    placard_notice_fn *notice;
    void *notice_user;
} scene_options_t;

/* Why a point has no position at all. */
typedef enum { FLAW_NONE, FLAW_NO_COORDINATES, FLAW_NO_TEXT, FLAW_FRAME, FLAW_OBSTACLE } flaw_t;

typedef struct {
    double x, y;
} vertex_t;

typedef struct {
    size_t first, end; /* vertices; a ring ends with its first */
    shape_kind_t kind;
} shape_t;

#define SAME_PLACE 0.004 /* page units, on a fitted map */

/* What --start's placements say of a point. */
typedef struct {
    bool found;
    vertex_t place; /* NaN if not known */
    box_t box;      /* BOX_EMPTY if it was hidden */
    position_t position;
} earlier_t;

/* Starts as {0}, which has no geometry. Arrays are per point unless said otherwise, and NULL where they say
 * nothing. */
typedef struct {
    uint32_t points;
    candidates_t candidates;
    uint32_t *number, *point_at; /* see order.h */
    site_t *sites;               /* on the page; NaN without coordinates */
    mask_t *open;                /* positions within the frame, clear of obstacles, and as pinned */
    uint8_t *flaw;
    uint32_t *rank; /* higher comes first: by priority, and above all others if the label must be shown */
    uint32_t required_rank; /* the least rank of those, or UINT32_MAX */
    bool prioritised;
    float *font_size;

    table_t table;    /* a row for each point, or for each candidate */
    uint32_t *row_of; /* per candidate, if it has its own */
    uint32_t id_column, text_column, x_column, y_column;
    int64_t *feature_id; /* in place of an id column */
    int *field_type;     /* per column of a GIS layer */
    vertex_t *origin;    /* the input's coordinates, if the page's differ */
    char *crs;           /* of those; malloc'd */
    bool geographic;
    projection_t projection;

    bool framed, measured, draws_unlabelled;
    box_t frame;
    double symbol_size;
    char *font_name; /* malloc'd */

    shape_t *shapes; /* obstacles, on the page; this and the next are malloc'd */
    vertex_t *vertices;
    size_t shape_count, shape_room, vertex_count, vertex_room;

    earlier_t *earlier;
    box_t *vacated; /* boxes of earlier labels whose points are gone */
    uint32_t vacated_count;
    bool thinned; /* crowding has left points out of the conflict graph */
    pool_t pool;
} scene_t;

static inline bool scene_has_geometry(const scene_t *map) {
    return map->candidates.sites || map->candidates.boxes;
}

/* A map of `points` with no table, as the API makes from arrays. The caller sets `candidates`. */
void scene_open(scene_t *map, uint32_t points);
void scene_free(scene_t *map);

/* Reads a CSV or GIS file, and opens its problem, which has no links yet. scene_free follows, even after a
 * failure. */
bool scene_read(scene_t *map, problem_t *problem, const char *path, const scene_options_t *options,
                fault_t *fault);
bool path_is_gis(const char *path);

/* The point's row of the table: that of its candidate at `position`, or of its first if that is HIDDEN. */
static inline uint32_t scene_row(const scene_t *map, point_t point, position_t position) {
    return map->row_of ? map->row_of[map->candidates.first_box[point] + (position == HIDDEN ? 0 : position)]
                       : point;
}

/* From the id column; else the feature's id, or the point's number from 1. */
typedef struct {
    char digits[24];
} id_room_t;
const char *scene_id(const scene_t *map, point_t point, id_room_t *room);
const char *scene_text(const scene_t *map, point_t point);

static inline mask_t map_open_positions(const scene_t *map, const problem_t *problem, point_t point) {
    return map->open ? map->open[point] : mask_below(graph_positions(&problem->graph, point));
}

static inline uint32_t map_rank(const scene_t *map, point_t point) {
    return map->rank ? map->rank[point] : 0;
}

__attribute__((format(printf, 2, 3))) void map_notice(const scene_options_t *options, const char *format,
                                                      ...);
