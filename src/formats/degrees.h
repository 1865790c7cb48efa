/* What holds for a table's coordinates if they are longitude and latitude. */
#pragma once

#include "formats/loader.h"

/* Whether all sites lie within the range of degrees. */
bool degrees_are_possible(const scene_t *scene);

/* For plain coordinates: a notice, if they are likely to be degrees. */
void degrees_suggest(const loader_t *loader);

/* A point with letters such as N and E makes the map geographic. Fails if they show swapped columns. */
bool degrees_check_letters(const loader_t *loader, point_t p);

/* Gives south and west their sign where the header, or a column for each coordinate, names them. */
void degrees_apply_hemispheres(const loader_t *loader);

/* A few marks such as -999 leave their rows without coordinates. Anything else out of range is refused. */
bool degrees_check_range(const loader_t *loader, uint32_t across, uint32_t upward);
