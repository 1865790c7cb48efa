/* The tables of MBTiles 1.3. tiles.h describes each function. */
#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/module.h"
#include "modules/tiles/vfs.h"

enum { COMPRESSION_LEVEL = 6 };

struct tiles_database {
    connection_t connection;
    sqlite3_stmt *insert_tile, *insert_metadata;
    char *error;
};

static bool succeeded(tiles_database_t *database, int code) {
    if (code == SQLITE_OK || code == SQLITE_DONE) return true;
    if (code != SQLITE_NOMEM && !database->connection.storage_failed)
        snprintf(database->error, TILES_ERROR, "%s", sqlite3_errstr(code));
    return false;
}

static bool execute(tiles_database_t *database, const char *statements) {
    return succeeded(database, sqlite3_exec(database->connection.sqlite, statements, NULL, NULL, NULL));
}

static bool prepare(tiles_database_t *database, const char *text, sqlite3_stmt **statement) {
    return succeeded(database, sqlite3_prepare_v2(database->connection.sqlite, text, -1, statement, NULL));
}

static bool insert(tiles_database_t *database, sqlite3_stmt *statement) {
    int code = sqlite3_step(statement);
    sqlite3_reset(statement);
    return succeeded(database, code);
}

static void close_database(tiles_database_t *database) {
    sqlite3_finalize(database->insert_tile);
    sqlite3_finalize(database->insert_metadata);
    connection_close(&database->connection);
    free(database);
}

/* Without a journal, pages go to the storage whenever SQLite's cache is full. */
static tiles_database_t *create_database(const tiles_storage_t *storage, char *error) {
    static const char schema[] =
        "PRAGMA page_size = 4096; PRAGMA journal_mode = OFF; PRAGMA temp_store = MEMORY; BEGIN;"
        "CREATE TABLE metadata (name text, value text);"
        "CREATE TABLE tiles (zoom_level integer, tile_column integer, tile_row integer, tile_data blob, "
        "UNIQUE (zoom_level, tile_column, tile_row))";
    *error = '\0';
    tiles_database_t *database = calloc(1, sizeof *database);
    if (!database) return NULL;
    database->error = error;
    if (succeeded(database, connection_open(&database->connection, storage)) && execute(database, schema) &&
        prepare(database, "INSERT INTO tiles VALUES (?, ?, ?, ?)", &database->insert_tile) &&
        prepare(database, "INSERT INTO metadata VALUES (?, ?)", &database->insert_metadata))
        return database;
    close_database(database);
    return NULL;
}

/* MBTiles counts rows from the south. */
static bool add_tile(tiles_database_t *database, tile_address_t address, const void *bytes, size_t size) {
    sqlite3_stmt *statement = database->insert_tile;
    sqlite3_int64 last_row = ((sqlite3_int64)1 << address.level) - 1;
    sqlite3_bind_int(statement, 1, address.level);
    sqlite3_bind_int64(statement, 2, address.column);
    sqlite3_bind_int64(statement, 3, last_row - address.row);
    return succeeded(database, sqlite3_bind_blob64(statement, 4, bytes, size, SQLITE_STATIC)) &&
           insert(database, statement);
}

static bool add_metadata(tiles_database_t *database, const char *name, const char *value) {
    sqlite3_stmt *statement = database->insert_metadata;
    return succeeded(database, sqlite3_bind_text(statement, 1, name, -1, SQLITE_STATIC)) &&
           succeeded(database, sqlite3_bind_text(statement, 2, value, -1, SQLITE_STATIC)) &&
           insert(database, statement);
}

static bool commit(tiles_database_t *database) {
    return execute(database, "COMMIT");
}

/* Whether the query gives a row, or fails. */
static bool finds_any(sqlite3 *sqlite, const char *query) {
    sqlite3_stmt *statement = NULL;
    bool is_empty = sqlite3_prepare_v2(sqlite, query, -1, &statement, NULL) == SQLITE_OK &&
                    sqlite3_step(statement) == SQLITE_DONE;
    sqlite3_finalize(statement);
    return !is_empty;
}

static bool holds_only_labels(const tiles_storage_t *storage) {
    static const char other_tables[] = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND "
                                       "name NOT GLOB 'sqlite_*' AND name NOT IN ('tiles', 'metadata')";
    static const char rasters[] = "SELECT name FROM metadata WHERE name = 'format' AND value != 'pbf'";
    static const char other_layers[] =
        "SELECT key FROM json_each((SELECT value FROM metadata WHERE name = 'json'), '$.vector_layers') "
        "WHERE json_extract(value, '$.id') != '" TILES_LAYER
        "' OR json_extract(value, '$.fields.anchor') IS NULL";
    static const char no_layers[] =
        "SELECT 1 WHERE NOT EXISTS (SELECT name FROM metadata WHERE name = 'json')";
    connection_t connection;
    bool is_own = connection_open(&connection, storage) == SQLITE_OK &&
                  !finds_any(connection.sqlite, other_tables) && !finds_any(connection.sqlite, rasters) &&
                  !finds_any(connection.sqlite, other_layers) && !finds_any(connection.sqlite, no_layers);
    connection_close(&connection);
    return is_own;
}

static void *open_compressor(void) {
    return libdeflate_alloc_compressor(COMPRESSION_LEVEL);
}

static size_t compressed_bound(void *compressor, size_t size) {
    return libdeflate_gzip_compress_bound(compressor, size);
}

static size_t compress(void *compressor, const void *bytes, size_t size, void *compressed, size_t room) {
    return libdeflate_gzip_compress(compressor, bytes, size, compressed, room);
}

static void close_compressor(void *compressor) {
    libdeflate_free_compressor(compressor);
}

MODULE_EXPORT const tiles_module_t placard_module = {.version = PLACARD_VERSION,
                                                     .create = create_database,
                                                     .add_tile = add_tile,
                                                     .add_metadata = add_metadata,
                                                     .commit = commit,
                                                     .close = close_database,
                                                     .holds_only_labels = holds_only_labels,
                                                     .open_compressor = open_compressor,
                                                     .compressed_bound = compressed_bound,
                                                     .compress = compress,
                                                     .close_compressor = close_compressor};
