/* Sends each of a rank's records to any other rank. Records travel in a few stages, in each of which a rank
 * sends to at most 31 others, so the number of messages does not grow with the square of the ranks. */
#pragma once

#include "parallel/cluster.h"

/* Starts with only `size` set. A record starts with a uint32_t, the rank that it is for. */
typedef struct {
    size_t size;
    char *bytes; /* malloc'd */
    size_t count, room;
} records_t;

#define RECORDS_OF(type) ((records_t){.size = sizeof(type)})

bool records_reserve(records_t *records, size_t count);

/* Room for one more at the end, or NULL. */
void *records_add(records_t *records);
void records_sort(records_t *records, int (*compare)(const void *, const void *));
void records_free(records_t *records);

/* Collective. Afterwards `records` are those for this rank, in no fixed order. Fails on all ranks if `ok` is
 * false on any. */
bool records_route(records_t *records, bool ok, cluster_t *cluster, fault_t *fault);
