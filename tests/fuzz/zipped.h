/* A fuzzer's bytes as the members of a zip archive, so that its changes get past the checksums. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* NUL bytes part the members. They get these names in turn, of which the last is followed by NULL. */
void write_zipped(FILE *file, const char *const *names, const uint8_t *bytes, size_t size);
