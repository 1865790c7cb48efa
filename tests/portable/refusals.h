/* What the core, built alone, must refuse. */
#pragma once

#include <stdbool.h>

#include "arrays.h"

/* Whether each call and option that needs the host fails as PLACARD_UNAVAILABLE, says so, and leaves a handle
 * that works. Tells of any other on stderr. */
bool host_is_refused(const arrays_t *arrays);
