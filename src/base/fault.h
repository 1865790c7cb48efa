/* How failure travels: a function returns false, having described the cause in a fault_t. One that can
 * only run out of memory takes no fault_t; the API reports an undescribed failure as that. */
#pragma once

#include <stdbool.h>

#include "placard.h"

typedef struct {
    placard_status status;
    char message[1024];
} fault_t;

/* Keeps the first cause that it is given. */
__attribute__((format(printf, 3, 4))) void fault_set(fault_t *fault, placard_status status,
                                                     const char *format, ...);

/* A macro, so that static analysis sees the false. */
#define FAIL(...) (fault_set(__VA_ARGS__), false)

/* For a statement that only an assertion needs. */
#ifdef NDEBUG
#define DEBUG_ONLY(statement) (void)0
#else
#define DEBUG_ONLY(statement) statement
#endif
