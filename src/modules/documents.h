/* What the documents module, which links libzip and expat, offers: the members of a zip archive, and the
 * elements of XML. Both come from memory, so neither can open a file or the network. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    XML_MAX_DEPTH = 256,     /* of elements within each other */
    XML_MAX_TAG = 16 << 20,  /* bytes of one tag or comment */
    XML_MAX_EXPANSION = 4,   /* how many times as long entities may make a text ... */
    XML_FREE_SIZE = 8 << 20, /* ... once it has this many bytes */
};

/* A function that fails leaves `cause` empty if memory ran out, or a callback returned false. */
typedef struct {
    char cause[200];
} document_error_t;

typedef struct {
    const char *name;        /* without its prefix */
    const char **attributes; /* names and values in turn, and then NULL */
    size_t line;
    int depth; /* 1 for the root */
} xml_element_t;

/* Any callback may be NULL. `end` gets no attributes, and `text` may get a text in several pieces. */
typedef struct {
    void *user;
    bool (*start)(void *user, const xml_element_t *element);
    bool (*end)(void *user, const xml_element_t *element);
    bool (*text)(void *user, const char *text, size_t length);
} xml_handler_t;

/* `read` returns the number of bytes that it gave: 0 at the end, and -1 on failure. */
typedef struct {
    void *user;
    ptrdiff_t (*read)(void *user, char *bytes, size_t room);
} byte_stream_t;

typedef struct {
    const char *name; /* belongs to the archive */
    uint64_t size;    /* unpacked, as the archive declares it */
} zip_member_t;

typedef struct {
    const char *version;

    /* NULL on failure. The bytes must outlive the archive. */
    void *(*open_archive)(const char *bytes, size_t size, size_t *members, document_error_t *error);
    void (*close_archive)(void *archive);
    zip_member_t (*describe_member)(void *archive, size_t index);
    /* NULL on failure. */
    void *(*open_member)(void *archive, size_t index, document_error_t *error);
    /* Returns what byte_stream_t's `read` does. */
    ptrdiff_t (*read_member)(void *member, char *bytes, size_t room, document_error_t *error);
    void (*close_member)(void *member);

    /* `line` gets the line at which it stopped. */
    bool (*parse_xml)(byte_stream_t stream, const xml_handler_t *handler, size_t *line,
                      document_error_t *error);
} documents_module_t;
