/* Sends packets of any size from each rank to any other. They travel in a few stages, in each of which a rank
 * sends to at most 31 others, so the number of messages does not grow with the square of the ranks. */
#pragma once

#include "parallel/cluster.h"

/* Packets, one after another. Starts as {0}. */
typedef struct {
    char *bytes; /* malloc'd */
    size_t size, room;
} mail_t;

/* Adds a packet for the rank `to`, and returns the room for its bytes, or NULL. That is aligned for any
 * number, and lasts until the next packet is added. */
void *mail_add(mail_t *mail, uint32_t to, size_t size);
void mail_free(mail_t *mail);

/* Collective. Afterwards the packets are those for this rank. Those of one sender keep their order. Fails on
 * all ranks if `ok` is false on any. */
bool mail_route(mail_t *mail, bool ok, cluster_t *cluster, fault_t *fault);

typedef struct {
    uint32_t from; /* a rank */
    char *bytes;
    size_t size;
} packet_t;

/* Walks the packets. `packet` starts as {0}. */
bool mail_next(const mail_t *mail, packet_t *packet);
