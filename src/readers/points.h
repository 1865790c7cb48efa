/* A table's points: from two columns of numbers or angles, or from one of WKT. */
#pragma once

#include "readers/loader.h"

static inline bool open_sites(const loader_t *loader, size_t points) {
    positions_t positions = positions_or_first(loader->options->positions, NAMED_POSITIONS);
    return scene_open_sites(loader->scene, points, positions, loader->context->fault);
}

/* Fills the sites from the table's coordinates or WKT. */
bool load_points(loader_t *loader);
