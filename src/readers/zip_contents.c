#include "readers/zip_contents.h"

#include <string.h>
#include <strings.h>

#include "io/archive.h"
#include "sheets/ods.h"
#include "sheets/xlsx.h"

static size_t folder_length(const char *name) {
    const char *slash = strrchr(name, '/');
    return slash ? (size_t)(slash + 1 - name) : 0;
}

/* `ending` is an extension or a whole file name. macOS adds a folder of its own, with a namesake of each
 * file. */
static bool matches(const char *name, const char *ending) {
    if (strstr(name, "__MACOSX")) return false;
    if (*ending == '.') return path_has_extension(name, ending) && !path_is_gzipped(name);
    return strcasecmp(name + folder_length(name), ending) == 0;
}

static size_t find_first(const archive_t *archive, const char *ending) {
    for (size_t member = 0; member < archive->members; member++)
        if (matches(archive_name(archive, member), ending)) return member;
    return NO_MEMBER;
}

/* Google Earth opens doc.kml, or else the first KML file outside any folder. */
static size_t find_main_kml(const archive_t *archive) {
    size_t found = archive_find(archive, "doc.kml");
    for (size_t member = 0; found == NO_MEMBER && member < archive->members; member++) {
        const char *name = archive_name(archive, member);
        if (matches(name, ".kml") && !folder_length(name)) found = member;
    }
    return found == NO_MEMBER ? find_first(archive, ".kml") : found;
}

static bool take_member(archive_t *archive, size_t taken, const char *ending, source_t *unpacked,
                        name_list_t *left_out, fault_t *fault) {
    for (size_t member = 0; member < archive->members; member++)
        if (member != taken && matches(archive_name(archive, member), ending))
            name_list_add(left_out, archive_name(archive, member));
    return archive_unpack(archive, taken, unpacked, fault);
}

static zip_content_t content_of(const archive_t *archive) {
    if (xlsx_find_workbook(archive) != NO_MEMBER) return ZIP_OF_XLSX;
    if (ods_find_content(archive) != NO_MEMBER) return ZIP_OF_ODS;
    if (find_first(archive, ".shp") != NO_MEMBER) return ZIP_OF_SHAPEFILE;
    if (find_first(archive, "stops.txt") != NO_MEMBER) return ZIP_OF_FEED;
    return find_first(archive, ".kml") != NO_MEMBER ? ZIP_OF_KML : ZIP_NOTHING;
}

static bool refuse(const archive_t *archive, fault_t *fault) {
    if (archive_find(archive, "xl/workbook.bin") != NO_MEMBER)
        return FAIL(fault, PLACARD_BAD_INPUT,
                    "%s:1: this is a binary Excel workbook, which placard does not read; save it as .xlsx",
                    archive->path);
    name_list_t names = {0};
    for (size_t member = 0; member < archive->members; member++)
        name_list_add(&names, archive_name(archive, member));
    return FAIL(fault, PLACARD_BAD_INPUT,
                "%s: this archive has no workbook, Shapefile, KML or stops.txt; unzip it, and name the file "
                "to label. It has: %s",
                archive->path, names.count ? names.text : "nothing");
}

bool zip_contents_find(source_t *source, zip_content_t *content, name_list_t *left_out, fault_t *fault) {
    archive_t archive;
    source_t unpacked = {0};
    bool ok = archive_open(&archive, source, fault);
    *content = ok ? content_of(&archive) : ZIP_NOTHING;
    if (ok && *content == ZIP_NOTHING) ok = refuse(&archive, fault);
    if (*content == ZIP_OF_KML)
        ok = take_member(&archive, find_main_kml(&archive), ".kml", &unpacked, left_out, fault);
    if (*content == ZIP_OF_FEED)
        ok =
            take_member(&archive, find_first(&archive, "stops.txt"), "stops.txt", &unpacked, left_out, fault);
    archive_close(&archive);
    if (unpacked.text) {
        source_free(source);
        *source = unpacked;
    }
    return ok;
}
