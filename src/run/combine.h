/* Which options combine. A run has traits, and each row of options.def says which of those its option needs.
 * An option that lacks one is ignored with a notice, or refused. */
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
    HAS_LEVELS = 1 << 16,   /* of zoom */
    HAS_NO_COSTS = 1 << 17, /* neither leaders nor layers */
    HAS_GRAPH = 1 << 18,    /* that is searched */
    HAS_LEADERS = 1 << 19,
    HAS_NO_SPLIT = 1 << 20
};

/* Where an option may stand. A scene that is passed around must not write files, for one. */
typedef enum {
    SCOPE_LAYER, /* anywhere */
    SCOPE_SCENE, /* it is one for all layers, and so stands at the top of a scene */
    SCOPE_RUN    /* it is for one run or one machine, and so only for the command line */
} option_scope_t;

#define ANY_NUMBER "#"

typedef struct {
    option_scope_t scope;
    unsigned needs;    /* traits without which it does nothing */
    unsigned requires; /* traits without which it is refused, if it is in force */
    /* Values that leave it out of force, with | between them, or ANY_NUMBER. So do false and a length of 0.
     */
    const char *neutral;
    const char *only; /* or the only values that put it in force */
    const char
        *one_rank; /* why, if it is in force, the ranks of --split cannot each read a part of the map */
} option_rules_t;

extern const option_rules_t option_rules[];

/* Fails if an option in force requires one of the traits that are `lacking`. */
bool combine_check(const options_t *options, unsigned lacking, fault_t *fault);

/* Before a map is laid out: fails if --zoom is given, and an option in force requires one scale. */
bool combine_check_zoom(const options_t *options, fault_t *fault);

/* The first option in force that has a `one_rank`, or OPTION_COUNT. */
option_t combine_find_one_rank(const options_t *options);

/* Sets of options, with a bit for each. */
typedef struct {
    uint64_t as_arrays; /* columns that placard_load_column gave */
    uint64_t told;      /* of which the user has heard */
} relevance_t;

/* Tells once of each option that was given and lacks one of its traits. `path` is the input's. */
void relevance_tell(relevance_t *relevance, const options_t *options, unsigned traits, const char *path,
                    const context_t *context);
