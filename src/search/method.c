#include "search/method.h"

#include <stdlib.h>

search_t *search_open(const method_t *method, const job_t *job) {
    search_t *search = calloc(1, method->size);
    if (!search) return NULL;
    *search = (search_t){.job = job, .score = {INT64_MIN, 0}, .progress = job->progress};
    search->best = POOL_ARRAY(&search->pool, position_t, job->problem->graph.points);
    if (search->best && (!method->open || method->open(search))) return search;
    search_close(method, search);
    return NULL;
}

void search_close(const method_t *method, search_t *search) {
    if (!search) return;
    if (method->close) method->close(search);
    merger_free(&search->merger);
    pool_release(&search->pool);
    free(search);
}

void search_offer(search_t *search, const position_t *choice, score_t score) {
    if (!score_better(score, search->score)) return;
    search->score = score;
    memcpy(search->best, choice, search->job->problem->graph.points);
}

bool search_merge(search_t *search, const position_t *choice) {
    const job_t *job = search->job;
    if (search->score.value == INT64_MIN)
        memcpy(search->best, choice, job->problem->graph.points);
    else if (!merge_choices(&search->merger, job->problem, search->best, choice))
        return false;
    search->score = problem_recount(job->problem, search->best, job->threads).score;
    return true;
}

uint64_t job_scale(const job_t *job, uint64_t normal) {
    return job->effort == EFFORT_FAST ? (normal + 3) / 4 : job->effort == EFFORT_BEST ? 4 * normal : normal;
}

uint64_t job_count(const job_t *job, size_t parameter, uint64_t normal) {
    return job->parameter[parameter].given ? job->parameter[parameter].whole : job_scale(job, normal);
}

position_t position_draw(mask_t usable, position_t except, rng_t *rng) {
    if (mask_has(usable, except) && !mask_is_single(usable)) usable ^= mask_of(except);
    for (uint32_t skip = rng_below(rng, mask_count(usable)); skip > 0; skip--) usable &= usable - 1;
    return usable ? mask_first(usable) : HIDDEN;
}

void job_initial_choice(const job_t *job, position_t *choice, rng_t *rng) {
    for (point_t p = 0; p < job->problem->graph.points; p++) {
        mask_t usable = job->problem->usable[p];
        choice[p] = job->start ? job->start[p]
                    : rng      ? position_draw(usable, HIDDEN, rng)
                    : usable   ? mask_first(usable)
                               : HIDDEN;
    }
}
