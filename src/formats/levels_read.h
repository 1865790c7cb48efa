/* The stored placements of a web map. */
#pragma once

#include "zoom/planet.h"

/* Gives the planet's labels their levels and positions. The table then has a row for each point. table_free
 * follows, even after a failure. */
bool levels_read(planet_t *planet, const scene_t *scene, const char *path, table_t *table,
                 const context_t *context);
