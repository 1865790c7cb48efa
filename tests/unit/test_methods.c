/* What every method promises. */
#include "parallel/engine.h"
#include "run/catalog.h"
#include "search/runner.h"
#include "tests/unit/support.h"

#define EACH_METHOD(method, sample)                                                                          \
    for (size_t row = 0; method_at(row); row++)                                                              \
        for (const method_t *(method) = method_at(row);                                                      \
             (method) && (method)->step && (method)->objectives >> (sample)->problem.objective & 1;          \
             (method) = NULL)

static job_t small_job(const method_t *method, const sample_t *sample, fault_t *fault) {
    job_t job = job_for(method, &sample->problem, fault);
    if (setting_find(method->parameters, "population", 10)) job_set(&job, method, "population", "12");
    if (setting_find(method->parameters, "starts", 6)) job_set(&job, method, "starts", "3");
    if (strcmp(method->name, "popmusic") == 0) job_set(&job, method, "r", "12");
    return job;
}

TEST(each_method_gives_the_same_valid_labeling_on_any_number_of_threads) {
    for (uint64_t seed = 0; seed < 36; seed++) {
        sample_t *sample = sample_new(seed, 70, seed % 5 ? 4 : 12);
        EACH_METHOD(method, sample) {
            fault_t fault = {0};
            job_t job = small_job(method, sample, &fault);
            position_t first[SAMPLE_POINTS], second[SAMPLE_POINTS];
            score_t score = run_to_end(method, &job, first);
            assert_true(plain_obeys_rule(sample, first));
            assert_same_score(score, plain_tally(sample, first).score);
            job.threads = 2 + (seed % 9 == 0);
            run_to_end(method, &job, second);
            assert_memory_equal(first, second, sample->points);
        }
        sample_free(sample);
    }
}

TEST(each_method_leaves_a_labeling_when_stopped_at_once) {
    atomic_bool stop = true;
    for (uint64_t seed = 0; seed < 36; seed++) {
        sample_t *sample = sample_new(seed, (uint32_t)(seed < 6 ? seed / 3 : 50), 4);
        EACH_METHOD(method, sample) {
            fault_t fault = {0};
            job_t job = small_job(method, sample, &fault);
            position_t choice[SAMPLE_POINTS];
            job.endless = true;
            job.control.stop = &stop;
            run_to_end(method, &job, choice);
            assert_true(plain_obeys_rule(sample, choice));
        }
        sample_free(sample);
    }
}

TEST(each_method_keeps_what_it_absorbs) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        sample_t *sample = sample_new(seed, 90, 4);
        fault_t fault = {0};
        job_t job = job_for(&method_auto, &sample->problem, &fault);
        position_t migrant[SAMPLE_POINTS];
        score_t strong = run_to_end(&method_auto, &job, migrant);
        EACH_METHOD(method, sample) {
            runner_t runner;
            job = small_job(method, sample, &fault);
            assert_true(runner_open(&runner, method, &job) && runner_step(&runner) &&
                        runner_absorb(&runner, migrant));
            while (!runner.finished) assert_true(runner_step(&runner));
            assert_false(score_better(strong, plain_tally(sample, runner.best).score));
            runner_close(&runner);
        }
        sample_free(sample);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_method_gives_the_same_valid_labeling_on_any_number_of_threads),
        cmocka_unit_test(each_method_leaves_a_labeling_when_stopped_at_once),
        cmocka_unit_test(each_method_keeps_what_it_absorbs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
