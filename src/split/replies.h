/* What ranks have found out about dealt points, on its way to their homes. */
#pragma once

#include "split/deal.h"
#include "split/mail.h"

/* Starts as {0}. It collects the replies of one thread. */
typedef struct {
    char *bytes; /* malloc'd */
    size_t size, room;
} replies_t;

typedef struct {
    point_t point;
    uint32_t size;
    const char *bytes;
} point_reply_t;

bool replies_add(replies_t *replies, point_t point, const void *bytes, size_t size);
void replies_free(replies_t *replies);

/* Moves them into packets, which are fewest if their points rise. mail_route follows. */
bool replies_post(replies_t *replies, const dealt_t *dealt, uint32_t ranks, mail_t *mail);

/* Walks the replies that have come, whose points are now the home's. It starts with only `mail`. */
typedef struct {
    const mail_t *mail;
    packet_t packet;
    size_t offset;
} reply_reader_t;
bool replies_next(reply_reader_t *reader, point_reply_t *reply);
