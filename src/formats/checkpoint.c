#include "formats/checkpoint.h"

#include <zlib.h>

#define MAGIC "placard checkpoint\n\0\0\0\0"
enum { WORD = 8, RECORD = 2 * WORD, HEADER = sizeof MAGIC + ALGORITHM_NAME + 11 * (size_t)WORD };
enum {
    PLAIN_VERSION = 1,
    PROOF_VERSION = 2,
    SHAPES_VERSION = 3
}; /* the second has records, and the third shapes */
enum { SHAPE = 6 * WORD, SHAPE_HAS_LEADER = 1, SHAPE_IS_STACKED = 2 };

enum { TRACE_COUNT_AT = sizeof MAGIC + 9 * (size_t)WORD };
_Static_assert((int)HEADER == (int)CHECKPOINT_HEADER, "a reader has room for the header");

static void put_bytes(checkpoint_writer_t *writer, const void *bytes, size_t size) {
    writer->checksum = crc32_z(writer->checksum, bytes, size);
    sink_bytes(writer->sink, bytes, size);
}

static void put_word(checkpoint_writer_t *writer, uint64_t word) {
    uint8_t bytes[WORD];
    for (int i = 0; i < WORD; i++) bytes[i] = (uint8_t)(word >> 8 * i);
    put_bytes(writer, bytes, WORD);
}

static void put_shape(checkpoint_writer_t *writer, const stored_shape_t *shape) {
    uint64_t sides[4];
    memcpy(sides, &shape->box, sizeof sides);
    put_word(writer, shape->number);
    put_word(writer, (shape->has_leader ? SHAPE_HAS_LEADER : 0U) | (shape->stacked ? SHAPE_IS_STACKED : 0U));
    for (int i = 0; i < 4; i++) put_word(writer, sides[i]);
}

static checkpoint_writer_t put_head(sink_t *sink, uint64_t version, const checkpoint_t *checkpoint,
                                    const trace_t *trace, uint64_t points) {
    checkpoint_writer_t writer = {.sink = sink};
    const uint64_t words[] = {version,
                              checkpoint->instance,
                              checkpoint->scoring,
                              points,
                              checkpoint->seed,
                              checkpoint->progress,
                              checkpoint->microseconds,
                              checkpoint->runs,
                              (uint64_t)checkpoint->bound,
                              trace->count,
                              checkpoint->labelings};
    put_bytes(&writer, MAGIC, sizeof MAGIC);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) put_word(&writer, words[i]);
    put_bytes(&writer, checkpoint->algorithm, ALGORITHM_NAME);
    for (size_t i = 0; i < trace->count; i++) {
        put_word(&writer, (uint64_t)trace->entry[i].microseconds);
        put_word(&writer, (uint64_t)trace->entry[i].value);
    }
    return writer;
}

checkpoint_writer_t checkpoint_begin(sink_t *sink, const checkpoint_t *checkpoint, const trace_t *trace,
                                     uint64_t points) {
    checkpoint_t head = *checkpoint;
    head.labelings = 1;
    return put_head(sink, PLAIN_VERSION, &head, trace, points);
}

void checkpoint_put_choices(checkpoint_writer_t *writer, const position_t *choice, size_t count) {
    put_bytes(writer, choice, count);
}

void checkpoint_end(checkpoint_writer_t *writer) {
    put_word(writer, writer->checksum);
}

void checkpoint_write(sink_t *sink, const checkpoint_t *checkpoint, const trace_t *trace, uint32_t points,
                      checkpoint_labeling_fn *labeling, void *owner, const stored_shapes_t *shapes) {
    uint64_t version = shapes ? SHAPES_VERSION : checkpoint->record_count ? PROOF_VERSION : PLAIN_VERSION;
    checkpoint_writer_t writer = put_head(sink, version, checkpoint, trace, points);
    for (uint32_t i = 0; i < checkpoint->labelings; i++) put_bytes(&writer, labeling(owner, i), points);
    for (size_t i = 0; shapes && i < shapes->count; i++) put_shape(&writer, shapes->items + i);
    for (uint64_t i = 0; !shapes && i < checkpoint->record_count; i++) {
        put_word(&writer, checkpoint->records[i].key);
        put_word(&writer, (uint64_t)checkpoint->records[i].bound);
    }
    checkpoint_end(&writer);
}

static uint64_t take_word(const uint8_t **next) {
    uint64_t word = 0;
    for (int i = 0; i < WORD; i++) word |= (uint64_t) * (*next)++ << 8 * i;
    return word;
}

static bool take_records(checkpoint_t *checkpoint, const uint8_t *next, uint64_t count, pool_t *pool) {
    checkpoint->records = POOL_ROOM(pool, component_record_t, count);
    if (!checkpoint->records) return false;
    for (checkpoint->record_count = 0; checkpoint->record_count < count; checkpoint->record_count++) {
        checkpoint->records[checkpoint->record_count].key = take_word(&next);
        checkpoint->records[checkpoint->record_count].bound = (int64_t)take_word(&next);
    }
    return true;
}

bool checkpoint_refuse(const source_t *source, const char *cause, fault_t *fault) {
    return FAIL(fault, PLACARD_BAD_INPUT,
                "%s: %s; it is left as it is: remove it, or name another --checkpoint", source->path, cause);
}

static bool take_shapes(stored_shapes_t *shapes, const uint8_t *next, uint64_t count, uint32_t points,
                        const source_t *source, fault_t *fault) {
    for (uint64_t i = 0, least = 0; i < count; i++) {
        uint64_t number = take_word(&next), flags = take_word(&next), sides[4];
        for (int side = 0; side < 4; side++) sides[side] = take_word(&next);
        stored_shape_t shape = {.number = (uint32_t)number,
                                .has_leader = flags & SHAPE_HAS_LEADER,
                                .stacked = flags & SHAPE_IS_STACKED};
        memcpy(&shape.box, sides, sizeof sides);
        if (number < least || number >= points || !box_is_sound(shape.box))
            return checkpoint_refuse(source, "this checkpoint is damaged: a label in it is no box", fault);
        if (!stored_shapes_add(shapes, shape)) return false;
        least = number + 1;
    }
    return true;
}

/* A file ends in the checksum of the bytes before, so every sound file has the same checksum as a whole: that
 * of a file with no bytes before. */
static bool is_sound_checksum(uLong of_whole_file) {
    const uint8_t empty[WORD] = {0};
    return of_whole_file == crc32_z(0, empty, WORD);
}

/* What follows the labelings. */
typedef struct {
    bool has_shapes; /* or else records */
    uint64_t size;
} tail_t;

/* `source` has the size of the whole file, but its text need only reach to the end of the trace. */
static bool take_head(checkpoint_t *checkpoint, trace_t *trace, tail_t *tail, const source_t *source,
                      uLong checksum, uint64_t points, fault_t *fault) {
    if (source->size < sizeof MAGIC || memcmp(source->text, MAGIC, sizeof MAGIC) != 0)
        return checkpoint_refuse(source, "this is not a placard checkpoint", fault);
    if (source->size < HEADER + WORD) return checkpoint_refuse(source, "this checkpoint is cut short", fault);
    if (!is_sound_checksum(checksum))
        return checkpoint_refuse(source, "this checkpoint is damaged: its checksum is wrong", fault);
    const uint8_t *next = (const uint8_t *)source->text + sizeof MAGIC;
    uint64_t version = take_word(&next);
    if (version < PLAIN_VERSION || version > SHAPES_VERSION)
        return checkpoint_refuse(source, "this checkpoint has a format that only a later placard reads",
                                 fault);
    checkpoint->instance = take_word(&next);
    checkpoint->scoring = take_word(&next);
    if (take_word(&next) != points)
        return checkpoint_refuse(source, "this checkpoint is for another instance", fault);
    checkpoint->seed = take_word(&next);
    checkpoint->progress = take_word(&next);
    checkpoint->microseconds = take_word(&next);
    checkpoint->runs = take_word(&next);
    checkpoint->bound = (int64_t)take_word(&next);
    uint64_t entries = take_word(&next), labelings = checkpoint->labelings = take_word(&next);
    memcpy(checkpoint->algorithm, next, ALGORITHM_NAME - 1);
    next += ALGORITHM_NAME;
    uint64_t rest = source->size - HEADER - WORD - (2 * entries * WORD + labelings * points);
    uint64_t item = version == SHAPES_VERSION ? SHAPE : RECORD; /* what follows the labelings */
    if (entries > TRACE_ENTRIES || labelings < 1 || labelings > 1 << 24 ||
        (checkpoint->microseconds | checkpoint->runs | checkpoint->progress) >> 60 ||
        rest > (version == PLAIN_VERSION ? 0 : item * points) || rest % item)
        return checkpoint_refuse(source, "this checkpoint is damaged: its counts do not fit its size", fault);
    for (trace->count = 0; trace->count < entries; trace->count++) {
        trace->entry[trace->count].microseconds = (int64_t)take_word(&next);
        trace->entry[trace->count].value = (int64_t)take_word(&next);
    }
    *tail = (tail_t){.has_shapes = version == SHAPES_VERSION, .size = rest};
    return true;
}

bool checkpoint_read(checkpoint_t *checkpoint, trace_t *trace, stored_shapes_t *shapes,
                     const source_t *source, uint32_t points, pool_t *pool, fault_t *fault) {
    const uint8_t *bytes = (const uint8_t *)source->text;
    tail_t tail;
    if (!take_head(checkpoint, trace, &tail, source, crc32_z(0, bytes, source->size), points, fault))
        return false;
    checkpoint->choices = bytes + HEADER + 2 * trace->count * WORD;
    const uint8_t *rest = bytes + source->size - WORD - tail.size;
    if (tail.has_shapes) return take_shapes(shapes, rest, tail.size / SHAPE, points, source, fault);
    return take_records(checkpoint, rest, tail.size / RECORD, pool);
}

/* Bytes past the end of the file are zero. Returns whether there were none. */
static bool read_bytes(checkpoint_reader_t *reader, uint8_t *bytes, size_t size) {
    size_t got = stream_read(&reader->stream, bytes, size);
    reader->checksum = crc32_z(reader->checksum, bytes, got);
    memset(bytes + got, 0, size - got);
    return got == size;
}

void checkpoint_reader_open(checkpoint_reader_t *reader, const char *path, fault_t *fault) {
    reader->checksum = 0;
    stream_open(&reader->stream, path, fault);
    read_bytes(reader, reader->head, HEADER);
    const uint8_t *count = reader->head + TRACE_COUNT_AT;
    uint64_t entries = take_word(&count);
    if (entries <= TRACE_ENTRIES) read_bytes(reader, reader->head + HEADER, 2 * entries * WORD);
}

void checkpoint_take_choices(checkpoint_reader_t *reader, position_t *choice, size_t count) {
    read_bytes(reader, choice, count);
}

bool checkpoint_reader_close(checkpoint_reader_t *reader, checkpoint_t *checkpoint, trace_t *trace,
                             uint64_t points) {
    stream_t *stream = &reader->stream;
    uint8_t skipped[STREAM_PIECE];
    while (read_bytes(reader, skipped, sizeof skipped)) continue;
    source_t file = {.path = stream->path, .text = (char *)reader->head, .size = stream->size};
    tail_t tail;
    *checkpoint = (checkpoint_t){0};
    bool ok = !stream->failed &&
              take_head(checkpoint, trace, &tail, &file, reader->checksum, points, stream->fault);
    stream_close(stream);
    return ok;
}
