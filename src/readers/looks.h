/* What a table says of each label beyond its size: its symbol, its wrapped text, and who shares its name. */
#pragma once

#include "readers/loader.h"

bool load_looks(loader_t *loader);
