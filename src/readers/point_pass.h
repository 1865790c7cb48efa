/* A pass over a scene's points that reads most of them on all threads, and yet fails at the first in the
 * input that is at fault. */
#pragma once

#include "readers/loader.h"

typedef bool point_reader_fn(void *reader, point_t point);

/* `quickly` is called for each point, from any thread, and returns false to leave it to `carefully`. That is
 * called in the order of the input, and returns false if it fails. All parts of a map fail together. */
bool read_each_point(const loader_t *loader, point_reader_fn *quickly, point_reader_fn *carefully,
                     void *reader);
