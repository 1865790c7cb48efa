/* An SQLite connection to the caller's storage, through a virtual file system of its own. So SQLite takes no
 * lock, makes no other file and has no limit on a path, and the caller knows why a write failed. */
#pragma once

#include <sqlite3.h>

#include "modules/tiles.h"

typedef struct {
    sqlite3_vfs vfs;
    char name[48];
    tiles_storage_t storage;
    sqlite3_int64 size;
    bool storage_failed;
    sqlite3 *sqlite;
} connection_t;

/* Returns SQLite's result code. connection_close follows, even after a failure. The connection may not be
 * moved, and can have no journal. */
int connection_open(connection_t *connection, const tiles_storage_t *storage);
void connection_close(connection_t *connection);
