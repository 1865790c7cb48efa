#include "search/runner.h"

bool runner_open(runner_t *runner, const method_t *method, const job_t *job) {
    *runner = (runner_t){.method = method, .job = *job, .score = {INT64_MIN, 0}, .found = {INT64_MIN, 0}};
    runner->best = POOL_ARRAY(&runner->pool, position_t, job->problem->graph.points);
    if (runner->best) runner->search = search_open(method, &runner->job);
    return runner->search != NULL;
}

void runner_close(runner_t *runner) {
    search_close(runner->method, runner->search);
    merger_free(&runner->merger);
    pool_release(&runner->pool);
}

static bool merge_in(runner_t *runner, const position_t *donor) {
    runner->mixed = true;
    if (!merge_choices(&runner->merger, runner->job.problem, runner->best, donor)) return false;
    runner->score = problem_recount(runner->job.problem, runner->best, runner->job.threads).score;
    return true;
}

static bool take_result(runner_t *runner) {
    const search_t *search = runner->search;
    bool improved = score_better(search->score, runner->found);
    runner->found = search->score;
    if (runner->mixed) return !improved || merge_in(runner, search->best);
    memcpy(runner->best, search->best, runner->job.problem->graph.points);
    runner->score = search->score;
    return true;
}

static bool restart(runner_t *runner) {
    search_close(runner->method, runner->search);
    runner->job.seed = rng_mix(runner->job.seed + 1);
    runner->job.start = NULL;
    runner->job.progress = runner->job.kin_count = 0;
    runner->found.value = INT64_MIN;
    runner->mixed = true;
    runner->search = search_open(runner->method, &runner->job);
    return runner->search != NULL;
}

bool runner_step(runner_t *runner) {
    if (runner->search->finished && !restart(runner)) return false;
    if (!runner->method->step(runner->search)) return false;
    if (!take_result(runner)) return false;
    bool repeats = runner->job.endless && runner->method->restarts;
    runner->finished = runner->search->finished &&
                       (!repeats || !score_better(problem_ideal(runner->job.problem), runner->score));
    return true;
}

bool runner_should_stop(const runner_t *runner) {
    return runner->finished || runner->score.value >= runner->job.control.target ||
           control_expired(&runner->job.control);
}

bool runner_absorb(runner_t *runner, const position_t *migrant) {
    if (!runner->method->absorb || runner->search->finished) return merge_in(runner, migrant);
    return runner->method->absorb(runner->search, migrant) && take_result(runner);
}

const position_t *runner_emigrant(runner_t *runner, uint32_t index) {
    if (index == 0) return runner->best;
    return runner->method->emigrant ? runner->method->emigrant(runner->search, index - 1) : NULL;
}

job_t runner_plain_job(const method_t *method, const problem_t *problem, const context_t *context) {
    job_t job = {.problem = problem,
                 .effort = EFFORT_NORMAL,
                 .threads = context->threads,
                 .kernels = context->kernels,
                 .control = CONTROL_NONE,
                 .fault = context->fault};
    for (size_t i = 0; method->parameters[i].name; i++)
        job.parameter[i] = setting_default(method->parameters + i);
    return job;
}

bool runner_improve(const method_t *method, const job_t *job, const control_t *also, position_t *choice) {
    runner_t runner;
    bool ok = runner_open(&runner, method, job);
    do ok = ok && runner_step(&runner);
    while (ok && !runner_should_stop(&runner) && !(also && control_expired(also)));
    if (ok && job->start) ok = merge_choices(&runner.merger, job->problem, choice, runner.best);
    if (ok && !job->start) memcpy(choice, runner.best, job->problem->graph.points);
    runner_close(&runner);
    return ok;
}
