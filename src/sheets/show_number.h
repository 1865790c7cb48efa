/* A number in a format's places for digits: fixed, scientific or as a fraction. The decimal mark is a point,
 * and a comma stands between thousands, since a workbook does not say which its author saw. */
#pragma once

#include "sheets/format_code.h"

/* `value` is finite. */
void show_number(buffer_t *shown, const format_section_t *section, double value);

/* As the format General has it, with up to 15 digits. */
void show_general(buffer_t *shown, double value);
