/* Distinct strings of bytes, numbered in the order in which they came. */
#pragma once

#include <stdint.h>

#include "io/buffer.h"

#define NO_MEMBER UINT32_MAX

typedef struct {
    const char *bytes;
    size_t size;
} byte_string_t;

/* Starts as {0}, and needs byte_set_reset before anything is added or looked up. */
typedef struct {
    uint32_t count;
    buffer_t bytes;  /* of all members, one after another. Its `failed` is the set's */
    size_t *starts;  /* per member, and one more; malloc'd */
    uint32_t *slots; /* a hash table of members; malloc'd */
    size_t slot_count, slot_room, start_room;
} byte_set_t;

/* Empties the set, which then takes up to `most` members. Returns false if memory runs out. */
bool byte_set_reset(byte_set_t *set, size_t most);
void byte_set_free(byte_set_t *set);

/* The string's number, or NO_MEMBER. */
uint32_t byte_set_find(const byte_set_t *set, byte_string_t string);
/* The string's number, which is a new one if the set did not have it. */
uint32_t byte_set_add(byte_set_t *set, byte_string_t string);

static inline byte_string_t byte_set_member(const byte_set_t *set, uint32_t member) {
    return (byte_string_t){.bytes = set->bytes.bytes + set->starts[member],
                           .size = set->starts[member + 1] - set->starts[member]};
}
