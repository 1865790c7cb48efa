/* What POSIX has for strings and standard C lacks. Case is that of ASCII, whatever the locale. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Whether two strings agree, apart from case, in up to `most` bytes. */
bool string_starts_alike(const char *first, const char *second, size_t most);

/* Whether two strings are the same, apart from case. */
bool string_is_alike(const char *first, const char *second);

/* The length of a string that has no terminator if it fills its `room`. */
size_t string_length_within(const char *string, size_t room);

/* From malloc; NULL if that fails. */
char *string_copy(const char *string);
