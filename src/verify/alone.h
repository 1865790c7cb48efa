/* Each label by itself: its size, the frame, and whether it stands by its feature. */
#pragma once

#include "verify/verdict.h"

void inspect_alone(const inspection_t *inspection);
