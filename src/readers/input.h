/* What kind of file an input is, by its name and its first bytes. */
#pragma once

#include "base/context.h"
#include "io/source.h"
#include "modules/gis.h"
#include "readers/zip_contents.h"

typedef enum {
    INPUT_GRAPH,
    INPUT_TABLE,
    INPUT_SHEET,
    INPUT_JSON, /* GeoJSON, its lines, TopoJSON, or Overpass's answer */
    INPUT_OSM,
    INPUT_GDAL
} input_kind_t;

typedef struct {
    input_kind_t kind;
    const char *extension; /* the usual one of its format */
    source_t source;       /* it has only the path if the file is better read in place */
    zip_contents_t zip;
    size_t links; /* the NetworkLinks of KML, after input_decode */
} input_t;

/* A pipe is read here, once. Text that is all whole numbers is a graph if `may_be_graph`. A format that
 * placard does not read is refused by its name. source_free follows, even after a failure. */
bool input_open(input_t *input, const char *path, bool may_be_graph, fault_t *fault);

/* Tells which members of an archive are not read. */
void tell_of_archive(const input_t *input, const context_t *context);

/* By the name and the start of a regular file; false for anything else. */
bool input_is_plain_table(const char *path);

/* Makes the text of JSON or XML UTF-8, from `encoding` if that is not NULL, and checks the XML that GDAL is
 * to read. */
bool input_decode(input_t *input, const char *encoding, fault_t *fault);

/* After input_decode: tells of links to other files, which are not followed, and of what entities hide. */
void tell_of_markup(const input_t *input, const context_t *context);

/* After input_decode. It changes the text, as json_crs.h and markup.h say. */
gis_file_t input_for_gdal(input_t *input, const char *folder, bool raw_text);
