/* --zoom: solving and checking the labels of a web map. */
#pragma once

#include "run/result.h"
#include "run/runtime.h"

/* As in commands.h, for a scene that has levels. The solve is collective. */
bool zoom_solve(runtime_t *runtime, instance_t *instance, result_t *result);
bool zoom_check(runtime_t *runtime, instance_t *instance, result_t *result, const char *path);
