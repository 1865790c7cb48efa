#include "tests/fuzz/zipped.h"

#include <string.h>
#include <zlib.h>

enum { MOST_MEMBERS = 8 };

typedef struct {
    const char *name;
    uint64_t offset, size, checksum;
} stored_member_t;

static void put_number(FILE *file, uint64_t number, int bytes) {
    for (int i = 0; i < bytes; i++, number >>= 8) fputc((int)(number & 0xff), file);
}

/* What a member's own header and its entry in the directory have in common. */
static void put_description(FILE *file, const stored_member_t *member) {
    put_number(file, 20, 2); /* the version that it needs */
    put_number(file, 0, 8);  /* flags, no compression, time and date */
    put_number(file, member->checksum, 4);
    put_number(file, member->size, 4);
    put_number(file, member->size, 4);
    put_number(file, strlen(member->name), 2);
    put_number(file, 0, 2); /* no extra fields */
}

static void put_directory(FILE *file, const stored_member_t *members, size_t count) {
    uint64_t start = (uint64_t)ftell(file);
    for (const stored_member_t *member = members; member < members + count; member++) {
        fputs("PK\1\2", file);
        put_number(file, 20, 2); /* the version that made it */
        put_description(file, member);
        put_number(file, 0, 10); /* no comment, the first disk, no attributes */
        put_number(file, member->offset, 4);
        fputs(member->name, file);
    }
    uint64_t size = (uint64_t)ftell(file) - start;
    fputs("PK\5\6", file);
    put_number(file, 0, 4); /* the first disk */
    put_number(file, count, 2);
    put_number(file, count, 2);
    put_number(file, size, 4);
    put_number(file, start, 4);
    put_number(file, 0, 2); /* no comment */
}

void write_zipped(FILE *file, const char *const *names, const uint8_t *bytes, size_t size) {
    stored_member_t members[MOST_MEMBERS];
    size_t count = 0;
    for (size_t at = 0; at <= size && names[count]; count++) {
        size_t length = strnlen((const char *)bytes + at, size - at);
        members[count] = (stored_member_t){.name = names[count],
                                           .offset = (uint64_t)ftell(file),
                                           .size = length,
                                           .checksum = crc32_z(0, bytes + at, length)};
        fputs("PK\3\4", file);
        put_description(file, members + count);
        fputs(names[count], file);
        fwrite(bytes + at, 1, length, file);
        at += length + 1;
    }
    put_directory(file, members, count);
}
