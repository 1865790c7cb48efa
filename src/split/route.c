#include "split/route.h"

#include <stdlib.h>

bool records_reserve(records_t *records, size_t count) {
    if (count <= records->room) return true;
    if (!array_reserve(&records->bytes, &records->room, count, records->size)) return false;
    memory_prefer_huge_pages(records->bytes, records->room * records->size);
    return true;
}

void *records_add(records_t *records) {
    return records_reserve(records, records->count + 1) ? records->bytes + records->count++ * records->size
                                                        : NULL;
}

void records_sort(records_t *records, int (*compare)(const void *, const void *)) {
    if (records->count) qsort(records->bytes, records->count, records->size, compare);
}

void records_free(records_t *records) {
    free(records->bytes);
    *records = (records_t){.size = records->size};
}

/* A record's way is its distance round the ring of ranks, and each stage takes one digit of that. */
enum { RADIX = 32 };

typedef struct {
    cluster_t *cluster;
    uint32_t step, digits;              /* the digits below `digits` name a rank */
    size_t going[RADIX], coming[RADIX]; /* records, by digit; those of digit 0 stay */
} stage_t;

static uint32_t digit_of(const stage_t *stage, const char *record) {
    const cluster_t *cluster = stage->cluster;
    uint32_t rank = 0;
    memcpy(&rank, record, sizeof rank);
    return (rank >= cluster->rank ? rank - cluster->rank : rank + cluster->ranks - cluster->rank) /
           stage->step % RADIX;
}

/* `out` and `in` hold the records of the digits from 1 on, one digit after another. */
static void trade(const stage_t *stage, char *out, const size_t *going, char *in, const size_t *coming,
                  size_t size) {
    cluster_t *cluster = stage->cluster;
    for (uint32_t digit = 1; digit < stage->digits; digit++) {
        uint32_t distance = digit * stage->step;
        parcel_t sent = {(cluster->rank + distance) % cluster->ranks, out,
                         going ? going[digit] * size : size};
        parcel_t received = {(cluster->rank + cluster->ranks - distance) % cluster->ranks, in,
                             coming ? coming[digit] * size : size};
        cluster->trade(cluster, &sent, 1, &received, 1);
        out += sent.size;
        in += received.size;
    }
}

static void set_apart(const stage_t *stage, records_t *records, char *leaving) {
    size_t size = records->size;
    char *next[RADIX] = {records->bytes, leaving};
    for (uint32_t digit = 2; digit < RADIX; digit++)
        next[digit] = next[digit - 1] + stage->going[digit - 1] * size;
    for (const char *record = records->bytes; record < records->bytes + records->count * size;
         record += size) {
        char **to = next + digit_of(stage, record);
        memmove(*to, record, size);
        *to += size;
    }
}

static bool run_stage(records_t *records, records_t *leaving, uint32_t step, cluster_t *cluster,
                      fault_t *fault) {
    uint32_t digits = (cluster->ranks + step - 1) / step;
    stage_t stage = {.cluster = cluster, .step = step, .digits = digits < RADIX ? digits : RADIX};
    for (size_t i = 0; i < records->count; i++)
        stage.going[digit_of(&stage, records->bytes + i * records->size)]++;
    trade(&stage, (char *)(stage.going + 1), NULL, (char *)(stage.coming + 1), NULL, sizeof(size_t));
    size_t staying = stage.going[0], count = staying;
    for (uint32_t digit = 1; digit < RADIX; digit++) count += stage.coming[digit];
    bool ok = records_reserve(leaving, records->count - staying + 1) && records_reserve(records, count + 1);
    if (!cluster_agree(cluster, ok, fault)) return false;
    set_apart(&stage, records, leaving->bytes);
    trade(&stage, leaving->bytes, stage.going, records->bytes + staying * records->size, stage.coming,
          records->size);
    records->count = count;
    return true;
}

bool records_route(records_t *records, bool ok, cluster_t *cluster, fault_t *fault) {
    records_t leaving = {.size = records->size};
    ok = cluster_agree(cluster, ok, fault);
    for (uint32_t step = 1; ok && step < cluster_ranks(cluster); step *= RADIX)
        ok = run_stage(records, &leaving, step, cluster, fault);
    records_free(&leaving);
    return ok;
}
