/* How failure travels: a function returns false, having described the cause in a fault_t. One that can
 * only run out of memory takes no fault_t; the API reports an undescribed failure as that. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "placard.h"

/* Has the compiler check a function's format. To mingw-w64, `printf` means Microsoft's, which lacks %zu. */
#ifdef __MINGW_PRINTF_FORMAT
#define PRINTF_LIKE(text, arguments) __attribute__((format(__MINGW_PRINTF_FORMAT, text, arguments)))
#else
#define PRINTF_LIKE(text, arguments) __attribute__((format(printf, text, arguments)))
#endif

typedef struct {
    placard_status status;
    char message[1024];
} fault_t;

/* Keeps the first cause that it is given. */
PRINTF_LIKE(3, 4) void fault_set(fault_t *fault, placard_status status, const char *format, ...);

/* A macro, so that static analysis sees the false. */
#define FAIL(...) (fault_set(__VA_ARGS__), false)

/* For a statement that only an assertion needs. */
#ifdef NDEBUG
#define DEBUG_ONLY(statement) (void)0
#else
#define DEBUG_ONLY(statement) statement
#endif
