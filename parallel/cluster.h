/* The ranks of an MPI job, as the rest of placard sees them. Only mpi/ knows MPI, so only placard-mpi links
 * it. Every function here is collective, unless it says otherwise. */
#pragma once

#include "search/runner.h"

enum { MIGRATION_INTERVAL, MIGRATION_MIGRANTS, MIGRATION_TOPOLOGY };
extern const setting_t migration_settings[];

/* Seconds are the mean over the ranks, and counts their sum. */
typedef struct {
    double communication_seconds; /* packing, sending, receiving and waiting */
    double merge_seconds;
    uint64_t messages, merges;
    uint64_t message_bytes; /* of one */
} traffic_t;

/* Called on each rank after each of its steps. */
typedef void observer_fn(void *observer, runner_t *runner);

/* Bytes for a rank, or room for as many as it sends. */
typedef struct {
    uint32_t rank;
    void *bytes;
    size_t size;
} parcel_t;

typedef struct cluster cluster_t;
struct cluster {
    uint32_t rank, ranks, nodes;
    /* Whether all are `ok`. If not, all get the fault of the first that is not. */
    bool (*agree)(cluster_t *cluster, bool ok, fault_t *fault);
    void (*broadcast)(cluster_t *cluster, void *bytes, size_t size); /* from rank 0 */
    void (*sum)(cluster_t *cluster, int64_t *numbers, size_t count);
    int64_t (*before)(cluster_t *cluster, int64_t number);
    void (*widen)(cluster_t *cluster, double *numbers, size_t count); /* to the greatest of each */
    /* Sends and receives at once. Only the ranks that the parcels name take part. */
    void (*trade)(cluster_t *cluster, const parcel_t *out, size_t out_count, const parcel_t *in,
                  size_t in_count);
    /* Waits for no rank, and any thread may call it. A rank that is `stopping` tells all others. Returns
     * whether one has told this rank. forget_stops follows, on all ranks. */
    bool (*pass_on_stop)(cluster_t *cluster, bool stopping);
    void (*forget_stops)(cluster_t *cluster);
    /* Steps each rank's runner to its end, with migration, and leaves the merge of all in each. `seed` is the
     * same on all ranks. A failure on any rank stops all. */
    bool (*search)(cluster_t *cluster, runner_t *runner, const setting_value_t *migration, uint64_t seed,
                   observer_fn *observe, void *observer, traffic_t *traffic);
    void (*close)(cluster_t *cluster);
};

/* These take NULL for a process that is alone. */
static inline uint32_t cluster_rank(const cluster_t *cluster) {
    return cluster ? cluster->rank : 0;
}

static inline uint32_t cluster_ranks(const cluster_t *cluster) {
    return cluster ? cluster->ranks : 1;
}

static inline void cluster_sum(cluster_t *cluster, int64_t *numbers, size_t count) {
    if (cluster) cluster->sum(cluster, numbers, count);
}

static inline int64_t cluster_total(cluster_t *cluster, int64_t number) {
    cluster_sum(cluster, &number, 1);
    return number;
}

/* Modulo 2^64. */
static inline uint64_t cluster_wrapping_total(cluster_t *cluster, uint64_t number) {
    int64_t halves[] = {(int64_t)(number >> 32), (int64_t)(uint32_t)number};
    cluster_sum(cluster, halves, 2);
    return ((uint64_t)halves[0] << 32) + (uint64_t)halves[1];
}

static inline void cluster_widen(cluster_t *cluster, double *numbers, size_t count) {
    if (cluster) cluster->widen(cluster, numbers, count);
}

/* The sum over the ranks before this one. */
static inline int64_t cluster_before(cluster_t *cluster, int64_t number) {
    return cluster ? cluster->before(cluster, number) : 0;
}

/* The cluster's `agree`, for which a failure without a message is a lack of memory. */
static inline bool cluster_agree(cluster_t *cluster, bool ok, fault_t *fault) {
    if (!ok) fault_set(fault, PLACARD_NO_MEMORY, "out of memory");
    if (cluster && !cluster->agree(cluster, ok, fault)) return false;
    return ok;
}

/* Gives every rank rank 0's problem as `copy`, which there only borrows it. `cluster` may be NULL.
 * problem_free follows, even after a failure. */
bool cluster_share_problem(cluster_t *cluster, const problem_t *problem, problem_t *copy, fault_t *fault);

/* Labelings travel with as few bits for each point as its candidates need. */
typedef struct {
    const problem_t *problem;
    uint32_t bits;
    size_t size; /* bytes of one labeling */
} packing_t;

packing_t packing_for(const problem_t *problem);
void packing_pack(const packing_t *packing, const position_t *choice, uint8_t *bytes);
/* Whatever the bytes are, the choice obeys the objective's rule. */
void packing_unpack(const packing_t *packing, const uint8_t *bytes, position_t *choice);
