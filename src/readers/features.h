/* A layer while it is read, by GDAL or from JSON: its cells go straight into the scene's table. */
#pragma once

#include "io/source.h"
#include "readers/loader.h"

typedef struct {
    int64_t id;
    vertex_t place;
} feature_t;

typedef struct {
    loader_t *loader;
    bool wants_places;     /* else only the cells are */
    bool wants_placements; /* placard's own layer, if the file has one */
    feature_t *features;   /* malloc'd */
    size_t room;
    uint32_t derived;
    bool has_ids; /* that the user gave */
    bool has_geometry, is_raw, recoded, crs_is_link, lacks_data;
} features_t;

bool features_add_field(features_t *features, const char *name, int type);
bool features_add(features_t *features, int64_t id, vertex_t place, bool derived);

/* A copy of `text` in UTF-8. source_free follows, even after a failure. */
bool features_recode(features_t *features, const char *text, source_t *cell);
