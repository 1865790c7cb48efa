/* The columns that constrain labels: weights, priorities, requirements and pins. */
#pragma once

#include "readers/loader.h"

/* Weights, priorities, requirements and pins, from the columns that the options name. */
bool load_constraints(loader_t *loader);
