/* What a solve, a proof or a check leaves behind. */
#pragma once

#include <jansson.h>

#include "derived/refinement.h"
#include "formats/checkpoint.h"
#include "render/labelled.h"
#include "run/instance.h"
#include "split/deal.h"
#include "zoom/zoom_index.h"

/* Starts as {0}. Ranks other than 0 have only `points`, `choice` and the report. */
typedef struct {
    problem_t problem; /* the user's, as the options stated it then */
    uint32_t points;
    position_t *choice; /* NULL until there is a labeling */
    dealt_t dealt; /* of a map in parts: the territory. `problem` and `choice` then cover this rank's rows */
    refinement_t refinement; /* with leaders: what outputs show, and the tally counts */
    zoom_index_t zoom_index; /* of a web map: each label's level */
    tally_t tally;
    trace_t trace;
    uint64_t fingerprint; /* 0 until it is needed */
    char *checked_path;   /* of the labeling, if it was read */
    json_t *report;
    char *report_text;
} result_t;

void result_free(result_t *result);

/* For a map. */
labelled_t result_labelled(const result_t *result, const instance_t *instance);

/* Does nothing without leaders. The arguments are as in refining_t. */
bool result_refine(result_t *result, const instance_t *instance, const mask_t *movable, bool searches,
                   const control_t *control, const context_t *context);
