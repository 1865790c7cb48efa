/* The text of GPX and KML, put as GDAL's drivers need it. */
#pragma once

#include "io/source.h"

/* Makes it UTF-8: from `encoding` if that is not NULL, else from UTF-16 or from what it declares. */
bool markup_decode(source_t *source, const char *encoding, fault_t *fault);

/* In KML, people write "7.4, 46.9" for a point, and GDAL would take that for two at latitude 0. */
void markup_close_up_coordinates(source_t *source);
