#include "parallel/mpi/ranks.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_AT_ONCE = 1 << 27 }; /* MPI counts are ints */
enum { TRADE_TAG = 100, STOP_TAG };
#define STOP_POLL_INTERVAL 0.25 /* seconds */

static MPI_Comm comm_of(cluster_t *cluster) {
    return ((ranks_t *)cluster)->comm;
}

static bool agree(cluster_t *cluster, bool ok, fault_t *fault) {
    int first = (int)(ok ? cluster->ranks : cluster->rank);
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm_of(cluster));
    if (first == (int)cluster->ranks) return true;
    fault_t cause = *fault;
    MPI_Bcast(&cause, sizeof cause, MPI_BYTE, first, comm_of(cluster));
    *fault = cause;
    if (first > 0) snprintf(fault->message, sizeof fault->message, "rank %d: %.1000s", first, cause.message);
    return false;
}

static void broadcast(cluster_t *cluster, void *bytes, size_t size) {
    for (size_t done = 0; done < size; done += MOST_AT_ONCE)
        MPI_Bcast((char *)bytes + done, size - done < MOST_AT_ONCE ? (int)(size - done) : MOST_AT_ONCE,
                  MPI_BYTE, 0, comm_of(cluster));
}

static void sum(cluster_t *cluster, int64_t *numbers, size_t count) {
    for (size_t done = 0; done < count; done += MOST_AT_ONCE)
        MPI_Allreduce(MPI_IN_PLACE, numbers + done,
                      count - done < MOST_AT_ONCE ? (int)(count - done) : MOST_AT_ONCE, MPI_INT64_T, MPI_SUM,
                      comm_of(cluster));
}

static int at_most(size_t left) {
    return left < MOST_AT_ONCE ? (int)left : MOST_AT_ONCE;
}

static int64_t before(cluster_t *cluster, int64_t number) {
    int64_t including = 0;
    MPI_Scan(&number, &including, 1, MPI_INT64_T, MPI_SUM, comm_of(cluster));
    return including - number;
}

static void widen(cluster_t *cluster, double *numbers, size_t count) {
    for (size_t done = 0; done < count; done += MOST_AT_ONCE)
        MPI_Allreduce(MPI_IN_PLACE, numbers + done, at_most(count - done), MPI_DOUBLE, MPI_MAX,
                      comm_of(cluster));
}

/* There is at most one parcel for each rank in either direction. */
static void trade(cluster_t *cluster, const parcel_t *out, size_t out_count, const parcel_t *in,
                  size_t in_count) {
    MPI_Request *requests = ((ranks_t *)cluster)->requests;
    for (size_t done = 0, posted = 1; posted; done += MOST_AT_ONCE) {
        posted = 0;
        for (const parcel_t *parcel = in; parcel < in + in_count; parcel++)
            if (parcel->size > done)
                MPI_Irecv((char *)parcel->bytes + done, at_most(parcel->size - done), MPI_BYTE,
                          (int)parcel->rank, TRADE_TAG, comm_of(cluster), requests + posted++);
        for (const parcel_t *parcel = out; parcel < out + out_count; parcel++)
            if (parcel->size > done)
                MPI_Isend((char *)parcel->bytes + done, at_most(parcel->size - done), MPI_BYTE,
                          (int)parcel->rank, TRADE_TAG, comm_of(cluster), requests + posted++);
        MPI_Waitall((int)posted, requests, MPI_STATUSES_IGNORE);
    }
}

static bool pass_on_stop(cluster_t *cluster, bool stopping) {
    ranks_t *ranks = (ranks_t *)cluster;
    if (!pthread_equal(pthread_self(), ranks->thread) || ranks->has_called_stop) return false;
    if (!stopping && clock_now() < ranks->next_poll) return false;
    int has_heard = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, STOP_TAG, ranks->comm, &has_heard, MPI_STATUS_IGNORE);
    ranks->next_poll = clock_now() + STOP_POLL_INTERVAL;
    ranks->has_called_stop = stopping && !has_heard;
    for (uint32_t rank = 0; ranks->has_called_stop && rank < cluster->ranks; rank++) {
        if (rank == cluster->rank) continue;
        MPI_Isend(NULL, 0, MPI_BYTE, (int)rank, STOP_TAG, ranks->comm, ranks->requests);
        MPI_Request_free(ranks->requests);
    }
    return has_heard;
}

static void forget_stops(cluster_t *cluster) {
    ranks_t *ranks = (ranks_t *)cluster;
    for (int64_t left = cluster_total(cluster, ranks->has_called_stop) - ranks->has_called_stop; left > 0;
         left--)
        MPI_Recv(NULL, 0, MPI_BYTE, MPI_ANY_SOURCE, STOP_TAG, ranks->comm, MPI_STATUS_IGNORE);
    ranks->has_called_stop = false;
}

static void close_ranks(cluster_t *cluster) {
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (!finalized) MPI_Comm_free(&((ranks_t *)cluster)->comm);
    free(cluster);
}

/* Ranks on one node that may use the same processors divide them. Returns the number of nodes. */
static uint32_t share_cores(MPI_Comm comm, topology_t *topology) {
    MPI_Comm node, alike;
    int place = 0;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_split(node, topology_binding_key(topology), 0, &alike);
    MPI_Comm_rank(node, &place);
    MPI_Comm_rank(alike, &topology->share);
    MPI_Comm_size(alike, &topology->sharers);
    MPI_Comm_free(&alike);
    MPI_Comm_free(&node);
    uint32_t nodes = place == 0;
    MPI_Allreduce(MPI_IN_PLACE, &nodes, 1, MPI_UINT32_T, MPI_SUM, comm);
    return nodes;
}

cluster_t *ranks_open(MPI_Comm comm, topology_t *topology) {
    int rank = 0, size = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    ranks_t *ranks = malloc(sizeof *ranks + 2 * (size_t)size * sizeof(MPI_Request));
    int everywhere = ranks != NULL;
    MPI_Allreduce(MPI_IN_PLACE, &everywhere, 1, MPI_INT, MPI_LAND, comm);
    if (!ranks || !everywhere) {
        free(ranks);
        return NULL;
    }
    MPI_Comm_dup(comm, &ranks->comm);
    /* After a failure of MPI itself no rank can tell what the others know, so only ending the job is sure not
     * to hang. */
    MPI_Comm_set_errhandler(ranks->comm, MPI_ERRORS_ARE_FATAL);
    ranks->thread = pthread_self();
    ranks->next_poll = 0;
    ranks->has_called_stop = false;
    ranks->cluster = (cluster_t){.rank = (uint32_t)rank,
                                 .ranks = (uint32_t)size,
                                 .nodes = share_cores(ranks->comm, topology),
                                 .agree = agree,
                                 .broadcast = broadcast,
                                 .sum = sum,
                                 .before = before,
                                 .widen = widen,
                                 .trade = trade,
                                 .pass_on_stop = pass_on_stop,
                                 .forget_stops = forget_stops,
                                 .search = islands_search,
                                 .close = close_ranks};
    return &ranks->cluster;
}
