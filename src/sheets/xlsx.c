#include "sheets/xlsx.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/path.h"
#include "io/xml.h"
#include "sheets/xlsx_sheet.h"

enum { PART_NAME = 512 };

typedef struct {
    workbook_t *book;
    archive_t *archive;
    char folder[PART_NAME]; /* of the workbook's part, with its slash */
    json_t *sheet_parts;    /* by the id of their relationship */
    char texts_part[PART_NAME], styles_part[PART_NAME];
    xlsx_common_t common;
} xlsx_package_t;

static const char *last_step(const char *path) {
    const char *last = path;
    for (; *path; path++)
        if (*path == '/' || *path == '\\') last = path + 1;
    return last;
}

/* Some programs call it workbook2.xml, or keep it in another folder. */
size_t xlsx_find_workbook(const archive_t *archive) {
    size_t found = archive_find(archive, "xl/workbook.xml");
    if (found != NO_MEMBER || archive_find(archive, "[Content_Types].xml") == NO_MEMBER) return found;
    for (size_t member = 0; member < archive->members; member++) {
        const char *name = last_step(archive_name(archive, member));
        if (strncasecmp(name, "workbook", strlen("workbook")) == 0 && path_has_extension(name, ".xml"))
            return member;
    }
    return NO_MEMBER;
}

/* A part is only ever sought among the archive's members, whatever its name says. */
static void name_part(const xlsx_package_t *package, const char *target, char name[PART_NAME]) {
    bool from_root = *target == '/' || strncmp(target, "../", 3) == 0;
    snprintf(name, PART_NAME, "%.200s%.300s", from_root ? "" : package->folder,
             target + strspn(target, "./"));
}

static bool take_relationship(void *user, const xml_element_t *element) {
    xlsx_package_t *package = user;
    if (!xml_is(element, "Relationship")) return true;
    const char *type = last_step(xml_attribute(element, "Type"));
    const char *target = xml_attribute(element, "Target");
    if (strcmp(type, "sharedStrings") == 0) name_part(package, target, package->texts_part);
    if (strcmp(type, "styles") == 0) name_part(package, target, package->styles_part);
    if (strcmp(type, "worksheet") != 0) return true;
    return json_object_set_new(package->sheet_parts, xml_attribute(element, "Id"), json_string(target)) == 0;
}

static bool find_part(const xlsx_package_t *package, const char *name, size_t *member) {
    *member = archive_find(package->archive, name);
    return *member != NO_MEMBER ||
           FAIL(package->book->fault, PLACARD_BAD_INPUT, "%s: the workbook is damaged: it lacks its part %s",
                package->book->path, excerpt_of(name, strlen(name)).text);
}

/* A sheet that is only a chart has no part among those of the worksheets. */
static bool read_sheet(xlsx_package_t *package, const xml_element_t *element) {
    const char *target =
        json_string_value(json_object_get(package->sheet_parts, xml_attribute(element, "id")));
    if (!target) return true;
    const char *state = xml_attribute(element, "state");
    bool is_hidden = *state && strcmp(state, "visible") != 0;
    char name[PART_NAME];
    size_t member = 0;
    name_part(package, target, name);
    if (!find_part(package, name, &member)) return false;
    if (!workbook_add_sheet(package->book, xml_attribute(element, "name"), is_hidden)) return false;
    return xlsx_sheet_read(package->book, &package->common, package->archive, member);
}

static bool take_workbook_element(void *user, const xml_element_t *element) {
    xlsx_package_t *package = user;
    if (element->depth == 2 && xml_is(element, "workbookPr"))
        package->common.from_1904 = xml_flag(element, "date1904");
    return !xml_is(element, "sheet") || read_sheet(package, element);
}

static bool read_relationships(xlsx_package_t *package, const char *workbook) {
    const char *base = last_step(workbook);
    char name[PART_NAME];
    size_t member = 0;
    snprintf(package->folder, sizeof package->folder, "%.*s", (int)(base - workbook), workbook);
    snprintf(name, sizeof name, "%.200s_rels/%.200s.rels", package->folder, base);
    xml_handler_t handler = {.user = package, .start = take_relationship};
    return find_part(package, name, &member) &&
           archive_parse_xml(package->archive, member, &handler, package->book->fault);
}

/* Some programs name a part for shared texts or styles, and write none. */
static bool read_parts(xlsx_package_t *package, size_t workbook) {
    archive_t *archive = package->archive;
    fault_t *fault = package->book->fault;
    if (!read_relationships(package, archive_name(archive, workbook))) return false;
    size_t texts = archive_find(archive, package->texts_part);
    size_t styles = archive_find(archive, package->styles_part);
    if (texts != NO_MEMBER && !shared_texts_read(&package->common.shared, package->book, archive, texts))
        return false;
    if (styles != NO_MEMBER && !xlsx_styles_read(&package->common.styles, archive, styles, fault))
        return false;
    xml_handler_t handler = {.user = package, .start = take_workbook_element};
    return archive_parse_xml(archive, workbook, &handler, fault);
}

bool xlsx_read(workbook_t *book, archive_t *archive) {
    xlsx_package_t package = {.book = book, .archive = archive, .sheet_parts = json_object()};
    bool ok = package.sheet_parts && read_parts(&package, xlsx_find_workbook(archive));
    json_decref(package.sheet_parts);
    free(package.common.shared.cells);
    xlsx_styles_free(&package.common.styles);
    return ok;
}
