/* A search on each rank, with migration between them.
 *
 * Without a time limit the ranks go in step, so the result depends only on the seed and their number. With
 * one, nothing blocks until the end: a rank sends when its last message has been taken, and merges whatever
 * has arrived. Either way a rank talks to one other at a time, and the last merge is a binomial tree. */
#include <pthread.h>

#include "parallel/mpi/ranks.h"

enum { TAG_MIGRANTS, TAG_STOP, TAG_RESULT, MOST_SENDS = 33 };
enum { RANDOM, RING };
#define POLL_INTERVAL 0.001 /* seconds */

typedef struct {
    cluster_t *cluster;
    MPI_Comm comm;
    runner_t *runner;
    const setting_value_t *migration;
    uint64_t seed, epoch;
    packing_t packing;
    uint8_t *outbox, *inbox; /* room for a message: one labeling after another */
    int capacity;
    position_t *choice;
    traffic_t *traffic;
    bool ok;
    /* Only with a time limit: */
    MPI_Request sends[MOST_SENDS]; /* the migration, then the calls to stop */
    control_t own_control;         /* the job's, which does not listen */
    atomic_bool stop;
    pthread_t thread; /* the one that may call MPI */
    double next_poll;
} island_t;

static int rank_at(const island_t *island, uint64_t distance) {
    return (int)((island->cluster->rank + distance) % island->cluster->ranks);
}

/* The same on all ranks, so each gets one message an epoch. */
static uint32_t next_distance(island_t *island) {
    rng_t rng = rng_stream(island->seed, island->epoch++, UINT64_MAX);
    return island->migration[MIGRATION_TOPOLOGY].whole == RING
               ? 1
               : 1 + rng_below(&rng, island->cluster->ranks - 1);
}

static int pack_migrants(island_t *island, uint64_t most) {
    size_t size = 0;
    const position_t *migrant = NULL;
    for (uint32_t i = 0; island->ok && i < most && (migrant = runner_emigrant(island->runner, i));
         i++, size += island->packing.size)
        packing_pack(&island->packing, migrant, island->outbox + size);
    island->traffic->messages++;
    island->traffic->message_bytes =
        size > island->traffic->message_bytes ? size : island->traffic->message_bytes;
    return (int)size;
}

/* Callers count all their time as communication; this takes the merges back out. */
static void absorb_inbox(island_t *island, const MPI_Status *status) {
    int size = 0;
    MPI_Get_count(status, MPI_BYTE, &size);
    double started = clock_now();
    for (size_t at = 0; island->ok && at < (size_t)size;
         at += island->packing.size, island->traffic->merges++) {
        packing_unpack(&island->packing, island->inbox + at, island->choice);
        island->ok = runner_absorb(island->runner, island->choice);
    }
    double seconds = clock_now() - started;
    island->traffic->merge_seconds += seconds;
    island->traffic->communication_seconds -= seconds;
}

static bool must_halt(const island_t *island) {
    return !island->ok || island->runner->score.value >= island->own_control.target ||
           control_expired(&island->own_control);
}

static void step_until_migration(island_t *island, observer_fn *observe, void *observer) {
    uint64_t interval = island->migration[MIGRATION_INTERVAL].whole;
    for (uint64_t s = 0;
         s < (interval ? interval : 1) && !island->runner->finished && (!s || !must_halt(island)); s++) {
        island->ok = runner_step(island->runner);
        if (island->ok) observe(observer, island->runner);
    }
}

static void go_in_step(island_t *island, observer_fn *observe, void *observer) {
    for (bool more = true; more;) {
        step_until_migration(island, observe, observer);
        double started = clock_now();
        if (island->migration[MIGRATION_INTERVAL].whole) {
            uint32_t distance = next_distance(island);
            MPI_Status status;
            MPI_Sendrecv(island->outbox, pack_migrants(island, island->migration[MIGRATION_MIGRANTS].whole),
                         MPI_BYTE, rank_at(island, distance), TAG_MIGRANTS, island->inbox, island->capacity,
                         MPI_BYTE, rank_at(island, island->cluster->ranks - distance), TAG_MIGRANTS,
                         island->comm, &status);
            absorb_inbox(island, &status);
        }
        int flags[] = {must_halt(island), !island->runner->finished};
        MPI_Allreduce(MPI_IN_PLACE, flags, 2, MPI_INT, MPI_LOR, island->comm);
        more = !flags[0] && flags[1];
        island->traffic->communication_seconds += clock_now() - started;
    }
}

static bool receive_any(island_t *island, int tag, MPI_Status *status) {
    int arrived = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, tag, island->comm, &arrived, status);
    if (arrived)
        MPI_Recv(island->inbox, island->capacity, MPI_BYTE, status->MPI_SOURCE, status->MPI_TAG, island->comm,
                 status);
    return arrived;
}

/* The control calls this from all threads, within a step. It also moves sends along. */
static void listen_for_stop(void *listener) {
    island_t *island = listener;
    if (!pthread_equal(pthread_self(), island->thread)) return;
    double now = clock_now();
    if (now < island->next_poll) return;
    MPI_Status status;
    if (receive_any(island, TAG_STOP, &status) || control_expired(&island->own_control))
        atomic_store(&island->stop, true);
    island->traffic->communication_seconds += clock_now() - now;
    island->next_poll = now + POLL_INTERVAL;
}

static void migrate_without_waiting(island_t *island) {
    int taken = 0;
    MPI_Status status;
    for (uint32_t i = 0; i < 8 && receive_any(island, TAG_MIGRANTS, &status); i++)
        absorb_inbox(island, &status);
    MPI_Test(island->sends, &taken, MPI_STATUS_IGNORE);
    if (taken)
        MPI_Issend(island->outbox, pack_migrants(island, island->migration[MIGRATION_MIGRANTS].whole),
                   MPI_BYTE, rank_at(island, next_distance(island)), TAG_MIGRANTS, island->comm,
                   island->sends);
}

/* Each rank that stops tells those 1, 2, 4, ... further on, so the news reaches all in log P hops. */
static void call_stop(island_t *island) {
    for (uint32_t k = 0; (uint64_t)1 << k < island->cluster->ranks; k++)
        MPI_Issend(NULL, 0, MPI_BYTE, rank_at(island, (uint64_t)1 << k), TAG_STOP, island->comm,
                   island->sends + 1 + k);
}

/* Takes in messages until none is under way anywhere: a rank enters the barrier once all of its own have been
 * taken. A rank that only ran out of work passes on a call to stop. */
static void drain(island_t *island, bool stop_called) {
    MPI_Request barrier = MPI_REQUEST_NULL;
    for (int entered = 0, done = 0; !done;) {
        MPI_Status status;
        bool stop = receive_any(island, TAG_STOP, &status);
        if (stop && !stop_called && !entered) call_stop(island);
        stop_called |= stop;
        if (!receive_any(island, TAG_MIGRANTS, &status)) nanosleep(&(struct timespec){0, 20000}, NULL);
        if (entered) {
            MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
            continue;
        }
        MPI_Testall(MOST_SENDS, island->sends, &entered, MPI_STATUSES_IGNORE);
        if (entered) MPI_Ibarrier(island->comm, &barrier);
    }
}

static void go_freely(island_t *island, observer_fn *observe, void *observer) {
    runner_t *runner = island->runner;
    for (int i = 0; i < MOST_SENDS; i++) island->sends[i] = MPI_REQUEST_NULL;
    island->thread = pthread_self();
    runner->job.control.stop = &island->stop;
    runner->job.control.poll = listen_for_stop;
    runner->job.control.listener = island;
    do {
        step_until_migration(island, observe, observer);
        double started = clock_now();
        if (island->ok && island->migration[MIGRATION_INTERVAL].whole) migrate_without_waiting(island);
        island->traffic->communication_seconds += clock_now() - started;
    } while (island->ok && !runner_should_stop(runner) && !must_halt(island));
    runner->job.control = island->own_control;
    double started = clock_now();
    bool stop = must_halt(island) || atomic_load(&island->stop);
    if (stop) call_stop(island);
    drain(island, stop);
    island->traffic->communication_seconds += clock_now() - started;
}

static void merge_all(island_t *island) {
    cluster_t *cluster = island->cluster;
    double started = clock_now();
    for (uint32_t distance = 1; distance < cluster->ranks; distance *= 2) {
        MPI_Status status;
        if (cluster->rank & distance) {
            MPI_Send(island->outbox, pack_migrants(island, 1), MPI_BYTE, (int)(cluster->rank - distance),
                     TAG_RESULT, island->comm);
            break;
        }
        if (cluster->rank + distance >= cluster->ranks) continue;
        MPI_Recv(island->inbox, island->capacity, MPI_BYTE, (int)(cluster->rank + distance), TAG_RESULT,
                 island->comm, &status);
        absorb_inbox(island, &status);
    }
    runner_t *runner = island->runner;
    if (cluster->rank == 0 && island->ok) packing_pack(&island->packing, runner->best, island->inbox);
    cluster->broadcast(cluster, island->inbox, island->packing.size);
    packing_unpack(&island->packing, island->inbox, runner->best);
    runner->score = problem_recount(runner->job.problem, runner->best, runner->job.threads).score;
    island->traffic->communication_seconds += clock_now() - started;
}

static void total_traffic(const island_t *island) {
    traffic_t *traffic = island->traffic;
    double sums[] = {traffic->communication_seconds, traffic->merge_seconds, (double)traffic->messages,
                     (double)traffic->merges};
    MPI_Allreduce(MPI_IN_PLACE, sums, 4, MPI_DOUBLE, MPI_SUM, island->comm);
    MPI_Allreduce(MPI_IN_PLACE, &traffic->message_bytes, 1, MPI_UINT64_T, MPI_MAX, island->comm);
    *traffic = (traffic_t){sums[0] / island->cluster->ranks, sums[1] / island->cluster->ranks,
                           (uint64_t)sums[2], (uint64_t)sums[3], traffic->message_bytes};
}

static bool agree(island_t *island) {
    return cluster_agree(island->cluster, island->ok, island->runner->job.fault);
}

bool islands_search(cluster_t *cluster, runner_t *runner, const setting_value_t *migration, uint64_t seed,
                    observer_fn *observe, void *observer, traffic_t *traffic) {
    pool_t pool = {0};
    island_t island = {.cluster = cluster,
                       .comm = ((ranks_t *)cluster)->comm,
                       .runner = runner,
                       .migration = migration,
                       .seed = seed,
                       .packing = packing_for(runner->job.problem),
                       .traffic = traffic,
                       .own_control = runner->job.control};
    size_t capacity = island.packing.size * migration[MIGRATION_MIGRANTS].whole;
    island.ok = capacity <= INT32_MAX ||
                FAIL(runner->job.fault, PLACARD_BAD_USAGE, "--set migrants: a migration would be over 2 GB");
    if (island.ok) {
        island.capacity = (int)capacity;
        island.outbox = POOL_ARRAY(&pool, uint8_t, capacity);
        island.inbox = POOL_ARRAY(&pool, uint8_t, capacity);
        island.choice = POOL_ARRAY(&pool, position_t, runner->job.problem->graph.points);
        island.ok = !pool.failed;
    }
    bool ok = agree(&island);
    if (ok) {
        (control_is_timed(&island.own_control) ? go_freely : go_in_step)(&island, observe, observer);
        merge_all(&island);
        total_traffic(&island);
        ok = agree(&island);
    }
    pool_release(&pool);
    return ok;
}
