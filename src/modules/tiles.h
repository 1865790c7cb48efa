/* What the tiles module, which links SQLite and libdeflate, offers: an MBTiles database, and gzip for its
 * tiles. It opens no file. A function that fails leaves SQLite's message in `error`, or leaves that empty if
 * memory ran out or a callback returned false. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { TILES_ERROR = 200 };

/* The name of the tile set, and of its one layer. */
#define TILES_LAYER "labels"

/* Where a database's bytes are. */
typedef struct {
    void *user;
    /* Gives zeros past the end. */
    bool (*read)(void *user, void *bytes, size_t size, uint64_t offset);
    /* NULL for a database that is only read. */
    bool (*write)(void *user, const void *bytes, size_t size, uint64_t offset);
} tiles_storage_t;

/* Rows count from the north. */
typedef struct {
    int level;
    uint32_t column, row;
} tile_address_t;

typedef struct tiles_database tiles_database_t;

typedef struct {
    const char *version;

    /* In empty storage. NULL on failure; else `close` follows. `error` must last until then. */
    tiles_database_t *(*create)(const tiles_storage_t *storage, char *error);
    bool (*add_tile)(tiles_database_t *database, tile_address_t address, const void *bytes, size_t size);
    bool (*add_metadata)(tiles_database_t *database, const char *name, const char *value);
    /* Until this has succeeded, the storage holds no sound database. */
    bool (*commit)(tiles_database_t *database);
    void (*close)(tiles_database_t *database);

    /* Whether the storage holds an MBTiles database with nothing but placard's labels. */
    bool (*holds_only_labels)(const tiles_storage_t *storage);

    /* A compressor is for one thread at a time. NULL if memory runs out. */
    void *(*open_compressor)(void);
    /* The room that is enough for so many bytes, once they are gzipped. */
    size_t (*compressed_bound)(void *compressor, size_t size);
    /* Gzips into that much room, and returns the size. */
    size_t (*compress)(void *compressor, const void *bytes, size_t size, void *compressed, size_t room);
    /* Accepts NULL. */
    void (*close_compressor)(void *compressor);
} tiles_module_t;
