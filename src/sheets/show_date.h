/* A number of days as a date, a time or a duration. Months and weekdays have their English names. */
#pragma once

#include "sheets/format_code.h"

/* Days count from the start of 1900, or of 1904. Returns false, and adds nothing, for a number that is no
 * date. */
bool show_date(buffer_t *shown, const format_section_t *section, double days, bool from_1904);
