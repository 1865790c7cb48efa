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
    pool_release(&search->pool);
    free(search);
}

void search_offer(search_t *search, const position_t *choice, score_t score) {
    if (!score_better(score, search->score)) return;
    search->score = score;
    memcpy(search->best, choice, search->job->problem->graph.points);
}

uint64_t job_scale(const job_t *job, uint64_t normal) {
    return job->effort == EFFORT_FAST ? (normal + 3) / 4 : job->effort == EFFORT_BEST ? 4 * normal : normal;
}
