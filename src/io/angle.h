/* Degrees, minutes and seconds as people write them: 47°22'40"N, N 47 22.5, -8:32:28, 47d22m40s, 47-22-40N,
 * 6h45m09s. */
#pragma once

#include <stdbool.h>

/* `hemisphere` gets N, S, E, W or NUL. South and west are negative, and an hour is 15 degrees. */
bool angle_parse(const char *text, double *degrees, char *hemisphere);
