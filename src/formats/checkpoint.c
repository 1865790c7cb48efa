#include "formats/checkpoint.h"

#include <zlib.h>

#define MAGIC "placard checkpoint\n\0\0\0\0"
enum { WORD = 8, RECORD = 2 * WORD, HEADER = sizeof MAGIC + ALGORITHM_NAME + 11 * (size_t)WORD };
enum { PLAIN_VERSION = 1, PROOF_VERSION = 2 }; /* the second also has records */

void trace_add(trace_t *trace, double seconds, int64_t value) {
    if (trace->count && value <= trace->entry[trace->count - 1].value) return;
    if (trace->count == TRACE_ENTRIES) {
        trace->count /= 2;
        for (size_t i = 1; i < trace->count; i++) trace->entry[i] = trace->entry[2 * i + 1];
    }
    trace->entry[trace->count++] = (trace_entry_t){(int64_t)(seconds * 1e6), value};
}

typedef struct {
    sink_t *sink;
    uLong checksum;
} writer_t;

static void put_bytes(writer_t *writer, const void *bytes, size_t size) {
    writer->checksum = crc32_z(writer->checksum, bytes, size);
    sink_bytes(writer->sink, bytes, size);
}

static void put_word(writer_t *writer, uint64_t word) {
    uint8_t bytes[WORD];
    for (int i = 0; i < WORD; i++) bytes[i] = (uint8_t)(word >> 8 * i);
    put_bytes(writer, bytes, WORD);
}

void checkpoint_write(sink_t *sink, const checkpoint_t *checkpoint, const trace_t *trace, uint32_t points,
                      checkpoint_labeling_fn *labeling, void *owner) {
    writer_t writer = {sink, 0};
    const uint64_t words[] = {checkpoint->record_count ? PROOF_VERSION : PLAIN_VERSION,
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
    for (uint32_t i = 0; i < checkpoint->labelings; i++) put_bytes(&writer, labeling(owner, i), points);
    for (uint64_t i = 0; i < checkpoint->record_count; i++) {
        put_word(&writer, checkpoint->records[i].key);
        put_word(&writer, (uint64_t)checkpoint->records[i].bound);
    }
    put_word(&writer, writer.checksum);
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

bool checkpoint_read(checkpoint_t *checkpoint, trace_t *trace, const source_t *source, uint32_t points,
                     pool_t *pool, fault_t *fault) {
    const uint8_t *bytes = (const uint8_t *)source->text, *next = bytes + sizeof MAGIC;
    if (source->size < sizeof MAGIC || memcmp(bytes, MAGIC, sizeof MAGIC) != 0)
        return checkpoint_refuse(source, "this is not a placard checkpoint", fault);
    if (source->size < HEADER + WORD) return checkpoint_refuse(source, "this checkpoint is cut short", fault);
    const uint8_t *end = bytes + source->size - WORD, *last = end;
    if (take_word(&last) != crc32_z(0, bytes, source->size - WORD))
        return checkpoint_refuse(source, "this checkpoint is damaged: its checksum is wrong", fault);
    uint64_t version = take_word(&next);
    if (version != PLAIN_VERSION && version != PROOF_VERSION)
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
    uint64_t rest = (uint64_t)(end - next) - (2 * entries * WORD + labelings * points);
    if (entries > TRACE_ENTRIES || labelings < 1 || labelings > 1 << 24 ||
        (checkpoint->microseconds | checkpoint->runs | checkpoint->progress) >> 60 ||
        rest > (version == PROOF_VERSION ? RECORD * (uint64_t)points : 0) || rest % RECORD)
        return checkpoint_refuse(source, "this checkpoint is damaged: its counts do not fit its size", fault);
    for (trace->count = 0; trace->count < entries; trace->count++) {
        trace->entry[trace->count].microseconds = (int64_t)take_word(&next);
        trace->entry[trace->count].value = (int64_t)take_word(&next);
    }
    checkpoint->choices = next;
    return take_records(checkpoint, end - rest, rest / RECORD, pool);
}
