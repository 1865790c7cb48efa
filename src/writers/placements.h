/* Placements: a row for each point, with its label's box or the reason that it has none, and the input's own
 * columns. */
#pragma once

#include "base/real.h"
#include "explain/explain.h"
#include "io/sink.h"

enum {
    FIELD_ID,
    FIELD_PLACED,
    FIELD_X0,
    FIELD_Y0,
    FIELD_X1,
    FIELD_Y1,
    FIELD_POSITION,
    FIELD_REASON,
    FIELD_BLOCKED_BY,
    FIELD_PAGE_X,
    FIELD_PAGE_Y,
    FIELD_POINT_X,
    FIELD_POINT_Y,
    OWN_FIELDS
};

/* These follow the input's columns, each only where it applies. */
typedef enum {
    EXTRA_LEADER_X,
    EXTRA_LEADER_Y,
    EXTRA_LAYER,
    EXTRA_ANGLE,
    EXTRA_STACKED_TEXT,
    EXTRA_MINZOOM,
    EXTRA_ANCHOR,
    EXTRA_OUTLINE,
    EXTRA_FIELDS
} extra_t;

/* Fields that only a GeoPackage has, for its QGIS style. No column of the input keeps such a name. */
#define BENT_TEXT_NAME "qgis_bent_text"
#define BENT_SCALE_NAME "qgis_bent_scale"

/* A scene with a table: the scene itself, or one of its labelled layers. */
typedef struct {
    const scene_t *scene; /* NULL for a layer that is only drawn */
    uint32_t *field;      /* per column, or NO_COLUMN */
} placement_source_t;

typedef struct {
    const scene_t *scene;
    const placed_t *placed;
    int threads;
    explainer_t explainer;

    uint32_t fields, own_fields; /* the first are placard's, the rest the input's */
    uint32_t first_extra;        /* from here on they are placard's again */
    const char **names, **cells;
    uint32_t extra[EXTRA_FIELDS]; /* the field of each, or NO_COLUMN */
    placement_source_t *sources;  /* columns of one name share a field */
    uint32_t source_count;
    char numbers[OWN_FIELDS][REAL_TEXT], extra_numbers[EXTRA_FIELDS][REAL_TEXT];
    id_room_t id;
    char outline[2 * RIBBON_CORNERS * REAL_TEXT];
    pool_t pool;
} placements_t;

/* placements_close follows, even after a failure. */
bool placements_open(placements_t *placements, const labelled_t *labelled, int threads);
void placements_close(placements_t *placements);

/* For another thread: the same rows, with room of its own for one. placements_close follows. */
bool placements_borrow(placements_t *own, const placements_t *placements);

static inline const placement_source_t *placements_source(const placements_t *placements, point_t point) {
    const scene_t *scene = placements->scene;
    return placements->sources +
           (scene->stack.feature_parts ? scene->stack.feature_parts[point].layer - scene->stack.layers : 0);
}

/* Sets `cells` to a point's row. */
bool placements_load(placements_t *placements, point_t point);

bool placements_write_csv(placements_t *placements, bool header, sink_t *sink);

/* Each label's outline is a polygon in the input's coordinates, and a web map has its points in degrees; a
 * hidden label has no geometry. */
bool placements_write_geojson(placements_t *placements, sink_t *sink, fault_t *fault);

/* Likewise into the sink, or without one into the GeoPackage at `path`. */
bool placements_write_package(placements_t *placements, const char *path, sink_t *sink, fault_t *fault);

/* The shown labels of a web map, as vector tiles. */
bool placements_write_tiles(placements_t *placements, sink_t *sink, fault_t *fault);

/* A GeoPackage that exists is not replaced as a file: it gets placard's layer, and keeps all else.
 * package_check fails if writing to this path could lose anything but that layer. */
bool package_check(const char *path, fault_t *fault);
bool package_is_updated(const char *path);
/* Tiles replace their file, so this fails if that holds anything but placard's tiles. */
bool tiles_check(const char *path, fault_t *fault);

/* A map's sites as a points CSV. */
void sites_write_csv(const scene_t *scene, sink_t *sink);
