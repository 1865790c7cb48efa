#include "io/xml.h"

#include "base/module.h"

typedef struct {
    const char *bytes;
    size_t size;
} unread_t;

const documents_module_t *load_documents_for(const char *path, fault_t *fault) {
    return module_load("documents", path, "expat and libzip", fault);
}

static ptrdiff_t read_piece(void *user, char *bytes, size_t room) {
    unread_t *unread = user;
    size_t length = unread->size < room ? unread->size : room;
    memcpy(bytes, unread->bytes, length);
    unread->bytes += length;
    unread->size -= length;
    return (ptrdiff_t)length;
}

bool xml_parse(const source_t *source, const xml_handler_t *handler, fault_t *fault) {
    const documents_module_t *documents = load_documents_for(source->path, fault);
    if (!documents) return false;
    unread_t unread = {.bytes = source->text, .size = source->size};
    document_error_t error = {0};
    size_t line = 1;
    if (documents->parse_xml((byte_stream_t){.user = &unread, .read = read_piece}, handler, &line, &error))
        return true;
    return *error.cause && FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: %s", source->path, line, error.cause);
}

const char *xml_attribute(const xml_element_t *element, const char *name) {
    for (const char **attribute = element->attributes; *attribute; attribute += 2) {
        const char *colon = strchr(*attribute, ':');
        if (strcmp(colon ? colon + 1 : *attribute, name) == 0) return attribute[1];
    }
    return "";
}

bool xml_flag(const xml_element_t *element, const char *name) {
    const char *value = xml_attribute(element, name);
    return strcmp(value, "1") == 0 || strcmp(value, "true") == 0;
}
