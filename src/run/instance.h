/* What was loaded, and the one place where it becomes a problem: scene, candidates, conflicts, problem. Every
 * command states its problem here. */
#pragma once

#include "candidates/candidates.h"
#include "model/problem.h"
#include "run/combine.h"

/* Starts as {0}. */
typedef struct {
    bool loaded;
    char *path; /* of the input, or NULL */
    unsigned
        source; /* its traits that the scene does not show: HAS_GENERATED, HAS_PAGE, HAS_CSV, HAS_LAYER */
    scene_t scene;
    bool in_parts; /* each rank's scene has some of the map's rows: see parts.h */
    uint64_t whole_points, whole_dots, whole_outside; /* of all the parts; dots are rows without text */
    candidates_t candidates;                          /* a map gets these two when they are first needed */
    graph_t graph;
    candidates_t usual; /* in place of those, where labels move freely */
    relevance_t relevance;
    char *
        settings; /* of a scene file: names of options and their values, each with a NUL after it; malloc'd */
    size_t settings_size, settings_room;
    bool weights_told;
    bool has_additions; /* from arrays, which its file does not have */
    bool has_start;     /* from placard_load_start */
    double seconds;     /* that loading took, until a run has counted them */
} instance_t;

void instance_free(instance_t *instance);

/* After a change to a map's pins, symbols or obstacles. No problem of the instance may be left. */
void instance_drop_candidates(instance_t *instance);

/* Tells the user that the problem's weights are rounded. */
void instance_tell_rounding(const instance_t *instance, const problem_t *problem, const context_t *context);

/* Likewise, that no label has a position that is clear of the obstacles. */
void instance_tell_all_covered(const instance_t *instance, const context_t *context);

bool instance_check_loaded(const instance_t *instance, fault_t *fault);

/* Chooses the objective. Fails if options do not combine, and tells of those that do nothing. */
bool instance_check_options(instance_t *instance, const options_t *options, objective_t *objective,
                            const context_t *context);

/* Fails unless it has the earlier placements that are to be its start. */
bool instance_check_start(const instance_t *instance, const options_t *options, fault_t *fault);

/* Whether a solve cuts it into tiles: see split/tiled_map.h. */
bool instance_is_tiled(const instance_t *instance, const options_t *options);

/* Whether earlier placements are its start. */
bool instance_starts_from_placements(const instance_t *instance, const options_t *options);

/* Whether it is searched on a conflict graph. A web map is not, nor is a single layer with leaders. */
bool instance_needs_graph(const instance_t *instance);

/* Which conflicts a problem is to list. A crowded map's graph is unlisted under `select`, unless all are
 * asked for. */
typedef enum { LINKS_NONE, LINKS_IF_SEARCHED, LINKS_UNLESS_CROWDED, LINKS_ALL } links_t;

/* The user's problem under these options. It borrows from the instance. That of a web map has no
 * links. Without links, a single layer with leaders has only its usual
 * positions. problem_free follows, even after a failure. */
bool instance_state_problem(instance_t *instance, const options_t *options, links_t links, problem_t *problem,
                            const context_t *context);

/* See derived/thinning.h. */
double instance_thinning_budget(const instance_t *instance);

/* Those that the positions of a problem with these links stand for. */
const candidates_t *instance_candidates(const instance_t *instance, links_t links);

/* Counts a choice for the user's problem from scratch, and finds the first point that breaks the objective's
 * rule, or NO_POINT. */
bool instance_recount(const instance_t *instance, const problem_t *problem, const position_t *choice,
                      tally_t *tally, point_t *breach, const context_t *context);
