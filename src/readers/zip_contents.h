/* What a zip archive is, by the names of its members. */
#pragma once

#include "io/source.h"
#include "readers/name_list.h"

typedef enum {
    ZIP_NOTHING,
    ZIP_OF_XLSX,
    ZIP_OF_ODS,
    ZIP_OF_SHAPEFILE,
    ZIP_OF_KML,
    ZIP_OF_FEED
} zip_content_t;

/* For KML and for a GTFS feed, the source becomes the member that is to be read. `left_out` gets the names of
 * other members that could have been read. */
bool zip_contents_find(source_t *source, zip_content_t *content, name_list_t *left_out, fault_t *fault);
