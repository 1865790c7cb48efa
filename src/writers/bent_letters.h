/* QGIS bends a text by setting each letter alone, from left to right: it neither kerns nor joins them, and
 * knows no other direction. So a GeoPackage has two more fields for its style, which say what QGIS must set
 * to fill a bent outline. */
#pragma once

#include "base/real.h"
#include "render/lettering.h"
#include "writers/placements.h"

enum { BENT_TEXT, BENT_SCALE, BENT_FIELDS };

typedef struct {
    const placements_t *placements;
    lettering_t *letterings; /* per layer; one that has no font needs none */
    char text[SPELLING_GROWTH * MAX_TEXT + 1], scale[REAL_TEXT];
} bent_letters_t;

static inline bool layer_may_bend(const layer_t *layer) {
    return layer->labelled && layer->merged_lines.shape_count > 0;
}

/* Whether the placements get those fields. */
bool bent_letters_apply(const scene_t *scene);

/* `path` is for messages. bent_letters_close follows, even after a failure. */
bool bent_letters_open(bent_letters_t *letters, placements_t *placements, const char *path, fault_t *fault);
void bent_letters_close(bent_letters_t *letters);

/* The cells are the letters in their order on the page, and the factor for the font's size; or NULL where
 * the label needs no such thing. */
void bent_letters_load(bent_letters_t *letters, point_t point, const char *cells[BENT_FIELDS]);
