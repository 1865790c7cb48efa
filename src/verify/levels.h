/* The labels of a web map against each other, at every scale from that at which both are shown. */
#pragma once

#include "verify/verdict.h"

/* Returns false if memory runs out. */
bool inspect_levels(const inspection_t *inspection);
