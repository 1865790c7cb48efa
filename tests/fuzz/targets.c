#include "tests/fuzz/targets.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "tests/fuzz/zipped.h"

static const char graph[] = "3 2  2 2 3  1 1  3 1 4 5  1 3  2 3 6  1 5";
static const char towns[] = "id,name,x,y\na,Aa,0,0\nb,Bb,10,3\n=c,Cc,90,40\n";

typedef struct {
    char folder[64], path[8][96];
    int count;
} files_t;

static const char *put(files_t *files, const char *name, const void *bytes, size_t size) {
    char path[sizeof *files->path];
    snprintf(path, sizeof path, "%s/%s", files->folder, name);
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) abort();
    return memcpy(files->path[files->count++], path, sizeof path);
}

/* With the right checksum after it, or no change would get past that. */
static const char *put_checkpoint(files_t *files, const uint8_t *bytes, size_t size) {
    uint8_t *sealed = calloc(size + 8, 1);
    if (!sealed) abort();
    memcpy(sealed, bytes, size);
    for (size_t i = 0; i < 4; i++) sealed[size + i] = (uint8_t)(crc32_z(0, bytes, size) >> 8 * i);
    const char *path = put(files, "in.checkpoint", sealed, size + 8);
    free(sealed);
    return path;
}

/* NULL unless the parser is that of an archive. */
static const char *const *members_for(const char *parser) {
    static const char *const xlsx[] = {
        "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/a", "xl/styles", "xl/texts", "xl/b", NULL};
    static const char *const ods[] = {"content.xml", NULL};
    static const char *const kmz[] = {"doc.kml", "a/b.kml", "a/c.kml", "a/stops.txt", NULL};
    if (strcmp(parser, "xlsx") == 0) return xlsx;
    if (strcmp(parser, "ods") == 0) return ods;
    return strcmp(parser, "kmz") == 0 ? kmz : NULL;
}

static const char *put_zipped(files_t *files, const char *const *members, const uint8_t *bytes, size_t size) {
    const char *path = put(files, "in.zip", "", 0);
    FILE *file = fopen(path, "wb");
    if (!file) abort();
    write_zipped(file, members, bytes, size);
    if (fclose(file) != 0) abort();
    return path;
}

/* Lines of a name and a value, for the options that name no file and cannot make a run long. */
static void set_options(placard *handle, const uint8_t *bytes, size_t size) {
    static const char barred[] = "|threads|time-limit|total-time|effort|start|checkpoint|obstacles|algorithm|"
                                 "set|crs|font|label-size|split|";
    char *text = calloc(size + 1, 1), *rest = NULL;
    if (!text) abort();
    for (char *name = strtok_r(memcpy(text, bytes, size), "\n", &rest); name;
         name = strtok_r(NULL, "\n", &rest)) {
        placard *spare = placard_new();
        const char *value = strtok_r(NULL, "\n", &rest);
        placard_set(strstr(barred, name) ? spare : handle, name, value);
        placard_free(spare);
    }
    free(text);
}

/* The options keep a scene from making the run long. */
static void put_layers(placard *handle, files_t *files) {
    static const char shapes[] =
        "name,wkt\nAa,\"POLYGON((0 0,90 0,90 40,0 0))\"\nBb,\"LINESTRING(0 9,50 30,90 20)\"\n";
    put(files, "a", towns, strlen(towns));
    put(files, "b", shapes, strlen(shapes));
    placard_set(handle, "size", "200x100");
    placard_set(handle, "time-limit", "0.2");
    placard_set(handle, "effort", "fast");
}

/* Stored labels with shapes of their own are read only for a map with leaders. */
static bool has_shapes(const char *parser, const uint8_t *bytes, size_t size) {
    enum { VERSION_BYTE = 24 };
    if (strcmp(parser, "checkpoint") == 0) return size > VERSION_BYTE && bytes[VERSION_BYTE] == 3;
    if (strcmp(parser, "placements") == 0) return memmem(bytes, size, "leader_x", 8);
    return strcmp(parser, "sol") == 0 && memmem(bytes, size, "labeling 2", 10);
}

/* NULL unless the parser is that of a layer. */
static const char *file_of_layer(const char *parser) {
    static const char *const names[] = {"in.json", "in.kml", "in.osm", "in.pbf", "in.topojson"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (strcmp(parser, names[i] + strlen("in.")) == 0) return names[i];
    return NULL;
}

static const char *prepare(placard *handle, files_t *files, const char *parser, const uint8_t *bytes,
                           size_t size) {
    if (strcmp(parser, "dat") == 0) return put(files, "in.dat", bytes, size);
    if (strcmp(parser, "sol") == 0) placard_set(handle, "start", put(files, "in.sol", bytes, size));
    if (strcmp(parser, "checkpoint") == 0)
        placard_set(handle, "checkpoint", put_checkpoint(files, bytes, size));
    if (files->count && !has_shapes(parser, bytes, size)) return put(files, "in.dat", graph, strlen(graph));
    placard_set(handle, "label-size", "30x7");
    if (has_shapes(parser, bytes, size)) {
        placard_set(handle, "size", "200x100");
        placard_set(handle, "leaders", "40");
        placard_set(handle, "effort", "fast");
        if (!files->count) put(files, "checked.csv", bytes, size);
        return put(files, "in.csv", towns, strlen(towns));
    }
    if (strcmp(parser, "csv") == 0) {
        if (memmem(bytes, size, "rank", 4)) placard_set(handle, size % 2 ? "priority" : "weight", "rank");
        if (size && *bytes == '9') placard_set(handle, "x", "2");
        if (size && *bytes == '9') placard_set(handle, "y", "1");
        if (memmem(bytes, size, "pin", 3)) placard_set(handle, size % 2 ? "pin" : "require", "pin");
        return put(files, "in.csv", bytes, size);
    }
    if (members_for(parser)) {
        if (memmem(bytes, size, "rank", 4)) placard_set(handle, "priority", "rank");
        return put_zipped(files, members_for(parser), bytes, size);
    }
    const char *layer_file = file_of_layer(parser);
    if (layer_file && memmem(bytes, size, "shapes", 6)) placard_set(handle, "placement", "auto");
    if (layer_file) return put(files, layer_file, bytes, size);
    if (strcmp(parser, "scene") == 0) {
        put_layers(handle, files);
        return put(files, "in.json", bytes, size);
    }
    placard_set(handle, "size", "200x100");
    if (strcmp(parser, "levels") == 0) {
        placard_set(handle, "degrees", "true");
        placard_set(handle, "zoom", "0-3");
        put(files, "levels.csv", bytes, size);
    } else if (strcmp(parser, "options") == 0)
        set_options(handle, bytes, size);
    else
        placard_set(handle, strcmp(parser, "placements") == 0 ? "start" : "obstacles",
                    put(files, "other.csv", bytes, size));
    return put(files, "in.csv", towns, strlen(towns));
}

/* The search is not what is tested, so it is the cheapest, and files are in memory where that can be had. */
placard_status fuzz_parser(const char *parser, const uint8_t *bytes, size_t size) {
    bool names_folders = memchr(bytes, '/', size) || memchr(bytes, '\\', size);
    if (strcmp(parser, "scene") == 0 && names_folders)
        return PLACARD_BAD_INPUT; /* it opens only its own files */
    files_t files = {0};
    snprintf(files.folder, sizeof files.folder, "%s/placard-fuzz-XXXXXX",
             access("/dev/shm", W_OK) == 0 ? "/dev/shm" : P_tmpdir);
    placard *handle = placard_new();
    if (!mkdtemp(files.folder) || !handle) abort();
    placard_set(handle, "threads", "1");
    placard_set(handle, "algorithm", "greedy");
    const char *input = prepare(handle, &files, parser, bytes, size);
    bool is_map = !strstr(input, ".dat");
    placard_status status = placard_read(handle, input);
    bool is_checked = strcmp(parser, "levels") == 0 ||
                      (strcmp(parser, "placements") == 0 && has_shapes(parser, bytes, size));
    if (status == PLACARD_OK)
        status = is_checked ? placard_check(handle, files.path[0]) : placard_solve(handle);
    static const char *const outputs[] = {"out.csv", "out.svg", "out.geojson"};
    if (status == PLACARD_OK)
        status = placard_write(handle, put(&files, is_map ? outputs[size % 3] : "out.sol", "", 0));
    if (status == PLACARD_INTERNAL || status == PLACARD_NO_MEMORY ||
        (status != PLACARD_OK && !*placard_error(handle))) {
        fprintf(stderr, "status %d: %s\n", status, placard_error(handle));
        abort();
    }
    placard_free(handle);
    while (files.count) unlink(files.path[--files.count]);
    rmdir(files.folder);
    return status;
}
