/* No option is ignored in silence. Each row of options.def names the traits that a run must have for the
 * option to do anything. */
#pragma once

#include "base/context.h"
#include "run/options.h"

/* Where several are missing, the notice names the first. */
enum {
    HAS_MAP = 1 << 0,       /* geometry, as opposed to a conflict graph */
    HAS_GENERATED = 1 << 1, /* it comes from `generate` */
    HAS_PAGE = 1 << 2,      /* it was laid out: it is a file, or points in memory */
    HAS_TABLE = 1 << 3,     /* it is a file with columns */
    HAS_CSV = 1 << 4,
    HAS_LAYER = 1 << 5,
    HAS_SITES = 1 << 6, /* points, as opposed to boxes */
    HAS_TEXT = 1 << 7,
    HAS_MEASURED = 1 << 8,
    HAS_SELECT = 1 << 9,
    HAS_NO_PRIORITY = 1 << 10,
    HAS_PLACEMENTS = 1 << 11, /* as its start */
    HAS_CHECKPOINT = 1 << 12,
    HAS_SHAPES = 1 << 13, /* lines or areas that are drawn */
    HAS_LINES = 1 << 14,  /* that are labelled */
    HAS_ONE_SCALE = 1 << 15,
    HAS_LEVELS = 1 << 16 /* of zoom */
};

/* Sets of options, with a bit for each. */
typedef struct {
    uint64_t as_arrays; /* columns that placard_load_column gave */
    uint64_t told;      /* of which the user has heard */
} relevance_t;

/* Tells once of each option that was given and lacks one of its traits. `path` is the input's. */
void relevance_tell(relevance_t *relevance, const options_t *options, unsigned traits, const char *path,
                    const context_t *context);
