#include "host/funnel.h"

enum { PIECE = 1 << 16 };

static size_t next_piece(uint64_t left) {
    return left < PIECE ? (size_t)left : PIECE;
}

static void send_to(cluster_t *cluster, uint32_t rank, void *bytes, size_t size) {
    cluster->trade(cluster, &(parcel_t){.rank = rank, .bytes = bytes, .size = size}, 1, NULL, 0);
}

static void receive_from(cluster_t *cluster, uint32_t rank, void *bytes, size_t size) {
    cluster->trade(cluster, NULL, 0, &(parcel_t){.rank = rank, .bytes = bytes, .size = size}, 1);
}

/* A rank sends nothing before it is called, or MPI would keep the first pieces of all ranks on rank 0. */
static uint64_t call_rank(cluster_t *cluster, uint32_t rank) {
    uint64_t size = 0;
    send_to(cluster, rank, &(char){0}, 1);
    receive_from(cluster, rank, &size, sizeof size);
    return size;
}

static void answer_call(cluster_t *cluster, uint64_t size) {
    receive_from(cluster, 0, &(char){0}, 1);
    send_to(cluster, 0, &size, sizeof size);
}

void funnel_to_root(cluster_t *cluster, uint64_t size, funnel_end_t own, funnel_end_t root) {
    char piece[PIECE];
    if (cluster_rank(cluster) > 0) {
        answer_call(cluster, size);
        for (uint64_t left = size; left > 0; left -= next_piece(left)) {
            own.move(own.owner, piece, next_piece(left));
            send_to(cluster, 0, piece, next_piece(left));
        }
        return;
    }
    for (uint32_t rank = 1; rank < cluster_ranks(cluster); rank++)
        for (uint64_t left = call_rank(cluster, rank); left > 0; left -= next_piece(left)) {
            receive_from(cluster, rank, piece, next_piece(left));
            root.move(root.owner, piece, next_piece(left));
        }
}

void funnel_from_root(cluster_t *cluster, void *bytes, size_t size, funnel_end_t root) {
    if (cluster_rank(cluster) > 0) {
        answer_call(cluster, size);
        for (size_t done = 0; done < size; done += PIECE)
            receive_from(cluster, 0, (char *)bytes + done, next_piece(size - done));
        return;
    }
    char piece[PIECE];
    for (uint32_t rank = 1; rank < cluster_ranks(cluster); rank++)
        for (uint64_t left = call_rank(cluster, rank); left > 0; left -= next_piece(left)) {
            root.move(root.owner, piece, next_piece(left));
            send_to(cluster, rank, piece, next_piece(left));
        }
}
