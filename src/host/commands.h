/* prove and check: each makes a result from an instance. The result starts empty. */
#pragma once

#include "run/result.h"
#include "run/runtime.h"

/* Collective. */
bool command_prove(runtime_t *runtime, instance_t *instance, result_t *result);

/* The result stays even if the labeling breaks the objective's rule. */
bool command_check(runtime_t *runtime, instance_t *instance, result_t *result, const char *path);
