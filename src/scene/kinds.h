/* The kinds of label. A new one is a row here, and a generator in candidates/. */
#pragma once

#include "modules/gis.h"

/* KIND(identifier, its word in --placement, its generator, its traits) */
#define LABEL_KINDS(KIND)                                                                                    \
    KIND(POINT, "point", generate_around_point, .labels = SHAPE_POINT, .stacks = true)                       \
    KIND(AREA, "area", generate_in_area, .labels = SHAPE_SHELL, .stacks = true, .stacks_unasked = true,      \
         .no_room = "no room in the area")                                                                   \
    KIND(LINE, "line", generate_along_line, .labels = SHAPE_LINE, .no_room = "no room along the line")

#define KIND_IDENTIFIER(identifier, ...) KIND_##identifier,
typedef enum { LABEL_KINDS(KIND_IDENTIFIER) KIND_AUTO } label_kind_t;

/* The values of --placement, in that order. */
#define KIND_WORD(identifier, word, ...) word "|"
#define KIND_WORDS LABEL_KINDS(KIND_WORD) "auto"

typedef struct {
    /* What its generator is given, and what the verifier holds its labels to:
     *   SHAPE_POINT  a dot, with named positions around it;
     *   SHAPE_SHELL  an area's largest part, with its holes;
     *   SHAPE_LINE   the merged lines of one name. */
    shape_kind_t labels;
    bool stacks;         /* its text may stand on several lines */
    bool stacks_unasked; /* also without --wrap */
    const char
        *no_room; /* the reason of a label without a candidate; NULL to blame the frame or an obstacle */
} kind_traits_t;

extern const kind_traits_t kind_traits[];

/* A feature gets the kind that is wanted if its shape allows that, and else the first that is made for its
 * shape. An area can be labelled in every way, and a line also as a point. */
label_kind_t kind_for_shape(shape_kind_t shape, label_kind_t wanted);
