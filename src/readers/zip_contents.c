#include "readers/zip_contents.h"

#include <string.h>

#include "io/archive.h"
#include "readers/kmz.h"
#include "sheets/ods.h"
#include "sheets/xlsx.h"

static size_t folder_length(const char *name) {
    const char *slash = strrchr(name, '/');
    return slash ? (size_t)(slash + 1 - name) : 0;
}

static size_t find_first(const archive_t *archive, const char *ending) {
    for (size_t member = 0; member < archive->members; member++)
        if (archive_matches(archive, member, ending)) return member;
    return NO_MEMBER;
}

/* Google Earth opens doc.kml, or else the first KML file outside any folder. */
static size_t find_main_kml(const archive_t *archive) {
    size_t found = archive_find(archive, "doc.kml");
    for (size_t member = 0; found == NO_MEMBER && member < archive->members; member++) {
        const char *name = archive_name(archive, member);
        if (archive_matches(archive, member, ".kml") && !folder_length(name)) found = member;
    }
    return found == NO_MEMBER ? find_first(archive, ".kml") : found;
}

static bool take_stops(archive_t *archive, source_t *unpacked, name_list_t *left_out, fault_t *fault) {
    size_t first = find_first(archive, "stops.txt");
    for (size_t member = first + 1; member < archive->members; member++)
        if (archive_matches(archive, member, "stops.txt"))
            name_list_add(left_out, archive_name(archive, member));
    return archive_unpack(archive, first, unpacked, fault);
}

/* GDAL reads the folder of the first Shapefile. */
static void list_other_shapefiles(const archive_t *archive, name_list_t *left_out) {
    const char *first = archive_name(archive, find_first(archive, ".shp"));
    size_t length = folder_length(first);
    for (size_t member = 0; member < archive->members; member++) {
        const char *name = archive_name(archive, member);
        bool is_beside = folder_length(name) == length && strncmp(name, first, length) == 0;
        if (!is_beside && archive_matches(archive, member, ".shp")) name_list_add(left_out, name);
    }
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

static bool look_into(archive_t *archive, zip_contents_t *contents, source_t *unpacked, fault_t *fault) {
    contents->content = content_of(archive);
    switch (contents->content) {
    case ZIP_NOTHING:
        return refuse(archive, fault);
    case ZIP_OF_SHAPEFILE:
        list_other_shapefiles(archive, &contents->left_out);
        return true;
    case ZIP_OF_KML:
        return kmz_unpack(archive, find_main_kml(archive), unpacked, &contents->followed_links,
                          &contents->left_out, fault);
    case ZIP_OF_FEED:
        return take_stops(archive, unpacked, &contents->left_out, fault);
    default:
        return true;
    }
}

bool zip_contents_find(zip_contents_t *contents, source_t *source, fault_t *fault) {
    archive_t archive;
    source_t unpacked = {0};
    bool ok = archive_open(&archive, source, fault) && look_into(&archive, contents, &unpacked, fault);
    archive_close(&archive);
    if (unpacked.text) {
        source_free(source);
        *source = unpacked;
    }
    return ok;
}
