/* The arcs of TopoJSON, and the geometries that are made of them. */
#pragma once

#include <jansson.h>

#include "base/fault.h"

typedef struct {
    const json_t *arcs;
    bool is_quantised; /* its positions are steps on a grid, and an arc has the differences between them */
    double scale[2], translate[2];
    const char *flaw; /* of the last geometry that could not be made; NULL if memory ran out */
} topology_t;

bool topology_open(topology_t *topology, const json_t *root, const char *path, fault_t *fault);

/* The vertices that the file stores in its arcs, and those that a geometry takes from them. */
size_t topology_stored_vertices(const topology_t *topology);
size_t topology_used_vertices(const topology_t *topology, const json_t *geometry);

/* The geometry as GeoJSON has it, or NULL. */
json_t *topology_geometry(topology_t *topology, const json_t *geometry);
