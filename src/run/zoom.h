/* --zoom: solving and checking the labels of a web map. */
#pragma once

#include "run/host.h"
#include "run/result.h"

/* As in commands.h, for a scene that has levels. The solve is collective. */
bool zoom_solve(host_t *host, instance_t *instance, result_t *result);
bool zoom_check(host_t *host, instance_t *instance, result_t *result, const char *path);
