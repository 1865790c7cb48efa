/* Bounds on a problem's value, a connected component of its reduced form at a time. What both methods share.
 */
#pragma once

#include "exact/solver.h"
#include "model/reduced.h"
#include "search/method.h"

enum { PROOF_METHOD, PROOF_MODEL, PROOF_CLUSTERS, PROOF_PASSES };
extern const setting_t proof_settings[];

/* The ranks that prove together. All hold the same state, and divide the subproblems. */
typedef struct {
    void *ranks; /* NULL for one process */
    void (*sum)(void *ranks, int64_t *numbers, size_t count);
    /* Called after each pass with the bound so far, on the whole problem's value. */
    void (*observe)(void *observer, int64_t bound);
    void *observer;
} team_t;

/* What has been proven of a component. It holds for any proof that meets the same component of the same
 * instance. */
typedef struct component_record {
    uint64_t key; /* a hash of its points, with their positions and values */
    int64_t bound;
} component_record_t;

/* Improves `choice` if it can, and lowers `bound`, a value that no labeling passes. The bound holds whenever
 * this stops. The job gives the problem, effort, threads, rank and control. `solver_path` is the solver
 * program's. `failures` counts its processes that died. */
typedef struct {
    const job_t *job;
    const setting_value_t *parameter;
    const char *solver_path;
    team_t team;
    bool of_reduced_graph; /* its problem has been shrunk already, and `choice` is empty: see
                              shrink/subproof.h */
    position_t *choice;
    int64_t bound;
    uint32_t failures;
    /* Those of an earlier proof, if any. While the team observes, and afterwards, they are this one's, in
     * `pool`; `choice` is up to date then too. */
    component_record_t *records;
    uint64_t record_count;
    pool_t pool; /* the caller releases it */
} proof_t;

bool proof_run(proof_t *proof);

/* The rest is for the two methods. */

typedef struct {
    point_t first, end;
    int64_t value, bound;
    int64_t step;  /* all values of labelings differ by multiples of this */
    double size;   /* the sum of its weights, in values */
    bool shrunken; /* its reduced graph is bounded in its place */
} component_t;

typedef struct {
    proof_t *proof;
    reduced_problem_t reduced;
    const problem_t *problem; /* the reduced problem's */
    position_t *choice;       /* of the reduced problem */
    component_t *component;
    uint32_t components;
    int64_t handed;    /* the value of `choice` when the proof last got it */
    solver_t *solvers; /* per thread */
    merger_t merger;
    pool_t pool;
} prover_t;

static inline bool component_is_open(const component_t *component) {
    return component->bound > component->value;
}

static inline bool component_needs_model(const component_t *component) {
    return component_is_open(component) && !component->shrunken;
}

/* Takes a bound that was computed in floating point: adds a margin for its errors, then rounds down to a
 * value that can occur. */
void component_bound(component_t *component, double bound);

/* Whether this rank does task number `task`. */
bool prover_owns(const prover_t *prover, uint32_t task);

/* Collective. Gives all ranks the bytes that each has for its own tasks; the others must be 0. The array has
 * room up to a multiple of 8 bytes. */
void prover_gather(const prover_t *prover, void *bytes, size_t size);

/* Collective. Gives all ranks the bytes of rank 0, in an array with the same room. */
void prover_broadcast(const prover_t *prover, void *bytes, size_t size);

/* Collective. Whether all ranks are `ok`. */
bool prover_agree(const prover_t *prover, bool ok);

/* Merges in a choice for the reduced problem, after making it obey the rule, and recounts the components. */
bool prover_offer(prover_t *prover, position_t *choice);

/* Collective. After the first pass, runs the engine anew on the open components and merges its labeling in,
 * since a bound can meet only an optimum. */
bool prover_search(prover_t *prover, uint32_t pass);

/* Whether only the control or the proof's end stops it. */
static inline bool prover_is_endless(const prover_t *prover) {
    return prover->proof->job->endless || prover->proof->job->effort == EFFORT_BEST;
}

/* Collective. Reports the bound, and says whether to go on with pass number `pass`, of the `passes` that
 * normal effort buys. */
bool prover_continues(prover_t *prover, uint32_t pass, uint32_t passes);

bool prove_by_cliques(prover_t *prover);
bool prove_by_lagrangean(prover_t *prover);
