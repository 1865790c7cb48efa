#include "readers/kmz.h"

#include <stdio.h>
#include <stdlib.h>

#include "io/buffer.h"
#include "io/xml.h"
#include "kernels/kernels.h"
#include "readers/markup.h"

enum { MOST_LINKS = 1000, MEMBER_NAME = 1024 };

typedef struct {
    archive_t *archive;
    size_t members[MOST_LINKS + 1]; /* to be joined */
    size_t member_count, links, followed_links;
    buffer_t joined;

    /* Of the member that is being read. */
    const char *name;
    int link_depth; /* of the open NetworkLink, or 0 */
    bool in_href;
    buffer_t href;
} kmz_reading_t;

static bool is_listed(const kmz_reading_t *reading, size_t member) {
    for (size_t i = 0; i < reading->member_count; i++)
        if (reading->members[i] == member) return true;
    return false;
}

/* A link starts from the folder of its own file, or from the archive's top. */
static size_t find_target(const kmz_reading_t *reading) {
    const char *href = buffer_text(&reading->href);
    href += strspn(href, " \t\r\n");
    if (strncmp(href, "./", 2) == 0) href += 2;
    const char *slash = strrchr(reading->name, '/');
    int folder = slash ? (int)(slash + 1 - reading->name) : 0;
    int length = (int)strcspn(href, "\t\r\n");
    char name[MEMBER_NAME];
    int size = snprintf(name, sizeof name, "%.*s%.*s", folder, reading->name, length, href);
    if (size >= MEMBER_NAME || !path_has_extension(name, ".kml")) return NO_MEMBER;
    size_t member = archive_find(reading->archive, name);
    return member == NO_MEMBER ? archive_find(reading->archive, name + folder) : member;
}

static void follow(kmz_reading_t *reading) {
    if (reading->links == MOST_LINKS) return;
    reading->links++;
    size_t member = find_target(reading);
    if (member == NO_MEMBER) return;
    reading->followed_links++;
    if (!is_listed(reading, member)) reading->members[reading->member_count++] = member;
}

static bool start_element(void *user, const xml_element_t *element) {
    kmz_reading_t *reading = user;
    if (xml_is(element, "NetworkLink")) {
        reading->link_depth = element->depth;
        buffer_clear(&reading->href);
    }
    reading->in_href =
        reading->link_depth && element->depth == reading->link_depth + 2 && xml_is(element, "href");
    return true;
}

static bool take_text(void *user, const char *text, size_t length) {
    kmz_reading_t *reading = user;
    if (reading->in_href && reading->href.size < MEMBER_NAME) buffer_add(&reading->href, text, length);
    return !reading->href.failed;
}

static bool end_element(void *user, const xml_element_t *element) {
    kmz_reading_t *reading = user;
    reading->in_href = false;
    if (element->depth != reading->link_depth) return true;
    reading->link_depth = 0;
    follow(reading);
    return true;
}

/* Keeps what lies between the tags of the root, which is <kml>. */
static bool join_text(kmz_reading_t *reading, const source_t *text) {
    const char *root = strstr(text->text, "<kml");
    const char *first = root ? strchr(root, '>') : NULL;
    const char *last = strrchr(text->text, '<');
    while (first && last > first && strncmp(last, "</kml", strlen("</kml")) != 0) last--;
    if (first && last > first) buffer_add(&reading->joined, first + 1, (size_t)(last - first - 1));
    return !reading->joined.failed;
}

static bool read_member(kmz_reading_t *reading, size_t member, fault_t *fault) {
    xml_handler_t handler = {.user = reading, .start = start_element, .end = end_element, .text = take_text};
    char path[PATH_MAX];
    source_t text;
    reading->name = archive_name(reading->archive, member);
    snprintf(path, sizeof path, "%s: %s", reading->archive->path,
             excerpt_of(reading->name, strlen(reading->name)).text);
    bool ok = archive_unpack(reading->archive, member, &text, fault);
    text.path = path;
    if (ok)
        ok = markup_decode(&text, NULL, fault) && xml_parse(&text, &handler, fault) &&
             join_text(reading, &text);
    source_free(&text);
    return ok;
}

/* The text stays as it is unless a link leads to another member. */
static bool join_members(kmz_reading_t *reading, source_t *kml, fault_t *fault) {
    static const char padding[SCAN_PADDING] = {0};
    buffer_add_text(&reading->joined, "<kml><Document>");
    for (size_t i = 0; i < reading->member_count; i++)
        if (!read_member(reading, reading->members[i], fault)) return false;
    if (reading->member_count == 1) return true;
    buffer_add_text(&reading->joined, "</Document></kml>");
    buffer_add(&reading->joined, padding, sizeof padding);
    if (reading->joined.failed) return false;
    source_free(kml);
    kml->text = reading->joined.bytes;
    kml->size = reading->joined.size - sizeof padding;
    reading->joined = (buffer_t){0};
    return true;
}

bool kmz_unpack(archive_t *archive, size_t first, source_t *kml, size_t *followed_links,
                name_list_t *left_out, fault_t *fault) {
    kmz_reading_t reading = {.archive = archive, .members = {first}, .member_count = 1};
    bool ok = archive_unpack(archive, first, kml, fault);
    if (ok && strstr(kml->text, "<NetworkLink")) ok = join_members(&reading, kml, fault);
    for (size_t member = 0; ok && member < archive->members; member++)
        if (archive_matches(archive, member, ".kml") && !is_listed(&reading, member))
            name_list_add(left_out, archive_name(archive, member));
    *followed_links = reading.followed_links;
    buffer_free(&reading.joined);
    buffer_free(&reading.href);
    return ok;
}
