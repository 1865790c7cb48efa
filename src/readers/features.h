/* A layer while it is read, by GDAL or from JSON: its cells go straight into the scene's table. */
#pragma once

#include "readers/loader.h"

typedef struct {
    int64_t id;
    vertex_t place;
} feature_t;

typedef struct {
    loader_t *loader;
    bool wants_places;   /* else only the cells are */
    bool has_no_header;  /* a sheet's first row is wanted as a feature */
    feature_t *features; /* malloc'd */
    size_t room;
    size_t bad_line; /* at which the text stops being JSON, or 0 */
    uint32_t derived;
    bool has_ids; /* that the user gave */
    bool has_geometry, is_raw, recoded, crs_is_link, lacks_data;
} features_t;

/* Starts the scene's table anew. */
bool features_read(features_t *features, input_t *input);

bool features_add_field(features_t *features, const char *name, int type);
bool features_add(features_t *features, int64_t id, vertex_t place, bool derived);

/* Sets `parsed`, or adds nothing if the text is not JSON even as json_mend.h has it: GDAL may still make
 * sense of it.
 */
bool features_read_json(features_t *features, source_t *source, bool *parsed);
