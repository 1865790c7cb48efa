/* The arcs of TopoJSON, and the geometries that are made of them. */
#pragma once

#include <jansson.h>

#include "base/fault.h"

typedef struct {
    const json_t *arcs;
    bool is_quantised; /* its positions are steps on a grid, and an arc has the differences between them */
    double scale[2], translate[2];
    const char *flaw; /* of the last geometry that could not be made; NULL if memory ran out */
} arc_set_t;

bool arc_set_open(arc_set_t *arc_set, const json_t *root, const char *path, fault_t *fault);

/* The vertices that the file stores in its arcs, and those that a geometry takes from them. */
size_t arc_set_stored_vertices(const arc_set_t *arc_set);
size_t arc_set_used_vertices(const arc_set_t *arc_set, const json_t *geometry);

/* The geometry as GeoJSON has it, or NULL. */
json_t *arc_set_geometry(arc_set_t *arc_set, const json_t *geometry);
