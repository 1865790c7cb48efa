/* Random maps. */
#pragma once

#include "geometry/box.h"

/* Points at random on a page, all with labels of one size. As in the papers they lie on a grid of whole
 * units; for labels under five units, on a grid finer by powers of ten. */
void sites_generate(site_t *sites, uint32_t count, double page_width, double page_height, double label_width,
                    double label_height, uint64_t seed);
