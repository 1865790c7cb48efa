/* What a cell of an .xlsx file shows. The file has only the value and the code of its format. */
#pragma once

#include <stdint.h>

#include "io/buffer.h"

/* The code of a format that a file knows only by its number. Dates whose form depends on the reader's country
 * are in that of ISO 8601. */
const char *cell_format_built_in(uint64_t number);

/* Adds what a finite number shows. Returns whether that is a date, a time or a duration. */
bool cell_format_number(buffer_t *shown, const char *code, double value, bool from_1904);

/* Adds what a text shows. Returns false, and adds nothing, if that is the text itself. */
bool cell_format_text(buffer_t *shown, const char *code, const char *text);
