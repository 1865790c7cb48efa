/* How a scene's labels are lettered. Arrays are per point, and NULL where they say nothing. */
#pragma once

#include "modules/text.h"

enum { MAX_TEXT = 4096 }; /* bytes of a label */

/* A label's text on several lines. */
typedef struct {
    const char *text; /* NULL if it is not worth wrapping */
    double width, height;
} stacked_t;

typedef struct {
    bool measured;    /* labels have the size of their text */
    bool own_sizes;   /* or each came with a size */
    char *font_name;  /* malloc'd */
    font_face_t face; /* that it resolved to, if text was measured */
    float *font_size;
    stacked_t *stacked;
    uint32_t *name; /* with --distinct: the same for equal texts, and 0 for one that no other point has */
} texts_t;
