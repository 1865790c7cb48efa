/* At the first levels a label reaches across whole tiles, and no tile can move it in a sweep. Such labels are
 * few. So as soon as the first fill has placed them, rank 0 searches them as a map of their own: the
 * *summit*. Every function here is collective. */
#pragma once

#include "mosaic/mosaic.h"

/* Whether it is time for that, once this level is filled. */
bool summit_is_reached(const mosaic_t *mosaic, level_t level);

typedef bool summit_search_fn(const mosaic_t *summit, const void *user);

/* Replaces all labels that are shown by those that `search` makes of them, unless they are too many. */
bool summit_improve(const mosaic_t *mosaic, summit_search_fn *search, const void *user);
