#include "modules/documents/elements.h"

#define XML_DTD 1 /* without it, expat.h hides the limits on entities */
#include <expat.h>
#include <stdio.h>
#include <string.h>

/* expat 2.9 deprecates the older names. */
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
#define CURRENT_LINE XML_GetCurrentLineNumber64
#define CURRENT_BYTE XML_GetCurrentByteIndex64
#else
#define CURRENT_LINE XML_GetCurrentLineNumber
#define CURRENT_BYTE XML_GetCurrentByteIndex
#endif

enum { PIECE = 1 << 20 };

typedef struct {
    XML_Parser expat;
    const xml_handler_t *handler;
    document_error_t *error;
    int depth;
    bool stopped; /* expat may call once more after that */
} xml_walk_t;

static void stop(xml_walk_t *walk) {
    walk->stopped = true;
    XML_StopParser(walk->expat, XML_FALSE);
}

static xml_element_t element_of(const xml_walk_t *walk, const char *name, const char **attributes) {
    const char *colon = strchr(name, ':');
    return (xml_element_t){.name = colon ? colon + 1 : name,
                           .attributes = attributes,
                           .line = CURRENT_LINE(walk->expat),
                           .depth = walk->depth};
}

static void take_start(void *user, const char *name, const char **attributes) {
    xml_walk_t *walk = user;
    if (walk->stopped) return;
    walk->depth++;
    if (walk->depth > XML_MAX_DEPTH) {
        snprintf(walk->error->cause, sizeof walk->error->cause,
                 "its XML nests deeper than the limit of %d elements", XML_MAX_DEPTH);
        stop(walk);
        return;
    }
    if (!walk->handler->start) return;
    xml_element_t element = element_of(walk, name, attributes);
    if (!walk->handler->start(walk->handler->user, &element)) stop(walk);
}

static void take_end(void *user, const char *name) {
    xml_walk_t *walk = user;
    if (!walk->stopped && walk->handler->end) {
        xml_element_t element = element_of(walk, name, NULL);
        if (!walk->handler->end(walk->handler->user, &element)) stop(walk);
    }
    walk->depth--;
}

static void take_text(void *user, const char *text, int length) {
    xml_walk_t *walk = user;
    if (walk->stopped || !walk->handler->text) return;
    if (!walk->handler->text(walk->handler->user, text, (size_t)length)) stop(walk);
}

static void explain(const xml_walk_t *walk) {
    document_error_t *error = walk->error;
    enum XML_Error code = XML_GetErrorCode(walk->expat);
    if (walk->stopped || code == XML_ERROR_NO_MEMORY) return;
    if (code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
        snprintf(error->cause, sizeof error->cause,
                 "its XML has entities that expand it past the limit of %d times its size",
                 XML_MAX_EXPANSION);
    else
        snprintf(error->cause, sizeof error->cause, "its XML is damaged or cut short (%.100s)",
                 XML_ErrorString(code));
}

/* expat holds an unfinished tag in memory, and scans it again with each piece. */
static bool feed(xml_walk_t *walk, byte_stream_t stream) {
    int64_t fed = 0;
    int64_t parsed = 0;
    for (ptrdiff_t length = 1; length > 0;) {
        char *piece = XML_GetBuffer(walk->expat, PIECE);
        length = piece ? stream.read(stream.user, piece, PIECE) : -1;
        if (length < 0) return false;
        if (XML_ParseBuffer(walk->expat, (int)length, length == 0) != XML_STATUS_OK) {
            explain(walk);
            return false;
        }
        fed += length;
        if (CURRENT_BYTE(walk->expat) > parsed) parsed = CURRENT_BYTE(walk->expat);
        if (length > 0 && fed - parsed > XML_MAX_TAG) {
            snprintf(walk->error->cause, sizeof walk->error->cause,
                     "its XML has a tag that is longer than the limit of %d MB", XML_MAX_TAG >> 20);
            return false;
        }
    }
    return true;
}

bool documents_parse_xml(byte_stream_t stream, const xml_handler_t *handler, size_t *line,
                         document_error_t *error) {
    xml_walk_t walk = {.expat = XML_ParserCreate(NULL), .handler = handler, .error = error};
    if (!walk.expat) return false;
    XML_SetUserData(walk.expat, &walk);
    XML_SetElementHandler(walk.expat, take_start, take_end);
    XML_SetCharacterDataHandler(walk.expat, take_text);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(walk.expat, XML_MAX_EXPANSION);
    XML_SetBillionLaughsAttackProtectionActivationThreshold(walk.expat, XML_FREE_SIZE);
    bool ok = feed(&walk, stream);
    *line = CURRENT_LINE(walk.expat);
    XML_ParserFree(walk.expat);
    return ok;
}
