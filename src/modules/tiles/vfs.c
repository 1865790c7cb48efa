#include "modules/tiles/vfs.h"

#include <stdio.h>

enum { SECTOR = 4096, LONGEST_NAME = 64 };

/* A gzipped file does not tell its size. SQLite takes the true one from the database's header. */
#define UNKNOWN_SIZE ((sqlite3_int64)1 << 39)

typedef struct {
    sqlite3_file base;
    connection_t *connection;
} storage_file_t;

static connection_t *connection_of(sqlite3_file *file) {
    return ((storage_file_t *)file)->connection;
}

static int file_read(sqlite3_file *file, void *bytes, int size, sqlite3_int64 offset) {
    connection_t *connection = connection_of(file);
    if (!connection->storage.read(connection->storage.user, bytes, (size_t)size, (uint64_t)offset)) {
        connection->storage_failed = true;
        return SQLITE_IOERR_READ;
    }
    return offset + size > connection->size ? SQLITE_IOERR_SHORT_READ : SQLITE_OK;
}

static int file_write(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 offset) {
    connection_t *connection = connection_of(file);
    if (!connection->storage.write) return SQLITE_READONLY;
    if (!connection->storage.write(connection->storage.user, bytes, (size_t)size, (uint64_t)offset)) {
        connection->storage_failed = true;
        return SQLITE_IOERR_WRITE;
    }
    if (offset + size > connection->size) connection->size = offset + size;
    return SQLITE_OK;
}

/* A database that is only added to never shrinks. */
static int file_truncate(sqlite3_file *file, sqlite3_int64 size) {
    return size == connection_of(file)->size ? SQLITE_OK : SQLITE_IOERR_TRUNCATE;
}

static int file_size(sqlite3_file *file, sqlite3_int64 *size) {
    *size = connection_of(file)->size;
    return SQLITE_OK;
}

static int file_close(sqlite3_file *file) {
    (void)file;
    return SQLITE_OK;
}

/* For syncing, locking and unlocking. */
static int file_do_nothing(sqlite3_file *file, int level) {
    (void)file, (void)level;
    return SQLITE_OK;
}

static int file_is_reserved(sqlite3_file *file, int *is_reserved) {
    (void)file;
    *is_reserved = 0;
    return SQLITE_OK;
}

static int file_control(sqlite3_file *file, int operation, void *argument) {
    (void)file, (void)operation, (void)argument;
    return SQLITE_NOTFOUND;
}

static int file_sector_size(sqlite3_file *file) {
    (void)file;
    return SECTOR;
}

/* An immutable database is read without a write-ahead log, even if its header asks for one. */
static int file_characteristics(sqlite3_file *file) {
    return connection_of(file)->storage.write ? 0 : SQLITE_IOCAP_IMMUTABLE;
}

static int vfs_open(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags, int *granted) {
    static const sqlite3_io_methods methods = {.iVersion = 1,
                                               .xClose = file_close,
                                               .xRead = file_read,
                                               .xWrite = file_write,
                                               .xTruncate = file_truncate,
                                               .xSync = file_do_nothing,
                                               .xFileSize = file_size,
                                               .xLock = file_do_nothing,
                                               .xUnlock = file_do_nothing,
                                               .xCheckReservedLock = file_is_reserved,
                                               .xFileControl = file_control,
                                               .xSectorSize = file_sector_size,
                                               .xDeviceCharacteristics = file_characteristics};
    (void)name;
    file->pMethods = NULL;
    if (!(flags & SQLITE_OPEN_MAIN_DB)) return SQLITE_CANTOPEN;
    *(storage_file_t *)file = (storage_file_t){.base.pMethods = &methods, .connection = vfs->pAppData};
    if (granted) *granted = flags;
    return SQLITE_OK;
}

static int vfs_delete(sqlite3_vfs *vfs, const char *name, int sync) {
    (void)vfs, (void)name, (void)sync;
    return SQLITE_OK;
}

static int vfs_access(sqlite3_vfs *vfs, const char *name, int flags, int *exists) {
    (void)vfs, (void)name, (void)flags;
    *exists = 0;
    return SQLITE_OK;
}

static int vfs_full_name(sqlite3_vfs *vfs, const char *name, int size, char *full_name) {
    (void)vfs;
    snprintf(full_name, (size_t)size, "%s", name);
    return SQLITE_OK;
}

/* The clock and the random numbers are those of the default file system. */
static int register_vfs(connection_t *connection) {
    const sqlite3_vfs *usual = sqlite3_vfs_find(NULL);
    if (!usual) return SQLITE_NOMEM;
    snprintf(connection->name, sizeof connection->name, "placard-%p", (void *)connection);
    connection->vfs = (sqlite3_vfs){.iVersion = 1,
                                    .szOsFile = sizeof(storage_file_t),
                                    .mxPathname = LONGEST_NAME,
                                    .zName = connection->name,
                                    .pAppData = connection,
                                    .xOpen = vfs_open,
                                    .xDelete = vfs_delete,
                                    .xAccess = vfs_access,
                                    .xFullPathname = vfs_full_name,
                                    .xRandomness = usual->xRandomness,
                                    .xSleep = usual->xSleep,
                                    .xCurrentTime = usual->xCurrentTime};
    return sqlite3_vfs_register(&connection->vfs, 0);
}

int connection_open(connection_t *connection, const tiles_storage_t *storage) {
    *connection = (connection_t){.storage = *storage, .size = storage->write ? 0 : UNKNOWN_SIZE};
    int access = storage->write ? SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE : SQLITE_OPEN_READONLY;
    int code = register_vfs(connection);
    if (code != SQLITE_OK) return code;
    return sqlite3_open_v2("tiles", &connection->sqlite, access | SQLITE_OPEN_PRIVATECACHE, connection->name);
}

void connection_close(connection_t *connection) {
    sqlite3_close(connection->sqlite);
    sqlite3_vfs_unregister(&connection->vfs);
}
