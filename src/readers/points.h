/* A table's points: from two columns of numbers or angles, or from one of WKT. */
#pragma once

#include "readers/loader.h"

static inline bool open_sites(const loader_t *loader, size_t points) {
    uint32_t positions = (uint32_t)given_or(loader->options->positions, 8);
    return scene_open_sites(loader->scene, points, positions, loader->context->fault);
}

/* Fills the sites from the table's coordinates or WKT. */
bool load_points(loader_t *loader);
