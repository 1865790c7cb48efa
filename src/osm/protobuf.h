/* The wire format of Protocol Buffers. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Bytes that are still to be read. Damage sets the flag, which all parts of a file share, and ends the bytes.
 */
typedef struct {
    const uint8_t *at, *end;
    bool *damaged;
} proto_bytes_t;

/* A number has no bytes, and bytes have the value 0. */
typedef struct {
    uint64_t number; /* of the field in its message */
    uint64_t value;
    proto_bytes_t bytes;
} proto_field_t;

static inline size_t proto_size(proto_bytes_t bytes) {
    return (size_t)(bytes.end - bytes.at);
}

proto_bytes_t proto_take(proto_bytes_t *bytes, uint64_t size);
uint64_t proto_varint(proto_bytes_t *bytes);

/* The value of an sint64. */
static inline int64_t proto_signed(uint64_t zigzag) {
    return (int64_t)(zigzag >> 1 ^ (0 - (zigzag & 1)));
}

/* Adds the next sint64 of a list of differences to `sum`, and returns that. */
int64_t proto_next_sum(proto_bytes_t *differences, int64_t *sum);

/* Returns false at the message's end, and after damage. */
bool proto_next_field(proto_bytes_t *message, proto_field_t *field);

/* Puts each of a message's fields at its number, if that is below `count`. One that it lacks is 0 and has no
 * bytes. */
void proto_spread(proto_bytes_t message, proto_field_t *fields, size_t count);
