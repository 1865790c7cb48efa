/* solve, prove and check: each makes a result from an instance. The result starts empty. */
#pragma once

#include "run/host.h"
#include "run/result.h"

/* Collective. */
bool command_solve(host_t *host, instance_t *instance, result_t *result);
bool command_prove(host_t *host, instance_t *instance, result_t *result);

/* The result stays even if the labeling breaks the objective's rule. */
bool command_check(host_t *host, instance_t *instance, result_t *result, const char *path);
