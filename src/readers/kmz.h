/* The KML in a KMZ archive. GDAL and QGIS write a file for each layer, and a main one that only has links to
 * those. */
#pragma once

#include "io/archive.h"
#include "readers/name_list.h"

/* Gives the `first` file, and all members that its NetworkLinks lead to, as one text. A link to anything but
 * a member is not followed. `left_out` gets the KML files that no link leads to. source_free follows, even
 * after a failure. */
bool kmz_unpack(archive_t *archive, size_t first, source_t *kml, size_t *followed_links,
                name_list_t *left_out, fault_t *fault);
