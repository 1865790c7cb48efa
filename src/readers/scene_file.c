/* Jansson does not say where a key stands. So it first checks the whole text, and then reads it one key or
 * value at a time. */
#include "readers/scene_file.h"

#include <errno.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "base/real.h"

enum { LARGEST_SCENE = 1 << 20 }; /* bytes */

typedef struct {
    scene_file_t *file;
    const source_t *source;
    fault_t *fault;
    size_t at, line;
    bool has_format, has_version;
} scanner_t;

static bool mentions(const source_t *source, const char *text) {
    return memmem(source->text, source->size, text, strlen(text)) != NULL;
}

bool scene_file_is_meant(const source_t *source) {
    if (source->size > LARGEST_SCENE || source->text[strspn(source->text, " \t\r\n")] != '{') return false;
    bool has_features = mentions(source, "\"FeatureCollection\"") || mentions(source, "\"Feature\"") ||
                        mentions(source, "\"elements\"");
    return !has_features && (mentions(source, "\"placard scene\"") || mentions(source, "\"layers\""));
}

/* Skips blanks and separators, and returns the character that follows them. */
static char peek(scanner_t *scanner) {
    const char *text = scanner->source->text;
    for (; text[scanner->at] && strchr(" \t\r\n,:", text[scanner->at]); scanner->at++)
        scanner->line +=
            text[scanner->at] == '\n' || (text[scanner->at] == '\r' && text[scanner->at + 1] != '\n');
    return text[scanner->at];
}

static bool take(scanner_t *scanner, char bracket) {
    bool found = peek(scanner) == bracket;
    scanner->at += found;
    return found;
}

/* A string, a number, a truth value or null. NULL for the last, and if the pool fails. */
static const char *take_scalar(scanner_t *scanner) {
    json_error_t error;
    json_t *value = json_loadb(scanner->source->text + scanner->at, scanner->source->size - scanner->at,
                               JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, &error);
    const char *text = json_is_string(value) ? json_string_value(value) : scanner->source->text + scanner->at;
    size_t length = json_is_string(value) ? strlen(text) : strcspn(text, " \t\r\n,]}");
    char *copy = json_is_null(value) ? NULL : POOL_ARRAY(&scanner->file->pool, char, length + 1);
    if (copy) *(char *)mempcpy(copy, text, length) = '\0';
    scanner->at += json_is_string(value) ? (size_t)error.position : length;
    scanner->file->pool.failed |= !value;
    json_decref(value);
    return copy;
}

static bool refuse(const scanner_t *scanner, const char *key, const char *cause) {
    return FAIL(scanner->fault, PLACARD_BAD_INPUT, "%s:%zu: \"%.100s\" %s", scanner->source->path,
                scanner->line, key, cause);
}

static bool take_entry(scanner_t *scanner, scene_entry_t entry) {
    scene_file_t *file = scanner->file;
    if (strchr("[{", peek(scanner)))
        return refuse(scanner, entry.key, "must be a text, a number, true, false or null");
    entry.value = take_scalar(scanner);
    if (file->pool.failed) return false;
    const char *value = entry.value ? entry.value : "";
    if (entry.layer == TOP_LEVEL && strcmp(entry.key, "format") == 0) {
        scanner->has_format = true;
        return strcmp(value, "placard scene") == 0 || refuse(scanner, entry.key, "must be \"placard scene\"");
    }
    if (entry.layer == TOP_LEVEL && strcmp(entry.key, "version") == 0) {
        double version = 0;
        scanner->has_version = real_parse(value, strlen(value), &version);
        return version == SCENE_VERSION ||
               refuse(scanner, entry.key, "must be 1; a scene of a later version needs a later placard");
    }
    if (!array_reserve(&file->entries, &file->room, file->count + 1, sizeof entry)) return false;
    file->entries[file->count++] = entry;
    return true;
}

static bool take_object(scanner_t *scanner, uint32_t layer);

static bool take_layers(scanner_t *scanner) {
    static const char form[] = "must be a list of up to 1000 objects, such as [{\"input\": \"towns.csv\"}]";
    scene_file_t *file = scanner->file;
    if (!take(scanner, '[')) return refuse(scanner, "layers", form);
    while (!take(scanner, ']')) {
        if (file->layers == MAX_LAYERS || !take(scanner, '{')) return refuse(scanner, "layers", form);
        file->layer_line[file->layers] = scanner->line;
        if (!take_object(scanner, file->layers++)) return false;
    }
    return true;
}

/* After its opening brace. */
static bool take_object(scanner_t *scanner, uint32_t layer) {
    bool ok = true;
    while (ok && !take(scanner, '}')) {
        scene_entry_t entry = {.layer = layer, .key = take_scalar(scanner), .line = scanner->line};
        if (!entry.key || scanner->file->pool.failed) return false;
        if (layer == TOP_LEVEL && strcmp(entry.key, "layers") == 0) {
            ok = take_layers(scanner);
            continue;
        }
        entry.in_list = take(scanner, '[');
        if (!entry.in_list) ok = take_entry(scanner, entry);
        while (ok && entry.in_list && !take(scanner, ']')) ok = take_entry(scanner, entry);
    }
    return ok;
}

bool scene_file_parse(scene_file_t *file, const source_t *source, fault_t *fault) {
    if (memchr(source->text, '\0', source->size)) /* which Jansson overlooks after a number */
        return FAIL(fault, PLACARD_BAD_INPUT, "%s:1: this is not valid JSON: it has a NUL byte",
                    source->path);
    json_error_t error = {0};
    errno = 0;
    json_t *root = json_loadb(source->text, source->size, JSON_REJECT_DUPLICATES, &error);
    if (!root && errno == ENOMEM) return false; /* which Jansson may report as bad syntax */
    json_decref(root);
    if (!root)
        return error.line > 0 && FAIL(fault, PLACARD_BAD_INPUT, "%s:%d: this is not valid JSON: %s",
                                      source->path, error.line, error.text);
    if (!array_reserve(&file->entries, &file->room, 1, sizeof *file->entries)) return false; /* never NULL */
    scanner_t scanner = {.file = file, .source = source, .fault = fault, .line = 1};
    if (!take(&scanner, '{') || !take_object(&scanner, TOP_LEVEL)) return false;
    if (scanner.has_format && scanner.has_version) return true;
    return FAIL(fault, PLACARD_BAD_INPUT,
                "%s:1: a scene starts with \"format\": \"placard scene\", \"version\": 1", source->path);
}

void scene_file_free(scene_file_t *file) {
    free(file->entries);
    pool_release(&file->pool);
}
