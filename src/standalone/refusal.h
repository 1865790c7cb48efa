/* How the core, built alone, answers a call or an option that needs the host. */
#pragma once

#include "base/fault.h"

/* Fails with PLACARD_UNAVAILABLE. `need` is the subject of the message, and `advice` tells what to do. */
bool refuse_without_host(fault_t *fault, const char *need, const char *advice);

#define ADVICE_FULL_BUILD "use a build with PLACARD_HOST=ON"
