/* The hemispheres and hours of a table's coordinates, where letters, other columns or the header tell of
 * them. Where a map is read in parts, each guess is made from the rows of all parts. */
#pragma once

#include "readers/loader.h"

/* A point with letters such as N and E makes the map geographic. Fails if they show swapped columns. */
bool angles_check_letters(const loader_t *loader, point_t p);

/* Gives south and west their sign where the header, or a column for each coordinate, names them. */
void angles_apply_hemispheres(const loader_t *loader);

/* A right ascension such as 06 45 08.9 is in hours. */
void angles_apply_hours(const loader_t *loader);
