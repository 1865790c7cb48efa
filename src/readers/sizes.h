/* The size of each label: from its columns, from --label-size, or from its text. */
#pragma once

#include "readers/loader.h"

/* A point that has a flaw keeps it. */
bool load_label_sizes(loader_t *loader);
