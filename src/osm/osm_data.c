#include "osm/osm_data.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

void osm_free(osm_data_t *data) {
    free(data->nodes);
    free(data->stops);
    free(data->ways);
    free(data->members);
    free(data->elements);
    buffer_free(&data->tags);
}

static bool grow(const osm_data_t *data, void *array, size_t *room, size_t needed, size_t size) {
    return needed <= *room || (memory_check(2 * needed * size, data->path, data->fault) &&
                               array_reserve(array, room, needed, size));
}

void osm_open(osm_data_t *data, osm_type_t type, osm_node_t node) {
    size_t first = type == OSM_RELATION ? data->member_count : data->stop_count;
    data->open = (osm_element_t){.type = type, .node = node, .first = first, .first_tag = data->tags.size};
    data->open_is_wanted = false;
}

/* Editors once put created_by on every node. */
bool osm_add_tag(osm_data_t *data, const char *key, const char *value) {
    size_t key_size = strlen(key) + 1;
    size_t value_size = strlen(value) + 1;
    data->tag_text += key_size + value_size;
    if (data->tag_text > data->most_text)
        return FAIL(data->fault, PLACARD_BAD_INPUT,
                    "%s: its tags expand past the limit of %zu MB for a file of this size", data->path,
                    data->most_text >> 20);
    if (strcmp(key, "created_by") == 0) return true;
    if (!grow(data, &data->tags.bytes, &data->tags.room, data->tags.size + key_size + value_size + 1, 1))
        return false;
    buffer_add(&data->tags, key, key_size);
    buffer_add(&data->tags, value, value_size);
    data->open_is_wanted |= !data->key || strcasecmp(key, data->key) == 0;
    return true;
}

bool osm_add_stop(osm_data_t *data, osm_node_t stop) {
    if (!grow(data, &data->stops, &data->stop_room, data->stop_count + 1, sizeof stop)) return false;
    data->stops[data->stop_count++] = stop;
    if (data->open.type == OSM_RELATION) data->members[data->member_count - 1].end = data->stop_count;
    return true;
}

bool osm_add_member(osm_data_t *data, int64_t way, bool is_inner) {
    if (!grow(data, &data->members, &data->member_room, data->member_count + 1, sizeof *data->members))
        return false;
    data->members[data->member_count++] =
        (osm_way_t){.id = way, .first = data->stop_count, .end = data->stop_count, .is_inner = is_inner};
    return true;
}

static void drop(osm_data_t *data) {
    data->tags.size = data->open.first_tag;
    if (data->open.type == OSM_RELATION) data->member_count = data->open.first;
}

/* Any node or way may be part of a wanted element. */
static bool keep_part(osm_data_t *data, const osm_element_t *element) {
    if (element->type == OSM_NODE) {
        if (!grow(data, &data->nodes, &data->node_room, data->node_count + 1, sizeof *data->nodes))
            return false;
        data->nodes[data->node_count++] = element->node;
    }
    if (element->type == OSM_WAY) {
        if (!grow(data, &data->ways, &data->way_room, data->way_count + 1, sizeof *data->ways)) return false;
        data->ways[data->way_count++] =
            (osm_way_t){.id = element->node.id, .first = element->first, .end = element->end};
    }
    return true;
}

bool osm_close(osm_data_t *data) {
    osm_element_t element = data->open;
    element.end = element.type == OSM_RELATION ? data->member_count : data->stop_count;
    element.end_tag = data->tags.size;
    if (!keep_part(data, &element)) return false;
    if (!data->open_is_wanted) {
        data->unwanted += element.first_tag < element.end_tag;
        drop(data);
        return true;
    }
    if (!grow(data, &data->elements, &data->element_room, data->element_count + 1, sizeof element))
        return false;
    data->elements[data->element_count++] = element;
    return true;
}

/* Nodes and ways both start with their id. */
static int compare_ids(const void *a, const void *b) {
    int64_t first = *(const int64_t *)a;
    int64_t second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

/* Most files are in order already. */
static void sort_by_id(void *items, size_t count, size_t size) {
    const char *bytes = items;
    for (size_t i = 1; i < count; i++) {
        if (compare_ids(bytes + (i - 1) * size, bytes + i * size) <= 0) continue;
        qsort(items, count, size, compare_ids);
        return;
    }
}

void osm_sort(osm_data_t *data) {
    sort_by_id(data->nodes, data->node_count, sizeof *data->nodes);
    sort_by_id(data->ways, data->way_count, sizeof *data->ways);
}

osm_node_t osm_locate(const osm_data_t *data, osm_node_t stop) {
    if (stop.lon != OSM_NOWHERE || !data->node_count) return stop;
    const osm_node_t *node = bsearch(&stop.id, data->nodes, data->node_count, sizeof *node, compare_ids);
    return node ? *node : stop;
}

osm_way_t osm_resolve(const osm_data_t *data, osm_way_t member) {
    if (member.first < member.end || !data->way_count) return member;
    const osm_way_t *way = bsearch(&member.id, data->ways, data->way_count, sizeof *way, compare_ids);
    if (way) {
        member.first = way->first;
        member.end = way->end;
    }
    return member;
}
