/* What a solve, a proof or a check leaves behind. */
#pragma once

#include "explain/explain.h"
#include "run/instance.h"
#include "run/trace.h"
#include "split/tiled_map.h"
#include "verify/verify.h"

/* Starts as {0}. Ranks other than 0 have only `points`, `choice` and the report, unless the map is in parts:
 * then each has the choice for its own rows. */
typedef struct {
    problem_t problem;              /* the user's, as the options stated it then */
    const candidates_t *candidates; /* of a map: those of that problem */
    uint32_t points;
    placed_t placed; /* of a map: its labels, from which all reports and outputs are made */
    /* The labeling of a conflict graph; of a map, each label's nearest candidate. NULL until there is a
     * result. */
    position_t *choice;
    level_t *level;      /* per point of a web map that was searched, else NULL; malloc'd */
    bool has_own_shapes; /* some placed labels may differ from those candidates */
    bool is_tiled;       /* it then has no candidates and no placed labels, and its problem has no points */
    tiled_map_t tiled;
    uint64_t unmet;                  /* of a tiled map: required labels that are hidden */
    zoom_index_t zoom_index;         /* of a web map: it tells which labels are in a hidden one's way */
    uint64_t coming[LAST_LEVEL + 1]; /* of a tiled web map, per level: the labels that come then */
    tally_t tally;
    trace_t trace;
    uint64_t fingerprint; /* 0 until it is needed */
    char *checked_path;   /* of the labeling, if it was read */
    char *report;         /* JSON */
} result_t;

void result_free(result_t *result);

/* Replaces the result's problem. */
bool result_state_problem(result_t *result, instance_t *instance, const options_t *options, links_t links,
                          const context_t *context);

/* Makes a map's placed labels from its choice; and the choice from placed labels that move freely. */
bool result_place_choice(result_t *result, const instance_t *instance, const context_t *context);
bool result_choose_nearest(result_t *result, const instance_t *instance);

/* Holds a map's placed labels against its scene, and counts them into the tally. verdict_free follows, even
 * after a failure. */
bool result_inspect(result_t *result, const instance_t *instance, verdict_t *verdict, int threads);

/* The same for what a search found, and also for a conflict graph. A defect is then a failure. */
bool result_verify(result_t *result, const instance_t *instance, const context_t *context);

/* For a whole web map. The second gives its placed labels a zoom index. */
zoom_points_t result_zoom_points(const result_t *result, const scene_t *scene);
bool result_index_levels(result_t *result, const scene_t *scene, int threads);

/* Makes an ordinary result, without conflicts, of the choice for all points of a map that was tiled. */
bool result_make_whole(result_t *result, instance_t *instance, const options_t *options,
                       const context_t *context);

/* For a map; the second for a tiled one, with room for its candidates. */
labelled_t result_labelled(const result_t *result, const instance_t *instance);
labelled_t result_labelled_tiles(const result_t *result, const instance_t *instance, candidates_t *usual,
                                 const blocked_t *blocked);
