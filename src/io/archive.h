/* A zip archive in memory. No more is unpacked from it than unpacked_limit allows. */
#pragma once

#include "io/source.h"
#include "modules/documents.h"

#define NO_MEMBER SIZE_MAX

typedef struct {
    const char *path;
    const documents_module_t *documents;
    void *handle;
    size_t members;
    size_t limit;     /* bytes that may be unpacked in all */
    size_t allowance; /* what is left of them */
} archive_t;

/* The source must outlive the archive. archive_close follows, even after a failure. */
bool archive_open(archive_t *archive, const source_t *source, fault_t *fault);
void archive_close(archive_t *archive);

const char *archive_name(const archive_t *archive, size_t member);

/* The member with this path, in any letter case and with either kind of slash; or NO_MEMBER. */
size_t archive_find(const archive_t *archive, const char *name);

/* Whether a member has this extension, or this name in any folder. The namesakes that macOS adds do not
 * count. */
bool archive_matches(const archive_t *archive, size_t member, const char *ending);

/* `unpacked` gets the archive's path. source_free follows, even after a failure. */
bool archive_unpack(archive_t *archive, size_t member, source_t *unpacked, fault_t *fault);

/* Parses a member piece by piece, without holding it in memory. */
bool archive_parse_xml(archive_t *archive, size_t member, const xml_handler_t *handler, fault_t *fault);
