#include "osm/osm_rings.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"
#include "io/json_build.h"

typedef struct {
    vertex_t at;
    size_t way;
    bool is_last;  /* of the way's two ends */
    size_t passed; /* for the first end at a place: how many of those there are known to be used */
} way_end_t;

typedef struct {
    const json_t *ways;
    way_end_t *ends; /* in the order of their places */
    size_t end_count;
    bool *used; /* by way */
} ring_joiner_t;

vertex_t osm_vertex(const json_t *way, size_t index) {
    const json_t *position = json_array_get(way, index);
    return (vertex_t){.x = json_number_value(json_array_get(position, 0)),
                      .y = json_number_value(json_array_get(position, 1))};
}

static vertex_t last_vertex(const json_t *way) {
    return osm_vertex(way, json_array_size(way) - 1);
}

static int compare_places(vertex_t a, vertex_t b) {
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

bool osm_is_ring(const json_t *way) {
    return json_array_size(way) > 3 && compare_places(osm_vertex(way, 0), last_vertex(way)) == 0;
}

static int compare_ends(const void *a, const void *b) {
    const way_end_t *first = a;
    const way_end_t *second = b;
    int order = compare_places(first->at, second->at);
    if (!order) order = (first->way > second->way) - (first->way < second->way);
    return order ? order : first->is_last - second->is_last;
}

static bool is_whole(const json_t *way) {
    for (size_t i = 0; i < json_array_size(way); i++)
        if (!json_is_array(json_array_get(way, i))) return false;
    return json_array_size(way) > 1;
}

static void list_ends(ring_joiner_t *joiner) {
    for (size_t i = 0; i < json_array_size(joiner->ways); i++) {
        const json_t *way = json_array_get(joiner->ways, i);
        joiner->used[i] = !is_whole(way);
        if (joiner->used[i] || osm_is_ring(way)) continue;
        joiner->ends[joiner->end_count++] = (way_end_t){.at = osm_vertex(way, 0), .way = i};
        joiner->ends[joiner->end_count++] = (way_end_t){.at = last_vertex(way), .way = i, .is_last = true};
    }
    qsort(joiner->ends, joiner->end_count, sizeof *joiner->ends, compare_ends);
}

/* An end of an unused way at this place, or NULL. */
static const way_end_t *find_end(const ring_joiner_t *joiner, vertex_t at) {
    size_t low = 0;
    for (size_t high = joiner->end_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_places(joiner->ends[middle].at, at) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (way_end_t *first = joiner->ends + low;
         low < joiner->end_count && low + first->passed < joiner->end_count; first->passed++) {
        const way_end_t *end = first + first->passed;
        if (compare_places(end->at, at) != 0) break;
        if (!joiner->used[end->way]) return end;
    }
    return NULL;
}

static json_t *extended(json_t *line, const json_t *way, bool backwards) {
    size_t count = json_array_size(way);
    for (size_t step = json_array_size(line) ? 1 : 0; line && step < count; step++)
        line = json_list_with(line, json_incref(json_array_get(way, backwards ? count - 1 - step : step)));
    return line;
}

/* Goes on from a way until it closes, or no other fits. */
static json_t *follow(const ring_joiner_t *joiner, size_t way) {
    joiner->used[way] = true;
    json_t *line = extended(json_array(), json_array_get(joiner->ways, way), false);
    while (line && !osm_is_ring(line)) {
        const way_end_t *end = find_end(joiner, last_vertex(line));
        if (!end) break;
        joiner->used[end->way] = true;
        line = extended(line, json_array_get(joiner->ways, end->way), end->is_last);
    }
    return line;
}

json_t *osm_join_rings(const json_t *ways) {
    size_t count = json_array_size(ways);
    if (!count) return json_array();
    pool_t scratch = {0};
    ring_joiner_t joiner = {.ways = ways,
                            .ends = POOL_ARRAY(&scratch, way_end_t, 2 * count),
                            .used = POOL_ARRAY(&scratch, bool, count)};
    json_t *rings = scratch.failed ? NULL : json_array();
    if (rings) list_ends(&joiner);
    for (size_t way = 0; rings && way < count; way++) {
        if (joiner.used[way]) continue;
        json_t *line = follow(&joiner, way);
        if (line && !osm_is_ring(line))
            json_decref(line);
        else
            rings = json_list_with(rings, line);
    }
    pool_release(&scratch);
    return rings;
}
