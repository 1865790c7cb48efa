#include "io/archive.h"

#include <stdlib.h>

#include "base/memory.h"
#include "io/xml.h"
#include "kernels/kernels.h"

/* A member while it is unpacked. */
typedef struct {
    const archive_t *archive;
    const char *name;
    void *handle;
    size_t left; /* of its declared size */
    fault_t *fault;
} member_stream_t;

static bool refuse_size(const archive_t *archive, fault_t *fault) {
    return FAIL(fault, PLACARD_BAD_INPUT,
                "%s: the archive unpacks past the limit of %d MB and of %d times its size", archive->path,
                ALWAYS_UNPACKED >> 20, MAX_SWELLING);
}

bool archive_open(archive_t *archive, const source_t *source, fault_t *fault) {
    *archive = (archive_t){.path = source->path,
                           .documents = load_documents_for(source->path, fault),
                           .limit = unpacked_limit(source->size),
                           .allowance = unpacked_limit(source->size)};
    if (!archive->documents) return false;
    document_error_t error = {0};
    archive->handle = archive->documents->open_archive(source->text, source->size, &archive->members, &error);
    if (!archive->handle)
        return *error.cause && FAIL(fault, PLACARD_BAD_INPUT, "%s: %s", source->path, error.cause);
    size_t left = archive->allowance;
    for (size_t member = 0; member < archive->members; member++) {
        uint64_t size = archive->documents->describe_member(archive->handle, member).size;
        if (size > left) return refuse_size(archive, fault);
        left -= size;
    }
    return true;
}

void archive_close(archive_t *archive) {
    if (archive->handle) archive->documents->close_archive(archive->handle);
    archive->handle = NULL;
}

const char *archive_name(const archive_t *archive, size_t member) {
    return archive->documents->describe_member(archive->handle, member).name;
}

static char folded(char c) {
    if (c == '\\') return '/';
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static bool is_same_path(const char *a, const char *b) {
    for (; *a && folded(*a) == folded(*b); a++) b++;
    return !*a && !*b;
}

size_t archive_find(const archive_t *archive, const char *name) {
    for (size_t member = 0; member < archive->members; member++)
        if (is_same_path(archive_name(archive, member), name)) return member;
    return NO_MEMBER;
}

bool archive_matches(const archive_t *archive, size_t member, const char *ending) {
    const char *name = archive_name(archive, member);
    if (strstr(name, "__MACOSX")) return false;
    if (*ending == '.') return path_has_extension(name, ending) && !path_is_gzipped(name);
    const char *slash = strrchr(name, '/');
    return is_same_path(slash ? slash + 1 : name, ending);
}

static bool refuse_member(const member_stream_t *stream, const char *cause) {
    return *cause && FAIL(stream->fault, PLACARD_BAD_INPUT, "%s: %s: %s", stream->archive->path,
                          excerpt_of(stream->name, strlen(stream->name)).text, cause);
}

/* A member that is read twice counts twice. */
static bool open_member(member_stream_t *stream, archive_t *archive, size_t member, fault_t *fault) {
    zip_member_t declared = archive->documents->describe_member(archive->handle, member);
    *stream =
        (member_stream_t){.archive = archive, .name = declared.name, .left = declared.size, .fault = fault};
    if (declared.size > archive->allowance) return refuse_size(archive, fault);
    archive->allowance -= declared.size;
    document_error_t error = {0};
    stream->handle = archive->documents->open_member(archive->handle, member, &error);
    return stream->handle || refuse_member(stream, error.cause);
}

static ptrdiff_t read_member(void *user, char *bytes, size_t room) {
    member_stream_t *stream = user;
    document_error_t error = {0};
    ptrdiff_t length = stream->archive->documents->read_member(stream->handle, bytes, room, &error);
    if (length < 0 || (size_t)length > stream->left) {
        refuse_member(stream,
                      length < 0 ? error.cause : "it unpacks past the size that the archive declares");
        return -1;
    }
    stream->left -= (size_t)length;
    return length;
}

/* Reading on to the end checks the size and the checksum. */
static bool read_whole(member_stream_t *stream, source_t *unpacked) {
    if (!memory_check(stream->left, unpacked->path, stream->fault)) return false;
    unpacked->text = calloc(stream->left + SCAN_PADDING, 1);
    if (!unpacked->text) return false;
    for (;;) {
        ptrdiff_t length = read_member(stream, unpacked->text + unpacked->size, stream->left + 1);
        if (length <= 0) return length == 0;
        unpacked->size += (size_t)length;
    }
}

bool archive_unpack(archive_t *archive, size_t member, source_t *unpacked, fault_t *fault) {
    *unpacked = (source_t){.path = archive->path};
    member_stream_t stream;
    if (!open_member(&stream, archive, member, fault)) return false;
    bool ok = read_whole(&stream, unpacked);
    archive->documents->close_member(stream.handle);
    return ok;
}

bool archive_parse_xml(archive_t *archive, size_t member, const xml_handler_t *handler, fault_t *fault) {
    member_stream_t stream;
    if (!open_member(&stream, archive, member, fault)) return false;
    document_error_t error = {0};
    size_t line = 1;
    bool ok = archive->documents->parse_xml((byte_stream_t){.user = &stream, .read = read_member}, handler,
                                            &line, &error);
    archive->documents->close_member(stream.handle);
    if (ok || !*error.cause) return ok;
    return FAIL(fault, PLACARD_BAD_INPUT, "%s: %s:%zu: %s", archive->path,
                excerpt_of(stream.name, strlen(stream.name)).text, line, error.cause);
}
