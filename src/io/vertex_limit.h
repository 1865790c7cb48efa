/* TopoJSON and OpenStreetMap store a border once, however many shapes have it. So a small file can stand for
 * vast shapes. */
#pragma once

#include <stddef.h>

#include "base/fault.h"

/* Refuses shapes that have `needed` vertices in all, if that is too many for those `stored`, or for memory as
 * JSON. */
bool vertex_limit_check(const char *path, size_t needed, size_t stored, fault_t *fault);
