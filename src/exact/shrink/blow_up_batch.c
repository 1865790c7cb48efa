#include "exact/shrink/blow_up_batch.h"

#include <omp.h>

enum {
    MOST_BLOW_UP_VERTICES = 100000, /* each blow-up phase copies them all */
    BLOW_UPS_A_THREAD = 4,
    REWARD = 40000, /* work that a blow-up phase earns for each unit of size that it removes */
    ENDLESS_REWARD = 200000
};
#define NO_BLOW_UP UINT32_MAX

bool blow_up_batch_open(blow_up_batch_t *batch, prover_t *prover) {
    int threads = prover->proof->job->threads;
    int64_t all_threads = threads;
    prover_gather(prover, &all_threads, sizeof all_threads);
    *batch = (blow_up_batch_t){.prover = prover, .size = BLOW_UPS_A_THREAD * (uint32_t)all_threads};
    batch->seed = prover->proof->job->seed;
    prover_broadcast(prover, &batch->seed, sizeof batch->seed);
    batch->outcome = POOL_ROOM(&batch->pool, int64_t, batch->size);
    batch->worker = POOL_ARRAY(&batch->pool, blow_up_worker_t, (size_t)threads);
    for (int t = 0; batch->worker && t < threads; t++) batch->worker[t].room = struction_new(&batch->pool);
    return prover_agree(prover, !batch->pool.failed);
}

void blow_up_batch_free(blow_up_batch_t *batch) {
    for (int t = 0; batch->worker && t < batch->prover->proof->job->threads; t++)
        reduced_graph_free(&batch->worker[t].copy);
    pool_release(&batch->pool);
}

/* Ends a blow-up phase when an earlier one has succeeded. */
typedef struct {
    const control_t *control;
    const atomic_uint *first_success;
    uint32_t blow_up;
    atomic_bool stop;
} watch_t;

static void watch_batch(void *listener) {
    watch_t *watch = listener;
    if (atomic_load(watch->first_success) < watch->blow_up || control_expired(watch->control))
        atomic_store(&watch->stop, true);
}

/* `blow_up` counts from the batch's first. */
static bool try_blow_up(const blow_up_batch_t *batch, const shrunk_t *shrunk, uint32_t blow_up,
                        blow_up_worker_t *worker, const control_t *control) {
    return shrunk_try_blow_up(shrunk, blow_up, batch->seed, &worker->copy, worker->room, control);
}

/* Fills `outcome` on all ranks, up to the first success. */
static bool try_batch(blow_up_batch_t *batch, const shrunk_t *shrunk, const control_t *control) {
    const prover_t *prover = batch->prover;
    int threads = prover->proof->job->threads;
    atomic_uint first_success = NO_BLOW_UP;
    bool ok = true;
    memset(batch->outcome, 0, batch->size * sizeof *batch->outcome);
    for (int t = 0; t < threads; t++) batch->worker[t].success = NO_BLOW_UP;
#pragma omp parallel for num_threads(threads) schedule(monotonic : dynamic) reduction(&& : ok)
    for (uint32_t blow_up = 0; blow_up < batch->size; blow_up++) {
        blow_up_worker_t *worker = batch->worker + omp_get_thread_num();
        watch_t watch = {control, &first_success, blow_up, false};
        control_t own = {INFINITY, &watch.stop, INT64_MAX, watch_batch, &watch};
        if (!prover_owns(prover, blow_up) || control_expired(&own)) continue;
        bool succeeded = try_blow_up(batch, shrunk, blow_up, worker, &own);
        ok = ok && !worker->copy.failed;
        batch->outcome[blow_up] = 2 * (int64_t)worker->copy.work + succeeded;
        if (!succeeded) continue;
        worker->success = blow_up;
        for (unsigned first = NO_BLOW_UP;
             blow_up < first && !atomic_compare_exchange_weak(&first_success, &first, blow_up);)
            continue;
    }
    prover_gather(prover, batch->outcome, batch->size * sizeof *batch->outcome);
    return prover_agree(prover, ok);
}

/* Another rank's blow-up phase is run again here. Only the end of the proof can cut that short. */
static bool adopt_blow_up(blow_up_batch_t *batch, shrunk_t *shrunk, uint32_t blow_up) {
    const job_t *job = batch->prover->proof->job;
    blow_up_worker_t *worker = batch->worker;
    for (int t = 0; t < job->threads; t++)
        if (batch->worker[t].success == blow_up) worker = batch->worker + t;
    bool has_it = worker->success == blow_up || try_blow_up(batch, shrunk, blow_up, worker, &job->control);
    if (!prover_agree(batch->prover, has_it)) return prover_agree(batch->prover, !worker->copy.failed);
    double reward = prover_is_endless(batch->prover) ? ENDLESS_REWARD : (double)job_scale(job, REWARD);
    shrunk->credit +=
        reward * (double)(reduced_graph_size(&shrunk->reduced) - reduced_graph_size(&worker->copy));
    return prover_agree(batch->prover, reduced_graph_adopt(&shrunk->reduced, &worker->copy));
}

/* As if the blow-up phases had run one after another, for as long as there is credit. */
static bool settle_batch(blow_up_batch_t *batch, shrunk_t *shrunk) {
    uint32_t blow_ups = 0;
    bool succeeded = false;
    while (blow_ups < batch->size && shrunk->credit > 0 && !succeeded) {
        int64_t work = batch->outcome[blow_ups] / 2;
        shrunk->credit -= (double)work;
        succeeded = batch->outcome[blow_ups++] % 2;
    }
    if (succeeded && !adopt_blow_up(batch, shrunk, blow_ups - 1)) return false;
    shrunk->blow_ups += blow_ups;
    shrunk->failures = succeeded ? 0 : shrunk->failures + blow_ups;
    return true;
}

bool blow_up_batch_run(blow_up_batch_t *batch, shrunk_t *shrunk, const control_t *control) {
    while (shrunk->reduced.alive && shrunk->reduced.alive <= MOST_BLOW_UP_VERTICES && shrunk->credit > 0) {
        if (!try_batch(batch, shrunk, control)) return false;
        if (!prover_agree(batch->prover, !control_expired(control)) || !prover_continues(batch->prover, 0, 1))
            return true;
        if (!settle_batch(batch, shrunk)) return false;
    }
    return true;
}
