#include "tests/unit/support.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/module.h"
#include "model/weights.h"
#include "search/runner.h"

static size_t draw_conflicts(sample_t *sample, candidate_t *pairs) {
    size_t count = 0;
    uint32_t reach = 2 + rng_below(&sample->rng, 4), chance = 10 + rng_below(&sample->rng, 70);
    for (point_t p = 0; p < sample->points; p++) {
        for (point_t q = p + 1; q < sample->points && q <= p + reach; q++) {
            bool linked = rng_below(&sample->rng, 4) > 0;
            for (candidate_t a = sample->first[p]; linked && a < sample->first[p + 1]; a++) {
                for (candidate_t b = sample->first[q]; b < sample->first[q + 1]; b++) {
                    if (rng_below(&sample->rng, 100) >= chance) continue;
                    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): each candidate has a row */
                    sample->overlap[a][b] = sample->overlap[b][a] = true;
                    pairs[2 * count] = a;
                    pairs[2 * count++ + 1] = b;
                }
            }
        }
    }
    return count;
}

void give_weights(problem_t *problem, const double *weights, bool per_candidate) {
    bool rounded = true;
    assert_true(problem_add_weights(problem, weights, per_candidate, &rounded, &(fault_t){0}));
    assert_false(rounded);
}

static void draw_values(sample_t *sample) {
    double values[SAMPLE_CANDIDATES];
    for (candidate_t c = 0; c < sample->first[sample->points]; c++) values[c] = rng_below(&sample->rng, 9);
    give_weights(&sample->problem, values, true);
}

sample_t *sample_new(uint64_t seed, uint32_t points, uint32_t positions) {
    size_t side = (size_t)points * positions;
    sample_t *sample = calloc(1, sizeof *sample + side * side);
    candidate_t *pairs = malloc(((size_t)points * 10 * positions * positions + 1) * sizeof *pairs);
    if (!sample || !pairs || points > SAMPLE_POINTS || points * positions > SAMPLE_CANDIDATES) abort();
    for (size_t c = 0; c < side; c++) sample->overlap[c] = (uint8_t *)(sample + 1) + c * side;
    sample->rng = rng_stream(seed, points, positions);
    sample->points = points;
    double weights[SAMPLE_POINTS];
    for (point_t p = 0; p < points; p++) {
        sample->count[p] = rng_below(&sample->rng, 2) ? positions : 1 + rng_below(&sample->rng, positions);
        sample->first[p + 1] = sample->first[p] + sample->count[p];
        weights[p] = rng_below(&sample->rng, 9);
    }
    problem_t *problem = &sample->problem;
    open_from_pairs(problem, points, sample->count, draw_conflicts(sample, pairs), pairs);
    free(pairs);
    problem->objective = (objective_t)(seed % 3);
    if (seed / 3 % 2) give_weights(problem, weights, false);
    if (seed / 3 % 2 && seed % 5 == 4 && problem->objective != OBJECTIVE_OVERLAPS) draw_values(sample);
    if (seed / 6 % 2) assert_true(problem_add_preferences(problem));
    problem->usable = memcpy(sample->usable, problem->usable, points * sizeof *sample->usable);
    for (point_t p = 0; seed / 12 % 3 == 2 && p < points; p++)
        sample->usable[p] &= ~mask_of(rng_below(&sample->rng, positions));
    return sample;
}

void sample_free(sample_t *sample) {
    problem_free(&sample->problem);
    free(sample);
}

void open_from_pairs(problem_t *problem, uint32_t points, const uint32_t *counts, size_t conflicts,
                     const candidate_t *pairs) {
    fault_t fault = {0};
    *problem = (problem_t){.weight_scale = 1};
    assert_true(graph_open(&problem->graph, points, counts, 4, &fault));
    assert_true(graph_link_pairs(&problem->graph, conflicts, pairs, &fault));
    assert_true(problem_allow_all(problem));
}

uint32_t plain_hits(const sample_t *sample, const position_t *choice, point_t point, position_t position) {
    uint32_t hits = 0;
    for (point_t q = 0; position != HIDDEN && q < sample->points; q++)
        hits += choice[q] != HIDDEN &&
                sample->overlap[sample->first[point] + position][sample->first[q] + choice[q]];
    return hits;
}

tally_t plain_tally(const sample_t *sample, const position_t *choice) {
    const problem_t *problem = &sample->problem;
    tally_t tally = {0};
    for (point_t p = 0; p < sample->points; p++) {
        if (choice[p] == HIDDEN) continue;
        uint32_t hits = plain_hits(sample, choice, p, choice[p]);
        int64_t weight = problem->weight ? problem->weight[p] : 1,
                cost = problem->cost ? problem->cost[sample->first[p] + choice[p]] : 0;
        if (problem->value) weight = problem->value[sample->first[p] + choice[p]];
        tally.placed++;
        tally.free += hits == 0;
        tally.overlaps += hits;
        tally.score.value += problem->objective == OBJECTIVE_OVERLAPS ? -weight * (cost + hits * (100 + cost))
                             : hits                                   ? 0
                                                                      : weight;
        tally.score.cost += problem->objective != OBJECTIVE_OVERLAPS && problem->cost ? cost - 100 : 0;
    }
    tally.overlaps /= 2;
    return tally;
}

bool plain_obeys_rule(const sample_t *sample, const position_t *choice) {
    bool select = sample->problem.objective == OBJECTIVE_SELECT;
    for (point_t p = 0; p < sample->points; p++) {
        mask_t usable = sample->problem.usable[p];
        if (choice[p] == HIDDEN
                ? !select && usable
                : !(usable >> choice[p] & 1) || (select && plain_hits(sample, choice, p, choice[p])))
            return false;
    }
    return true;
}

static void try_all(const sample_t *sample, const mask_t *usable, position_t *choice, point_t p,
                    score_t *best) {
    if (p == sample->points) {
        score_t score = plain_tally(sample, choice).score;
        if (score_better(score, *best)) *best = score;
        return;
    }
    bool select = sample->problem.objective == OBJECTIVE_SELECT;
    for (position_t i = 0; i < sample->count[p]; i++) {
        choice[p] = i;
        if (usable[p] >> i & 1 && !(select && plain_hits(sample, choice, p, i)))
            try_all(sample, usable, choice, p + 1, best);
    }
    choice[p] = HIDDEN;
    if (select || !sample->problem.usable[p]) try_all(sample, usable, choice, p + 1, best);
}

score_t brute_force(const sample_t *sample, const mask_t *usable) {
    position_t choice[SAMPLE_POINTS];
    score_t best = {INT64_MIN, 0};
    memset(choice, HIDDEN, sizeof choice);
    try_all(sample, usable, choice, 0, &best);
    return best;
}

void sample_draw_choice(sample_t *sample, position_t *choice) {
    memset(choice, HIDDEN, sample->points);
    for (point_t i = 0, start = rng_below(&sample->rng, sample->points); i < sample->points; i++) {
        point_t p = (start + i) % sample->points;
        position_t position = position_draw(sample->problem.usable[p], HIDDEN, &sample->rng);
        if (sample->problem.objective != OBJECTIVE_SELECT || !plain_hits(sample, choice, p, position))
            choice[p] = position;
    }
}

job_t job_for(const method_t *method, const problem_t *problem, fault_t *fault) {
    job_t job = {.problem = problem,
                 .seed = 1,
                 .threads = 1,
                 .kernels = kernels_find("auto"),
                 .control = CONTROL_NONE,
                 .fault = fault};
    for (size_t i = 0; method->parameters && method->parameters[i].name; i++)
        job.parameter[i] = setting_default(method->parameters + i);
    return job;
}

void job_set(job_t *job, const method_t *method, const char *name, const char *text) {
    const setting_t *setting = setting_find(method->parameters, name, strlen(name));
    assert_non_null(setting);
    setting_value_t *value = job->parameter + (setting - method->parameters);
    assert_true(setting_parse(setting, "", text, value, job->fault));
    value->given = true;
}

score_t run_to_end(const method_t *method, const job_t *job, position_t *choice) {
    runner_t runner;
    assert_true(runner_open(&runner, method, job));
    do assert_true(runner_step(&runner));
    while (!runner_should_stop(&runner));
    memcpy(choice, runner.best, job->problem->graph.points);
    runner_close(&runner);
    return runner.score;
}

static char folder[PATH_MAX / 2];

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_folder(void) {
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name) {
    static char paths[8][PATH_MAX];
    static size_t next;
    if (!*folder) {
        const char *parent = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/placard-test-XXXXXX", parent ? parent : P_tmpdir);
        if (!mkdtemp(folder)) abort();
        atexit(remove_folder);
    }
    char *path = paths[next++ % COUNT_OF(paths)];
    snprintf(path, PATH_MAX, "%s/%s", folder, name);
    return path;
}

const char *scratch_file(const char *name, const char *text) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    if (!file || fputs(text, file) < 0 || fclose(file) != 0) abort();
    return path;
}

void skip_without_module(const char *name) {
    char path[PATH_MAX];
    fault_t fault = {0};
    if (module_find(path, name, "this test", "its libraries", &fault)) return;
    printf("skipped: %s\n", fault.message);
    exit(getenv("PLACARD_NO_SKIPS") ? 1 : 77);
}
