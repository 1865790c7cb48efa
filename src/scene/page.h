/* Where a scene's coordinates come from, and the page that they are projected onto. */
#pragma once

#include "geometry/projection.h"

typedef struct {
    vertex_t *origin; /* per point: its coordinates in the input; NULL if they are those on the page */
    char *crs;        /* of those; malloc'd, or NULL */
    bool geographic;  /* they are longitude and latitude */
    bool apart;       /* they are in no columns of their own */
} coordinates_t;

typedef uint8_t level_t; /* of zoom */
enum { LAST_LEVEL = 22 };

/* The levels of a web map: see web_map.h. */
typedef struct {
    bool on;
    level_t first, last;
} zoom_t;

typedef struct {
    bool framed;
    box_t frame;
    projection_t projection;
    char *crs; /* that the page shows, if the user named one; malloc'd */
    zoom_t zoom;
} page_t;
