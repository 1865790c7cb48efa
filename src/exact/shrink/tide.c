#include "exact/shrink/tide.h"

#include <omp.h>

#include "exact/shrink/wave.h"

enum {
    MOST_WAVE_VERTICES = 100000, /* each wave copies them all */
    WAVES_A_THREAD = 4,
    FIRST_SLACK = 16,
    SLACK_LEVELS = 4, /* after the last comes the first again */
    PATIENCE = 12,    /* waves that fail in a row, until the slack doubles */
    REWARD = 40000,   /* work that a wave earns for each unit of size that it removes */
    ENDLESS_REWARD = 200000
};
_Static_assert(FIRST_SLACK << (SLACK_LEVELS - 1) <= MOST_SLACK, "a struction has room for it");
#define NO_WAVE UINT32_MAX

bool tide_open(tide_t *tide, prover_t *prover) {
    int threads = prover->proof->job->threads;
    int64_t all_threads = threads;
    prover_gather(prover, &all_threads, sizeof all_threads);
    *tide = (tide_t){.prover = prover, .batch = WAVES_A_THREAD * (uint32_t)all_threads};
    tide->seed = prover->proof->job->seed;
    prover_broadcast(prover, &tide->seed, sizeof tide->seed);
    tide->outcome = POOL_ROOM(&tide->pool, int64_t, tide->batch);
    tide->worker = POOL_ARRAY(&tide->pool, wave_worker_t, (size_t)threads);
    for (int t = 0; tide->worker && t < threads; t++) tide->worker[t].room = struction_new(&tide->pool);
    return prover_agree(prover, !tide->pool.failed);
}

void tide_free(tide_t *tide) {
    for (int t = 0; tide->worker && t < tide->prover->proof->job->threads; t++)
        remnant_free(&tide->worker[t].copy);
    pool_release(&tide->pool);
}

/* Ends a wave when an earlier one has succeeded. */
typedef struct {
    const control_t *control;
    const atomic_uint *first_success;
    uint32_t wave;
    atomic_bool stop;
} watch_t;

static void watch_batch(void *listener) {
    watch_t *watch = listener;
    if (atomic_load(watch->first_success) < watch->wave || control_expired(watch->control))
        atomic_store(&watch->stop, true);
}

/* `wave` counts from the batch's first. */
static bool try_wave(const tide_t *tide, const shrunk_t *shrunk, uint32_t wave, wave_worker_t *worker,
                     const control_t *control) {
    rng_t rng = rng_stream(tide->seed, shrunk->waves + wave, 0);
    uint32_t slack = (uint32_t)FIRST_SLACK << (shrunk->failures + wave) / PATIENCE % SLACK_LEVELS;
    return remnant_copy(&worker->copy, &shrunk->remnant) &&
           shrink_by_wave(&worker->copy, worker->room, rng, slack, control);
}

/* Fills `outcome` on all ranks, up to the first success. */
static bool try_batch(tide_t *tide, const shrunk_t *shrunk, const control_t *control) {
    const prover_t *prover = tide->prover;
    int threads = prover->proof->job->threads;
    atomic_uint first_success = NO_WAVE;
    bool ok = true;
    memset(tide->outcome, 0, tide->batch * sizeof *tide->outcome);
    for (int t = 0; t < threads; t++) tide->worker[t].success = NO_WAVE;
#pragma omp parallel for num_threads(threads) schedule(monotonic : dynamic) reduction(&& : ok)
    for (uint32_t wave = 0; wave < tide->batch; wave++) {
        wave_worker_t *worker = tide->worker + omp_get_thread_num();
        watch_t watch = {control, &first_success, wave, false};
        control_t own = {INFINITY, &watch.stop, INT64_MAX, watch_batch, &watch};
        if (!prover_owns(prover, wave) || control_expired(&own)) continue;
        bool succeeded = try_wave(tide, shrunk, wave, worker, &own);
        ok = ok && !worker->copy.failed;
        tide->outcome[wave] = 2 * (int64_t)worker->copy.work + succeeded;
        if (!succeeded) continue;
        worker->success = wave;
        for (unsigned first = NO_WAVE;
             wave < first && !atomic_compare_exchange_weak(&first_success, &first, wave);)
            continue;
    }
    prover_gather(prover, tide->outcome, tide->batch * sizeof *tide->outcome);
    return prover_agree(prover, ok);
}

/* Another rank's wave is run again here. Only the end of the proof can cut that short. */
static bool adopt_wave(tide_t *tide, shrunk_t *shrunk, uint32_t wave) {
    const job_t *job = tide->prover->proof->job;
    wave_worker_t *worker = tide->worker;
    for (int t = 0; t < job->threads; t++)
        if (tide->worker[t].success == wave) worker = tide->worker + t;
    bool has_it = worker->success == wave || try_wave(tide, shrunk, wave, worker, &job->control);
    if (!prover_agree(tide->prover, has_it)) return prover_agree(tide->prover, !worker->copy.failed);
    double reward = prover_is_endless(tide->prover) ? ENDLESS_REWARD : (double)job_scale(job, REWARD);
    shrunk->credit += reward * (double)(remnant_size(&shrunk->remnant) - remnant_size(&worker->copy));
    return prover_agree(tide->prover, remnant_adopt(&shrunk->remnant, &worker->copy));
}

/* As if the waves had run one after another, for as long as there is credit. */
static bool settle_batch(tide_t *tide, shrunk_t *shrunk) {
    uint32_t waves = 0;
    bool succeeded = false;
    while (waves < tide->batch && shrunk->credit > 0 && !succeeded) {
        int64_t work = tide->outcome[waves] / 2;
        shrunk->credit -= (double)work;
        succeeded = tide->outcome[waves++] % 2;
    }
    if (succeeded && !adopt_wave(tide, shrunk, waves - 1)) return false;
    shrunk->waves += waves;
    shrunk->failures = succeeded ? 0 : shrunk->failures + waves;
    return true;
}

bool tide_run(tide_t *tide, shrunk_t *shrunk, const control_t *control) {
    while (shrunk->remnant.alive && shrunk->remnant.alive <= MOST_WAVE_VERTICES && shrunk->credit > 0) {
        if (!try_batch(tide, shrunk, control)) return false;
        if (!prover_agree(tide->prover, !control_expired(control)) || !prover_continues(tide->prover, 0, 1))
            return true;
        if (!settle_batch(tide, shrunk)) return false;
    }
    return true;
}
