#include "split/mail.h"

#include <stdlib.h>

/* A packet's way is its distance round the ring of ranks, and each stage takes one digit of that. */
enum { RADIX = 32, ALIGNMENT = 8 };

typedef struct {
    uint32_t to, from;
    uint64_t size;
} envelope_t;

static size_t padded(size_t size) {
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static envelope_t *envelope_at(const mail_t *mail, size_t offset) {
    return (envelope_t *)(void *)(mail->bytes + offset);
}

static size_t length_at(const mail_t *mail, size_t offset) {
    return sizeof(envelope_t) + padded((size_t)envelope_at(mail, offset)->size);
}

static bool reserve(mail_t *mail, size_t size) {
    return array_reserve(&mail->bytes, &mail->room, size + 1, 1);
}

void *mail_add(mail_t *mail, uint32_t to, size_t size) {
    size_t length = sizeof(envelope_t) + padded(size);
    if (!reserve(mail, mail->size + length)) return NULL;
    envelope_t *envelope = envelope_at(mail, mail->size);
    mail->size += length;
    memset(mail->bytes + mail->size - ALIGNMENT, 0, ALIGNMENT); /* so that the padding is not garbage */
    *envelope = (envelope_t){.to = to, .size = size};
    return envelope + 1;
}

void mail_free(mail_t *mail) {
    free(mail->bytes);
    *mail = (mail_t){0};
}

bool mail_next(const mail_t *mail, packet_t *packet) {
    size_t offset = packet->bytes ? (size_t)(packet->bytes - mail->bytes) + padded(packet->size) : 0;
    if (offset == mail->size) return false;
    envelope_t *envelope = envelope_at(mail, offset);
    *packet =
        (packet_t){.from = envelope->from, .bytes = (char *)(envelope + 1), .size = (size_t)envelope->size};
    return true;
}

typedef struct {
    cluster_t *cluster;
    uint32_t step, digits;              /* the digits below `digits` name a rank */
    size_t going[RADIX], coming[RADIX]; /* bytes, by digit; those of digit 0 stay */
} stage_t;

static uint32_t digit_of(const stage_t *stage, const envelope_t *envelope) {
    const cluster_t *cluster = stage->cluster;
    return (envelope->to + cluster->ranks - cluster->rank) % cluster->ranks / stage->step % RADIX;
}

/* `out` and `in` hold the bytes of the digits from 1 on, one digit after another. */
static void trade(const stage_t *stage, char *out, const size_t *going, char *in, const size_t *coming) {
    cluster_t *cluster = stage->cluster;
    parcel_t sent[RADIX], received[RADIX];
    for (uint32_t digit = 1; digit < stage->digits; digit++) {
        uint32_t distance = digit * stage->step;
        sent[digit] = (parcel_t){(cluster->rank + distance) % cluster->ranks, out, going[digit]};
        received[digit] =
            (parcel_t){(cluster->rank + cluster->ranks - distance) % cluster->ranks, in, coming[digit]};
        out += going[digit];
        in += coming[digit];
    }
    cluster->trade(cluster, sent + 1, stage->digits - 1, received + 1, stage->digits - 1);
}

static void trade_sizes(stage_t *stage) {
    size_t sizes[RADIX];
    for (uint32_t digit = 0; digit < RADIX; digit++) sizes[digit] = sizeof(size_t);
    trade(stage, (char *)(stage->going + 1), sizes, (char *)(stage->coming + 1), sizes);
}

static void set_apart(const stage_t *stage, const mail_t *mail, char *leaving) {
    char *next[RADIX] = {mail->bytes, leaving};
    for (uint32_t digit = 2; digit < RADIX; digit++) next[digit] = next[digit - 1] + stage->going[digit - 1];
    for (size_t offset = 0, length = 0; offset < mail->size; offset += length) {
        char **to = next + digit_of(stage, envelope_at(mail, offset));
        length = length_at(mail, offset);
        memmove(*to, mail->bytes + offset, length);
        *to += length;
    }
}

static bool run_stage(mail_t *mail, mail_t *leaving, uint32_t step, cluster_t *cluster, fault_t *fault) {
    uint32_t digits = (cluster->ranks + step - 1) / step;
    stage_t stage = {.cluster = cluster, .step = step, .digits = digits < RADIX ? digits : RADIX};
    for (size_t offset = 0; offset < mail->size; offset += length_at(mail, offset))
        stage.going[digit_of(&stage, envelope_at(mail, offset))] += length_at(mail, offset);
    trade_sizes(&stage);
    size_t staying = stage.going[0], size = staying;
    for (uint32_t digit = 1; digit < RADIX; digit++) size += stage.coming[digit];
    bool ok = reserve(leaving, mail->size - staying) && reserve(mail, size);
    if (!cluster_agree(cluster, ok, fault)) return false;
    set_apart(&stage, mail, leaving->bytes);
    trade(&stage, leaving->bytes, stage.going, mail->bytes + staying, stage.coming);
    mail->size = size;
    return true;
}

bool mail_route(mail_t *mail, bool ok, cluster_t *cluster, fault_t *fault) {
    mail_t leaving = {0};
    for (size_t offset = 0; offset < mail->size; offset += length_at(mail, offset))
        envelope_at(mail, offset)->from = cluster_rank(cluster);
    ok = cluster_agree(cluster, ok, fault);
    for (uint32_t step = 1; ok && step < cluster_ranks(cluster); step *= RADIX)
        ok = run_stage(mail, &leaving, step, cluster, fault);
    mail_free(&leaving);
    return ok;
}
