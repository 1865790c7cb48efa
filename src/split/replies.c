#include "split/replies.h"

#include <stdlib.h>

/* The reply's bytes follow. */
typedef struct {
    point_t point;
    uint32_t size;
} reply_head_t;

static reply_head_t head_at(const char *bytes) {
    reply_head_t head;
    memcpy(&head, bytes, sizeof head);
    return head;
}

bool replies_add(replies_t *replies, point_t point, const void *bytes, size_t size) {
    reply_head_t head = {point, (uint32_t)size};
    if (!array_reserve(&replies->bytes, &replies->room, replies->size + sizeof head + size, 1)) return false;
    memcpy(replies->bytes + replies->size, &head, sizeof head);
    memcpy(replies->bytes + replies->size + sizeof head, bytes, size);
    replies->size += sizeof head + size;
    return true;
}

void replies_free(replies_t *replies) {
    free(replies->bytes);
    *replies = (replies_t){0};
}

/* Gives the replies from `offset` on their points at home, as long as that is `rank`. Returns their end. */
static size_t address_run(const replies_t *replies, const dealt_t *dealt, uint32_t rank, size_t offset) {
    while (offset < replies->size) {
        reply_head_t head = head_at(replies->bytes + offset);
        if (head.point < dealt->first_from[rank] || head.point >= dealt->first_from[rank + 1]) break;
        head.point = dealt_home_point(dealt, head.point);
        memcpy(replies->bytes + offset, &head, sizeof head);
        offset += sizeof head + head.size;
    }
    return offset;
}

bool replies_post(replies_t *replies, const dealt_t *dealt, uint32_t ranks, mail_t *mail) {
    for (size_t first = 0, end = 0; first < replies->size; first = end) {
        uint32_t rank = dealt_home(dealt, ranks, head_at(replies->bytes + first).point);
        end = address_run(replies, dealt, rank, first);
        char *packet = mail_add(mail, rank, end - first);
        if (!packet) return false;
        memcpy(packet, replies->bytes + first, end - first);
    }
    replies->size = 0;
    return true;
}

bool replies_next(reply_reader_t *reader, point_reply_t *reply) {
    if (reader->offset == reader->packet.size) {
        if (!mail_next(reader->mail, &reader->packet)) return false;
        reader->offset = 0;
    }
    const char *at = reader->packet.bytes + reader->offset;
    reply_head_t head = head_at(at);
    *reply = (point_reply_t){.point = head.point, .size = head.size, .bytes = at + sizeof head};
    reader->offset += sizeof head + head.size;
    return true;
}
