/* Random problems, with a plain model of each that shares no code with the library: a matrix of overlaps, and
 * scores by the definitions. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/rng.h"
#include "model/problem.h"
#include "search/method.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define assert_same_score(a, b)                                                                              \
    do {                                                                                                     \
        score_t first_ = (a), second_ = (b);                                                                 \
        assert_int_equal(first_.value, second_.value);                                                       \
        assert_int_equal(first_.cost, second_.cost);                                                         \
    } while (0)

/* `set` is 0 for the scalar one, which comes first. */
#define EACH_KERNEL_SET(kernels)                                                                             \
    for (size_t set = 0; set < 4; set++)                                                                     \
        for (const kernels_t *(kernels) =                                                                    \
                 kernels_find((const char *[]){"scalar", "avx2", "avx512", "neon"}[set]);                    \
             (kernels); (kernels) = NULL)

enum { SAMPLE_POINTS = 400, SAMPLE_CANDIDATES = 3600 };

typedef struct {
    problem_t problem;
    uint32_t points, count[SAMPLE_POINTS], first[SAMPLE_POINTS + 1];
    uint8_t *overlap[SAMPLE_CANDIDATES]; /* its rows follow the sample in memory */
    mask_t usable[SAMPLE_POINTS];
    rng_t rng;
} sample_t;

/* Points on a line, each with 1 to `positions` candidates that overlap some of the next few points'. The seed
 * also decides the objective (seed % 3), and whether there are weights, values of single candidates,
 * preferences and unusable positions. Free it with sample_free. */
sample_t *sample_new(uint64_t seed, uint32_t points, uint32_t positions);
void sample_free(sample_t *sample);

/* With `counts` NULL, each point has four positions. */
void open_from_pairs(problem_t *problem, uint32_t points, const uint32_t *counts, size_t conflicts,
                     const candidate_t *pairs);

void give_weights(problem_t *problem, const double *weights, bool per_candidate);

uint32_t plain_hits(const sample_t *sample, const position_t *choice, point_t point, position_t position);
tally_t plain_tally(const sample_t *sample, const position_t *choice);
bool plain_obeys_rule(const sample_t *sample, const position_t *choice);

/* The best score of all valid labelings that keep to `usable`. */
score_t brute_force(const sample_t *sample, const mask_t *usable);

/* One that obeys the rule. */
void sample_draw_choice(sample_t *sample, position_t *choice);

/* With the method's default parameters. */
job_t job_for(const method_t *method, const problem_t *problem, fault_t *fault);
void job_set(job_t *job, const method_t *method, const char *name, const char *text);
score_t run_to_end(const method_t *method, const job_t *job, position_t *choice);

/* A path in a folder that is removed when the program ends. The last eight stay valid. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *text);

/* Ends the program with CTest's code for a skipped test, unless PLACARD_NO_SKIPS is set. */
void skip_without_module(const char *name);
