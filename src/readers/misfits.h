/* Rows whose coordinates are no use. */
#pragma once

#include "readers/loader.h"

typedef struct {
    uint32_t count, usable;
    fault_t first;
} misfits_t;

/* Tells of the first, or fails with it if they are the most. */
bool judge_misfits(const loader_t *loader, misfits_t *misfits);
