#include "writers/byte_set.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/rng.h"

bool byte_set_reset(byte_set_t *set, size_t most) {
    set->count = 0;
    buffer_clear(&set->bytes);
    set->slot_count = 2;
    while (set->slot_count < 2 * most) set->slot_count *= 2;
    if (most >= NO_MEMBER || !array_reserve(&set->starts, &set->start_room, most + 1, sizeof *set->starts) ||
        !array_reserve(&set->slots, &set->slot_room, set->slot_count, sizeof *set->slots))
        return false;
    set->starts[0] = 0;
    memset(set->slots, 0xff, set->slot_count * sizeof *set->slots);
    return true;
}

void byte_set_free(byte_set_t *set) {
    buffer_free(&set->bytes);
    free(set->starts);
    free(set->slots);
}

static uint64_t hash_of(byte_string_t string) {
    uint64_t hash = string.size;
    size_t at = 0;
    for (uint64_t word = 0; at + sizeof word <= string.size; at += sizeof word) {
        memcpy(&word, string.bytes + at, sizeof word);
        hash = rng_mix(hash ^ word);
    }
    for (; at < string.size; at++) hash = hash * 257 + (unsigned char)string.bytes[at];
    return rng_mix(hash);
}

/* The slot that has the string, or the empty one that would take it. */
static size_t find_slot(const byte_set_t *set, byte_string_t string) {
    size_t mask = set->slot_count - 1;
    size_t slot = hash_of(string) & mask;
    for (; set->slots[slot] != NO_MEMBER; slot = (slot + 1) & mask) {
        byte_string_t member = byte_set_member(set, set->slots[slot]);
        if (member.size == string.size && memcmp(member.bytes, string.bytes, string.size) == 0) break;
    }
    return slot;
}

uint32_t byte_set_find(const byte_set_t *set, byte_string_t string) {
    return set->slots[find_slot(set, string)];
}

uint32_t byte_set_add(byte_set_t *set, byte_string_t string) {
    uint32_t *slot = set->slots + find_slot(set, string);
    if (*slot != NO_MEMBER) return *slot;
    buffer_add(&set->bytes, string.bytes, string.size);
    if (set->bytes.failed) return NO_MEMBER;
    *slot = set->count++;
    set->starts[set->count] = set->bytes.size;
    return *slot;
}
