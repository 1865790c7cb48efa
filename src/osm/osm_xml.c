#include "osm/osm_xml.h"

#include <math.h>
#include <stdlib.h>

#include "base/real.h"
#include "io/xml.h"
#include "osm/osm_tags.h"

enum { ELEMENT_DEPTH = 2, PART_DEPTH = 3 };

typedef struct {
    osm_data_t *data;
    bool in_element;
    bool in_member;     /* that is a way of an outline */
    size_t remark_line; /* of the open remark, or 0 */
} osm_walk_t;

static bool read_degrees(const osm_walk_t *walk, const xml_element_t *element, const char *name, double most,
                         int32_t *units) {
    const char *text = xml_attribute(element, name);
    double degrees = 0;
    if (!real_parse(text, strlen(text), &degrees) || !(fabs(degrees) <= most))
        return FAIL(walk->data->fault, PLACARD_BAD_INPUT,
                    "%s:%zu: %s is \"%s\", which is not a number from -%g to %g", walk->data->path,
                    element->line, name, excerpt_of(text, strlen(text)).text, most, most);
    *units = (int32_t)lround(degrees * OSM_UNITS);
    return true;
}

static bool read_place(const osm_walk_t *walk, const xml_element_t *element, osm_node_t *node) {
    node->lon = OSM_NOWHERE;
    node->lat = OSM_NOWHERE;
    if (!*xml_attribute(element, "lon") && !*xml_attribute(element, "lat")) return true;
    return read_degrees(walk, element, "lon", 180, &node->lon) &&
           read_degrees(walk, element, "lat", 90, &node->lat);
}

static int64_t id_in(const xml_element_t *element, const char *attribute) {
    return strtoll(xml_attribute(element, attribute), NULL, 10);
}

static bool is_deleted(const xml_element_t *element) {
    return strcmp(xml_attribute(element, "action"), "delete") == 0 ||
           strcmp(xml_attribute(element, "visible"), "false") == 0;
}

static bool open_element(osm_walk_t *walk, const xml_element_t *element) {
    osm_type_t type = xml_is(element, "node") ? OSM_NODE : xml_is(element, "way") ? OSM_WAY : OSM_RELATION;
    walk->remark_line = xml_is(element, "remark") ? element->line : 0;
    if ((type == OSM_RELATION && !xml_is(element, "relation")) || is_deleted(element)) return true;
    osm_node_t node = {.id = id_in(element, "id")};
    if (!read_place(walk, element, &node)) return false;
    osm_open(walk->data, type, node);
    walk->in_element = true;
    return true;
}

static bool add_stop(const osm_walk_t *walk, const xml_element_t *element) {
    osm_node_t stop = {.id = id_in(element, "ref")};
    return read_place(walk, element, &stop) && osm_add_stop(walk->data, stop);
}

static bool add_part(osm_walk_t *walk, const xml_element_t *element) {
    osm_data_t *data = walk->data;
    if (xml_is(element, "tag"))
        return osm_add_tag(data, xml_attribute(element, "k"), xml_attribute(element, "v"));
    if (xml_is(element, "center")) return read_place(walk, element, &data->open.node);
    if (xml_is(element, "nd") && data->open.type == OSM_WAY) return add_stop(walk, element);
    if (!xml_is(element, "member") || data->open.type != OSM_RELATION) return true;
    const char *role = xml_attribute(element, "role");
    walk->in_member = strcmp(xml_attribute(element, "type"), "way") == 0 && osm_role_is_outline(role);
    return !walk->in_member || osm_add_member(data, id_in(element, "ref"), osm_role_is_inner(role));
}

static bool start_element(void *user, const xml_element_t *element) {
    osm_walk_t *walk = user;
    if (element->depth == 1 && !xml_is(element, "osm"))
        return FAIL(walk->data->fault, PLACARD_BAD_INPUT,
                    "%s:%zu: this starts with <%s>, and a map of OpenStreetMap with <osm>", walk->data->path,
                    element->line, excerpt_of(element->name, strlen(element->name)).text);
    if (element->depth == ELEMENT_DEPTH) return open_element(walk, element);
    if (!walk->in_element) return true;
    if (element->depth == PART_DEPTH) return add_part(walk, element);
    return !walk->in_member || !xml_is(element, "nd") || add_stop(walk, element);
}

/* Overpass ends an answer with a remark if it gave up halfway. */
static bool take_text(void *user, const char *text, size_t length) {
    static const char mark[] = "runtime error";
    const osm_walk_t *walk = user;
    if (!walk->remark_line || !memmem(text, length, mark, strlen(mark))) return true;
    return FAIL(walk->data->fault, PLACARD_BAD_INPUT,
                "%s:%zu: Overpass reports a runtime error here, so its answer is incomplete",
                walk->data->path, walk->remark_line);
}

static bool end_element(void *user, const xml_element_t *element) {
    osm_walk_t *walk = user;
    if (element->depth == PART_DEPTH) walk->in_member = false;
    if (element->depth != ELEMENT_DEPTH || !walk->in_element) return true;
    walk->in_element = false;
    return osm_close(walk->data);
}

bool osm_xml_read(osm_data_t *data, const source_t *source) {
    osm_walk_t walk = {.data = data};
    xml_handler_t handler = {.user = &walk, .start = start_element, .end = end_element, .text = take_text};
    return xml_parse(source, &handler, data->fault);
}
