/* A web map's placements as vector tiles in an MBTiles file. */
#include <errno.h>
#include <zlib.h>

#include "base/module.h"
#include "io/seekable.h"
#include "system/error.h"
#include "writers/database_file.h"
#include "writers/tile_batches.h"
#include "writers/tile_metadata.h"

static const tiles_module_t *load_module(const char *path, fault_t *fault) {
    return module_load("tiles", path, "SQLite and libdeflate", fault);
}

static bool read_output(void *output, void *bytes, size_t size, uint64_t offset) {
    return seekable_read(output, bytes, size, offset);
}

static bool write_output(void *output, const void *bytes, size_t size, uint64_t offset) {
    return seekable_write(output, bytes, size, offset);
}

static bool fill_database(placements_t *placements, const tiles_module_t *module,
                          tiles_database_t *database) {
    layer_rows_t rows;
    if (!layer_rows_open(&rows, placements)) return false;
    tile_stats_t stats;
    bool ok = tile_stats_open(&stats, &rows, &placements->pool);
    ok = ok && tile_batches_write(&rows, &stats, module, database);
    ok = ok && tile_metadata_write(&stats, module, database);
    tile_stats_close(&stats);
    return ok && module->commit(database);
}

bool placements_write_tiles(placements_t *placements, sink_t *sink, fault_t *fault) {
    const tiles_module_t *module = load_module(sink->path, fault);
    seekable_t output;
    if (!module || !seekable_open(&output, sink, fault)) return false;
    tiles_storage_t storage = {.user = &output, .read = read_output, .write = write_output};
    char error[TILES_ERROR];
    tiles_database_t *database = module->create(&storage, error);
    bool ok = database && fill_database(placements, module, database);
    if (database) module->close(database);
    if (*error) fault_set(fault, PLACARD_IO_ERROR, "%s: SQLite cannot write it: %s", sink->path, error);
    return seekable_close(&output, ok, fault);
}

/* zlib reads a file that is not gzipped as it is. */
static bool read_old_file(void *file, void *bytes, size_t size, uint64_t offset) {
    memset(bytes, 0, size);
    return gzseek(file, (z_off_t)offset, SEEK_SET) >= 0 && gzread(file, bytes, (unsigned)size) >= 0;
}

bool tiles_check(const char *path, fault_t *fault) {
    const tiles_module_t *module = load_module(path, fault);
    if (!module || !database_file_check_no_journal(path, fault)) return false;
    if (!database_file_exists(path)) return true;
    gzFile file = gzopen(path, "rbe");
    if (!file) return FAIL_SYSTEM(fault, path, "read", errno);
    bool is_own = module->holds_only_labels(&(tiles_storage_t){.user = file, .read = read_old_file});
    gzclose(file);
    return is_own ||
           FAIL(fault, PLACARD_IO_ERROR,
                "%s: it holds more than placard's labels, and is left as it is; remove it, or choose another "
                "file",
                path);
}
