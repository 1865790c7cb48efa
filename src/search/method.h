/* What every search method looks like to its caller. A search goes a batch at a time, so that the caller can
 * report, checkpoint and exchange labelings in between. */
#pragma once

#include "base/control.h"
#include "base/rng.h"
#include "base/setting.h"
#include "kernels/kernels.h"
#include "model/problem.h"
#include "search/merge.h"

typedef enum { EFFORT_FAST, EFFORT_NORMAL, EFFORT_BEST } effort_t;
enum { MAX_PARAMETERS = 24 };
/* From this many points, one process cuts a map into tiles, and those get less work. */
enum { LARGE_MAP = 100000 };

typedef struct {
    const problem_t *problem;
    const position_t *start; /* obeys the objective's rule; may be NULL */
    uint64_t progress;       /* of the search that found `start`, if this one continues it; else 0 */
    const position_t *kin;   /* that search's population: kin_count labelings, one after another */
    uint32_t kin_count;
    uint32_t rank, ranks;  /* among searches that exchange labelings; 0 ranks counts as 1 */
    uint64_t whole_points; /* of the problem that this is a tile of, which sets the work for each; else 0 */
    uint64_t seed;
    effort_t effort;
    bool is_refined;            /* other searches follow on new candidates, so this one is brief */
    bool stands_for_priorities; /* the values of a tile do: see derived/standin.h */
    double more_work;           /* for a tile, as a multiple of the effort's: 1 doubles it */
    bool endless;               /* the effort sets no end: go on until the control expires */
    int threads;
    const kernels_t *kernels;
    control_t control;
    setting_value_t parameter[MAX_PARAMETERS]; /* in the order of the method's table */
    fault_t *fault;
} job_t;

/* The first member of each method's own state. */
typedef struct {
    const job_t *job;
    position_t *best;  /* obeys the rule after the first step */
    score_t score;     /* of `best` */
    uint64_t progress; /* work done, in the method's own unit */
    double work, span; /* of the engine's rounds: all of it, and that on the critical path; see work.h */
    bool finished;
    bool is_optimal; /* no labeling of the job's problem is better */
    bool hurried;    /* the control had expired before it began, so it makes one greedy pass and no more */
    merger_t merger;
    pool_t pool; /* released after the method's `close` */
} search_t;

typedef struct {
    const char *name, *help;
    unsigned objectives; /* bit o is set if it serves objective o */
    const setting_t *parameters;
    size_t size;   /* of its state */
    bool restarts; /* another seed gives another labeling, so an endless job runs it again and again */
    bool (*open)(search_t *search); /* may be NULL, as may all but `step` */
    /* One batch of work. The first leaves a labeling even if the control has expired. */
    bool (*step)(search_t *search);
    /* Takes in a labeling from elsewhere, after at least one step, and merges it into `best`. */
    bool (*absorb)(search_t *search, const position_t *migrant);
    /* A population's member of this rank in fitness, from 0; NULL past the last. */
    const position_t *(*emigrant)(search_t *search, uint32_t index);
    void (*close)(search_t *search); /* also runs after a failed `open` */
} method_t;

enum { SERVES_FREE = 1, SERVES_SELECT = 2, SERVES_OVERLAPS = 4, SERVES_ALL = 7 };

/* NULL on failure. The job outlives the search. search_close accepts NULL. */
search_t *search_open(const method_t *method, const job_t *job);
void search_close(const method_t *method, search_t *search);

/* Keeps `choice` if it is better than the best so far. */
void search_offer(search_t *search, const position_t *choice, score_t score);

/* Merges `choice` into the best so far. */
bool search_merge(search_t *search, const position_t *choice);

/* A count of work at the job's effort: a quarter of `normal` for fast, and four times it for best. */
uint64_t job_scale(const job_t *job, uint64_t normal);

/* A parameter if the user gave it, else `normal` at the job's effort. */
uint64_t job_count(const job_t *job, size_t parameter, uint64_t normal);

/* A usable position at random, other than `except` if there is another; HIDDEN if there is none. */
position_t position_draw(mask_t usable, position_t except, rng_t *rng);

/* The job's start; without one, random positions, or with no `rng` each point's first. Labels may overlap. */
void job_initial_choice(const job_t *job, position_t *choice, rng_t *rng);
