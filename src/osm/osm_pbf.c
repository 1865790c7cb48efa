#include "osm/osm_pbf.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "osm/pbf_block.h"

enum { LARGEST_BLOCK = 32 << 20 }; /* unpacked, by the format */

/* The numbers of the fields. */
enum { BLOB_HEADER_TYPE = 1, BLOB_HEADER_SIZE = 3, BLOB_HEADER_FIELDS };
enum { BLOB_RAW = 1, BLOB_RAW_SIZE = 2, BLOB_ZLIB = 3, BLOB_FIELDS };
enum { FILE_HEADER_REQUIRED = 4 };

typedef struct {
    size_t offset; /* in the file */
    proto_bytes_t type;
    proto_field_t fields[BLOB_FIELDS];
} pbf_blob_t;

bool osm_pbf_is_meant(const char *head, size_t size) {
    static const char mark[] = "OSMHeader";
    return size > 4 && !head[0] && !head[1] && memmem(head, size < 32 ? size : 32, mark, strlen(mark));
}

static bool spells(proto_bytes_t bytes, const char *text) {
    return proto_size(bytes) == strlen(text) && memcmp(bytes.at, text, strlen(text)) == 0;
}

static bool refuse(const osm_data_t *data, const pbf_blob_t *blob, const char *cause) {
    return FAIL(data->fault, PLACARD_BAD_INPUT, "%s: the block at byte %zu %s", data->path, blob->offset,
                cause);
}

/* Each has the size of its header before it, in four bytes, the highest first. */
static bool take_blob(const osm_data_t *data, const source_t *source, proto_bytes_t *file, pbf_blob_t *blob) {
    blob->offset = source->size - proto_size(*file);
    uint64_t header_size = 0;
    for (proto_bytes_t size = proto_take(file, 4); proto_size(size); size.at++)
        header_size = header_size << 8 | *size.at;
    proto_field_t header[BLOB_HEADER_FIELDS];
    proto_spread(proto_take(file, header_size), header, BLOB_HEADER_FIELDS);
    blob->type = header[BLOB_HEADER_TYPE].bytes;
    proto_spread(proto_take(file, header[BLOB_HEADER_SIZE].value), blob->fields, BLOB_FIELDS);
    if (*file->damaged) return refuse(data, blob, "is damaged or cut short");
    if (blob->fields[BLOB_RAW_SIZE].value > LARGEST_BLOCK ||
        proto_size(blob->fields[BLOB_RAW].bytes) > LARGEST_BLOCK)
        return refuse(data, blob, "unpacks past the format's limit of 32 MB");
    return true;
}

static bool check_header(const osm_data_t *data, const pbf_blob_t *blob, proto_bytes_t header) {
    for (proto_field_t field; proto_next_field(&header, &field);) {
        if (field.number != FILE_HEADER_REQUIRED) continue;
        if (spells(field.bytes, "HistoricalInformation"))
            return refuse(data, blob,
                          "says that this is a history; take one moment from it with: osmium time-filter");
        if (!spells(field.bytes, "OsmSchema-V0.6") && !spells(field.bytes, "DenseNodes"))
            return refuse(data, blob, "requires a feature of PBF that placard does not know");
    }
    return true;
}

static bool read_unpacked(osm_data_t *data, const pbf_blob_t *blob, proto_bytes_t bytes) {
    bool ok = spells(blob->type, "OSMHeader") ? check_header(data, blob, bytes) : pbf_block_read(data, bytes);
    return ok && (!*bytes.damaged || refuse(data, blob, "is damaged"));
}

static bool read_blob(osm_data_t *data, const pbf_blob_t *blob) {
    if (!spells(blob->type, "OSMHeader") && !spells(blob->type, "OSMData")) return true;
    if (blob->fields[BLOB_RAW].number) return read_unpacked(data, blob, blob->fields[BLOB_RAW].bytes);
    if (!blob->fields[BLOB_ZLIB].number)
        return refuse(data, blob,
                      "is not packed with zlib; repack the file with: osmium cat FILE -o map.osm.pbf");
    proto_bytes_t packed = blob->fields[BLOB_ZLIB].bytes;
    uLongf size = blob->fields[BLOB_RAW_SIZE].value;
    uint8_t *unpacked = malloc(size + 1);
    if (!unpacked) return false;
    int outcome = uncompress(unpacked, &size, packed.at, proto_size(packed));
    bool ok = outcome == Z_OK
                  ? read_unpacked(
                        data, blob,
                        (proto_bytes_t){.at = unpacked, .end = unpacked + size, .damaged = packed.damaged})
                  : outcome != Z_MEM_ERROR && refuse(data, blob, "is damaged");
    free(unpacked);
    return ok;
}

/* Before anything is unpacked. */
static bool check_sizes(const osm_data_t *data, const source_t *source, proto_bytes_t file) {
    size_t unpacked = 0;
    while (proto_size(file)) {
        pbf_blob_t blob;
        if (!take_blob(data, source, &file, &blob)) return false;
        unpacked += blob.fields[BLOB_RAW_SIZE].value;
        if (unpacked > unpacked_limit(source->size))
            return FAIL(data->fault, PLACARD_BAD_INPUT,
                        "%s: it unpacks past the limit of %d MB and of %d times its size", data->path,
                        ALWAYS_UNPACKED >> 20, MAX_SWELLING);
    }
    return true;
}

bool osm_pbf_read(osm_data_t *data, const source_t *source) {
    if (!osm_pbf_is_meant(source->text, source->size))
        return FAIL(data->fault, PLACARD_BAD_INPUT,
                    "%s:1: this is not OpenStreetMap's PBF; if it is a vector tile, convert it with: ogr2ogr "
                    "map.gpkg FILE",
                    data->path);
    bool damaged = false;
    const uint8_t *bytes = (const uint8_t *)source->text;
    proto_bytes_t file = {.at = bytes, .end = bytes + source->size, .damaged = &damaged};
    if (!check_sizes(data, source, file)) return false;
    while (proto_size(file)) {
        pbf_blob_t blob;
        if (!take_blob(data, source, &file, &blob) || !read_blob(data, &blob)) return false;
    }
    return true;
}
