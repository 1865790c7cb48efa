#include "osm/protobuf.h"

enum { WIRE_VARINT = 0, WIRE_64_BITS = 1, WIRE_BYTES = 2, WIRE_32_BITS = 5 };

static void give_up(proto_bytes_t *bytes) {
    *bytes->damaged = true;
    bytes->at = bytes->end;
}

proto_bytes_t proto_take(proto_bytes_t *bytes, uint64_t size) {
    if (size > proto_size(*bytes)) {
        give_up(bytes);
        return *bytes;
    }
    proto_bytes_t taken = {.at = bytes->at, .end = bytes->at + size, .damaged = bytes->damaged};
    bytes->at = taken.end;
    return taken;
}

uint64_t proto_varint(proto_bytes_t *bytes) {
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && bytes->at < bytes->end; shift += 7) {
        uint8_t byte = *bytes->at++;
        value |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80) return value;
    }
    give_up(bytes);
    return 0;
}

int64_t proto_next_sum(proto_bytes_t *differences, int64_t *sum) {
    if (__builtin_add_overflow(*sum, proto_signed(proto_varint(differences)), sum)) give_up(differences);
    return *sum;
}

bool proto_next_field(proto_bytes_t *message, proto_field_t *field) {
    if (!proto_size(*message) || *message->damaged) return false;
    uint64_t key = proto_varint(message);
    *field = (proto_field_t){.number = key >> 3, .bytes = proto_take(message, 0)};
    switch (key & 7) {
    case WIRE_VARINT:
        field->value = proto_varint(message);
        break;
    case WIRE_BYTES:
        field->bytes = proto_take(message, proto_varint(message));
        break;
    case WIRE_64_BITS:
        proto_take(message, 8);
        break;
    case WIRE_32_BITS:
        proto_take(message, 4);
        break;
    default:
        give_up(message);
    }
    return !*message->damaged;
}

void proto_spread(proto_bytes_t message, proto_field_t *fields, size_t count) {
    for (size_t i = 0; i < count; i++) fields[i] = (proto_field_t){.bytes = proto_take(&message, 0)};
    for (proto_field_t field; proto_next_field(&message, &field);)
        if (field.number < count) fields[field.number] = field;
}
