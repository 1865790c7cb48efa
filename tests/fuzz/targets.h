/* Feeds bytes to one of placard's parsers through the public API, and goes on to solve and write what it
 * accepts. Returns the first status that is not PLACARD_OK. Aborts on one that bad input should never give.
 */
#pragma once

#include "placard.h"

placard_status fuzz_parser(const char *parser, const uint8_t *bytes, size_t size);
