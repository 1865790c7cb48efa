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

/* Starts as {0}. */
typedef struct {
    zip_content_t content;
    name_list_t left_out;  /* members that could have been read too */
    size_t followed_links; /* from one KML file in it to another */
} zip_contents_t;

/* For KML and for a GTFS feed, the source becomes the text that is to be read. */
bool zip_contents_find(zip_contents_t *contents, source_t *source, fault_t *fault);
