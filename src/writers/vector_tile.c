#include "writers/vector_tile.h"

#include <float.h>
#include <math.h>

/* The keys of the fields in vector_tile.proto: a number, and Protocol Buffers' wire type. */
#define KEY(number, wire_type) ((number) << 3 | (wire_type))
enum { VARINT = 0, FIXED_64 = 1, DELIMITED = 2, FIXED_32 = 5 };
enum {
    KEY_LAYER = KEY(3, DELIMITED),

    KEY_NAME = KEY(1, DELIMITED),
    KEY_FEATURE = KEY(2, DELIMITED),
    KEY_KEY = KEY(3, DELIMITED),
    KEY_VALUE = KEY(4, DELIMITED),
    KEY_EXTENT = KEY(5, VARINT),
    KEY_VERSION = KEY(15, VARINT),

    KEY_TAGS = KEY(2, DELIMITED),
    KEY_TYPE = KEY(3, VARINT),
    KEY_GEOMETRY = KEY(4, DELIMITED),

    KEY_STRING = KEY(1, DELIMITED),
    KEY_FLOAT = KEY(2, FIXED_32),
    KEY_DOUBLE = KEY(3, FIXED_64),
    KEY_UINT = KEY(5, VARINT),
    KEY_SINT = KEY(6, VARINT),
    KEY_BOOL = KEY(7, VARINT)
};

enum { VERSION = 2, TYPE_POINT = 1, MOVE_TO_ONCE = 1 << 3 | 1 };
enum { VARINT_BYTES = 10, FIELD_BYTES = 1 + VARINT_BYTES }; /* at most */

/* Each `put` returns the end of what it wrote. */
static char *put_varint(char *at, uint64_t number) {
    for (; number >= 0x80; number >>= 7) *at++ = (char)(number | 0x80);
    *at++ = (char)number;
    return at;
}

/* A whole field, or the key and the length of a delimited one. */
static char *put_field(char *at, int key, uint64_t number) {
    *at++ = (char)key;
    return put_varint(at, number);
}

static char *put_fixed(char *at, int key, uint64_t bits, size_t size) {
    *at++ = (char)key;
    for (size_t i = 0; i < size; i++) *at++ = (char)(bits >> (8 * i));
    return at;
}

static uint64_t zigzag(int64_t number) {
    return number < 0 ? ~((uint64_t)number << 1) : (uint64_t)number << 1;
}

/* As a float, if that loses nothing. */
static char *put_real(char *at, double number) {
    bool fits = !isfinite(number) || (fabs(number) <= FLT_MAX && number == (float)number);
    if (fits) {
        float single = (float)number;
        uint32_t bits = 0;
        memcpy(&bits, &single, sizeof bits);
        return put_fixed(at, KEY_FLOAT, bits, sizeof bits);
    }
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return put_fixed(at, KEY_DOUBLE, bits, sizeof bits);
}

static char *put_number(char *at, const tile_value_t *value) {
    if (value->kind == TILE_REAL) return put_real(at, value->number);
    if (value->whole < 0) return put_field(at, KEY_SINT, zigzag(value->whole));
    return put_field(at, value->kind == TILE_BOOLEAN ? KEY_BOOL : KEY_UINT, (uint64_t)value->whole);
}

static void add_field(buffer_t *message, int key, uint64_t number) {
    char field[FIELD_BYTES];
    buffer_add(message, field, (size_t)(put_field(field, key, number) - field));
}

static void add_delimited(buffer_t *message, int key, const char *bytes, size_t size) {
    add_field(message, key, size);
    buffer_add(message, bytes, size);
}

bool vector_tile_open(vector_tile_t *encoder, const char *const *names, uint32_t fields, pool_t *pool) {
    *encoder = (vector_tile_t){.fields = fields,
                               .names = names,
                               .key_of = POOL_ARRAY(pool, uint32_t, fields),
                               .tags = POOL_ARRAY(pool, char, (size_t)fields * 2 * VARINT_BYTES)};
    return !pool->failed;
}

void vector_tile_close(vector_tile_t *encoder) {
    byte_set_free(&encoder->values);
    buffer_free(&encoder->layer);
    buffer_free(&encoder->keys);
    buffer_free(&encoder->value);
    buffer_free(&encoder->tile);
}

bool vector_tile_begin(vector_tile_t *encoder, size_t points) {
    buffer_clear(&encoder->layer);
    buffer_clear(&encoder->keys);
    buffer_clear(&encoder->tile);
    encoder->key_count = 0;
    for (uint32_t field = 0; field < encoder->fields; field++) encoder->key_of[field] = NO_MEMBER;
    add_delimited(&encoder->layer, KEY_NAME, TILES_LAYER, strlen(TILES_LAYER));
    return byte_set_reset(&encoder->values, points * encoder->fields);
}

static uint32_t number_key(vector_tile_t *encoder, uint32_t field) {
    if (encoder->key_of[field] == NO_MEMBER) {
        encoder->key_of[field] = encoder->key_count++;
        add_delimited(&encoder->keys, KEY_KEY, encoder->names[field], strlen(encoder->names[field]));
    }
    return encoder->key_of[field];
}

static uint32_t number_value(vector_tile_t *encoder, const tile_value_t *value) {
    if (value->kind == TILE_STRING) {
        buffer_t *message = &encoder->value;
        buffer_clear(message);
        add_delimited(message, KEY_STRING, value->text, strlen(value->text));
        return byte_set_add(&encoder->values, (byte_string_t){buffer_text(message), message->size});
    }
    char message[FIELD_BYTES];
    size_t size = (size_t)(put_number(message, value) - message);
    return byte_set_add(&encoder->values, (byte_string_t){message, size});
}

/* A feature's type and geometry. */
static char *put_point(char *at, tile_point_t point) {
    at = put_field(at, KEY_TYPE, TYPE_POINT);
    *at++ = KEY_GEOMETRY;
    char *length = at++; /* which is below 128, and so one byte */
    at = put_varint(at, MOVE_TO_ONCE);
    at = put_varint(at, zigzag(point.x));
    at = put_varint(at, zigzag(point.y));
    *length = (char)(at - length - 1);
    return at;
}

void vector_tile_add(vector_tile_t *encoder, tile_point_t point, const tile_value_t *values) {
    char *tags_end = encoder->tags;
    for (uint32_t field = 0; field < encoder->fields; field++) {
        if (values[field].kind == TILE_NULL) continue;
        tags_end = put_varint(tags_end, number_key(encoder, field));
        tags_end = put_varint(tags_end, number_value(encoder, values + field));
    }
    char head[FIELD_BYTES], tail[4 * FIELD_BYTES];
    size_t tags_size = (size_t)(tags_end - encoder->tags);
    size_t head_size = (size_t)(put_field(head, KEY_TAGS, tags_size) - head);
    size_t tail_size = (size_t)(put_point(tail, point) - tail);
    add_field(&encoder->layer, KEY_FEATURE, head_size + tags_size + tail_size);
    buffer_add(&encoder->layer, head, head_size);
    buffer_add(&encoder->layer, encoder->tags, tags_size);
    buffer_add(&encoder->layer, tail, tail_size);
}

bool vector_tile_finish(vector_tile_t *encoder) {
    buffer_t *layer = &encoder->layer;
    buffer_add(layer, buffer_text(&encoder->keys), encoder->keys.size);
    for (uint32_t i = 0; i < encoder->values.count; i++) {
        byte_string_t value = byte_set_member(&encoder->values, i);
        add_delimited(layer, KEY_VALUE, value.bytes, value.size);
    }
    add_field(layer, KEY_EXTENT, TILE_EXTENT);
    add_field(layer, KEY_VERSION, VERSION);
    add_delimited(&encoder->tile, KEY_LAYER, buffer_text(layer), layer->size);
    return !layer->failed && !encoder->keys.failed && !encoder->value.failed &&
           !encoder->values.bytes.failed && !encoder->tile.failed;
}
