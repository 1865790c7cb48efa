/* The layers of a file that the reader takes, and the fields that they have between them. */
#pragma once

#include "modules/gis/parts.h"

typedef struct {
    const char *name; /* belongs to a layer */
    int type;         /* as in gis.h */
} merged_field_t;

/* Starts as {0}. */
typedef struct {
    OGRLayerH *layers; /* those of points come first */
    int count;
    merged_field_t *fields; /* the first layer's come first, in their order */
    int field_count;
} taken_layers_t;

/* With `all`, the reader is not asked. taken_layers_close follows, even after a failure. */
bool taken_layers_open(taken_layers_t *taken, const call_t *call, const gis_reader_t *reader, bool all);
void taken_layers_close(taken_layers_t *taken);

/* The index in a layer's own fields of a merged field, or -1. */
int taken_field_in(const taken_layers_t *taken, int layer, int field);

/* From a layer's coordinate system to that of the first. It is NULL if they are the same. */
bool taken_open_transform(const taken_layers_t *taken, const call_t *call, int layer,
                          OGRCoordinateTransformationH *transform);

/* As in gis.h. */
int field_type_of(OGRFieldDefnH field);
