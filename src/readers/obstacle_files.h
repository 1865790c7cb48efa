/* --obstacles: shapes from GIS files, and points, boxes or WKT from tables. */
#pragma once

#include "readers/loader.h"

bool load_obstacles(loader_t *loader);
