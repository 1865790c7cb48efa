#include "model/graph.h"

#include <stdlib.h>

#include "base/rng.h"

bool graph_check_points(size_t points, fault_t *fault) {
    return points <= MAX_POINTS ||
           FAIL(fault, PLACARD_BAD_INPUT, "%zu points are past the limit of %u", points, MAX_POINTS);
}

bool graph_number_candidates(candidate_t *first, size_t points, const uint32_t *counts, uint32_t uniform,
                             fault_t *fault) {
    first[0] = 0;
    for (size_t p = 0; p < points; p++) {
        uint32_t count = counts ? counts[p] : uniform;
        if (count > MAX_POSITIONS)
            return FAIL(fault, PLACARD_BAD_INPUT, "point %zu has %u candidates, past the limit of %d", p + 1,
                        count, MAX_POSITIONS);
        first[p + 1] = first[p] + count;
        if (first[p + 1] > MAX_CANDIDATES)
            return FAIL(fault, PLACARD_BAD_INPUT, "there are more candidates than the limit of %u",
                        MAX_CANDIDATES);
    }
    return true;
}

bool graph_open(graph_t *graph, size_t points, const uint32_t *counts, uint32_t uniform, fault_t *fault) {
    *graph = (graph_t){.width = NARROW};
    if (!graph_check_points(points, fault)) return false;
    graph->first_candidate = POOL_ROOM(&graph->pool, candidate_t, points + 1);
    graph->first_link = POOL_ARRAY(&graph->pool, link_t, points + 1);
    if (graph->pool.failed) return false;
    if (!graph_number_candidates(graph->first_candidate, points, counts, uniform, fault)) return false;
    graph->points = (uint32_t)points;
    for (point_t p = 0; p < points; p++)
        while (graph->width < graph_positions(graph, p)) graph->width *= 2;
    return true;
}

static bool check_links(size_t links, size_t block_words, fault_t *fault) {
    if (links > MAX_LINKS)
        return FAIL(fault, PLACARD_BAD_INPUT, "more pairs of points conflict than the limit of %u",
                    MAX_LINKS / 2);
    return memory_check(links * sizeof(point_t) + (links + block_words) * sizeof(uint64_t),
                        "the conflict graph", fault);
}

bool graph_open_links(graph_t *graph, fault_t *fault) {
    size_t links = 0;
    for (point_t p = 0; p < graph->points; p++)
        graph->first_link[p + 1] = (link_t)(links += graph->first_link[p + 1]);
    if (!check_links(links, 0, fault)) return false;
    graph->other = POOL_ROOM(&graph->pool, point_t, links);
    graph->matrices = POOL_ARRAY(&graph->pool, uint64_t, links);
    return !graph->pool.failed;
}

bool graph_open_blocks(graph_t *graph, size_t words, fault_t *fault) {
    if (graph->width == NARROW) return true;
    if (!check_links(graph_links(graph), words, fault)) return false;
    graph->blocks = POOL_ARRAY(&graph->pool, uint64_t, words);
    graph->block_words = words;
    return graph->blocks != NULL;
}

static void *grown(pool_t *pool, const void *array, size_t kept, size_t room, size_t size) {
    void *larger = pool_take_raw(pool, room, size);
    return larger && kept ? memcpy(larger, array, kept * size) : larger;
}

bool graph_grow_links(graph_t *graph, size_t kept, size_t room, size_t words, fault_t *fault) {
    graph->block_words = graph->width == NARROW ? 0 : room * words;
    if (!check_links(room, graph->block_words, fault)) return false;
    graph->other = grown(&graph->pool, graph->other, kept, room, sizeof *graph->other);
    graph->matrices = grown(&graph->pool, graph->matrices, kept, room, sizeof *graph->matrices);
    if (graph->width != NARROW)
        graph->blocks = grown(&graph->pool, graph->blocks, kept * words, room * words, sizeof *graph->blocks);
    return !graph->pool.failed;
}

static void swap_links(point_t *other, uint64_t *matrices, size_t words, size_t a, size_t b) {
    point_t point = other[a];
    other[a] = other[b];
    other[b] = point;
    for (size_t w = 0; w < words; w++) {
        uint64_t word = matrices[a * words + w];
        matrices[a * words + w] = matrices[b * words + w];
        matrices[b * words + w] = word;
    }
}

static void heap_sort_links(point_t *other, uint64_t *matrices, size_t count, size_t words) {
    for (size_t start = count / 2, end = count; end > 1;) {
        if (start > 0)
            start--;
        else
            swap_links(other, matrices, words, 0, --end);
        for (size_t parent = start, child; (child = 2 * parent + 1) < end; parent = child) {
            child += child + 1 < end && other[child + 1] > other[child];
            if (other[parent] > other[child]) break;
            swap_links(other, matrices, words, parent, child);
        }
    }
}

void links_sort(point_t *other, uint64_t *matrices, uint32_t count, size_t words) {
    enum { FEW = 64, STRIDE = 8 };
    if (count > FEW || words > 1) {
        heap_sort_links(other, matrices, count, words);
        return;
    }
    /* A link's place is the number of smaller ones: more comparisons than a sort makes, but no branches. */
    int32_t keys[FEW + STRIDE];
    uint64_t unsorted[FEW];
    for (uint32_t i = 0; i < count; i++) {
        keys[i] = (int32_t)other[i];
        unsorted[i] = matrices[i];
    }
    for (uint32_t i = 0; i < STRIDE; i++) keys[count + i] = INT32_MAX;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t place = 0;
        for (size_t first = 0; first < count; first += STRIDE)
            for (size_t j = 0; j < STRIDE; j++) place += keys[first + j] < keys[i];
        other[place] = (point_t)keys[i];
        matrices[place] = unsorted[i];
    }
}

void graph_free(graph_t *graph) {
    pool_release(&graph->pool);
    *graph = (graph_t){0};
}

void graph_drop_unused_links(graph_t *graph) {
    link_t kept = 0, link = 0;
    for (point_t p = 0; p < graph->points; p++) {
        for (; link < graph->first_link[p + 1]; link++) {
            if (graph->other[link] == NO_POINT) continue;
            graph->other[kept] = graph->other[link];
            graph->matrices[kept++] = graph->matrices[link];
        }
        graph->first_link[p + 1] = kept;
    }
}

static int compare_points(const void *a, const void *b) {
    point_t first = *(const point_t *)a, second = *(const point_t *)b;
    return (first > second) - (first < second);
}

void points_sort(point_t *points, uint32_t count) {
    if (count > 48) {
        qsort(points, count, sizeof *points, compare_points);
        return;
    }
    for (uint32_t i = 1; i < count; i++) {
        point_t point = points[i];
        uint32_t place = i;
        for (; place > 0 && points[place - 1] > point; place--) points[place] = points[place - 1];
        points[place] = point;
    }
}

/* How many of the sorted items are at most `key`. */
static uint32_t count_up_to(const uint32_t *items, uint32_t count, uint32_t key) {
    uint32_t low = 0;
    for (; count > 1; count -= count / 2) low += items[low + count / 2] <= key ? count / 2 : 0;
    return low + (count == 1 && items[low] <= key);
}

link_t graph_find_link(const graph_t *graph, point_t from, point_t to) {
    link_t first = graph->first_link[from];
    uint32_t below = count_up_to(graph->other + first, graph_degree(graph, from), to);
    return below > 0 && graph->other[first + below - 1] == to ? first + below - 1 : NO_LINK;
}

point_t graph_owner(const graph_t *graph, candidate_t candidate) {
    return count_up_to(graph->first_candidate, graph->points, candidate) - 1;
}

/* Lists every pair's points under each other, then sorts each list and drops its repeats. */
static bool list_linked_points(graph_t *graph, size_t ends, const point_t *owner, pool_t *scratch,
                               fault_t *fault) {
    size_t *stop = POOL_ARRAY(scratch, size_t, graph->points + 1);
    point_t *listed = POOL_ARRAY(scratch, point_t, ends);
    if (scratch->failed) return false;
    for (size_t e = 0; e < ends; e++) stop[owner[e] + 1]++;
    for (point_t p = 0; p < graph->points; p++) stop[p + 1] += stop[p];
    for (size_t e = 0; e < ends; e++) listed[stop[owner[e]]++] = owner[e ^ 1];
    size_t kept = 0, e = 0;
    for (point_t p = 0; p < graph->points; p++) {
        points_sort(listed + e, (uint32_t)(stop[p] - e));
        for (point_t last = NO_POINT; e < stop[p]; last = listed[e++]) {
            if (listed[e] == p || listed[e] == last) continue;
            listed[kept++] = listed[e];
            graph->first_link[p + 1]++;
        }
    }
    if (!graph_open_links(graph, fault)) return false;
    memcpy(graph->other, listed, kept * sizeof *listed);
    return true;
}

/* For a graph whose links have their `other`. */
static bool lay_out_blocks(graph_t *graph, fault_t *fault) {
    size_t words = 0;
    for (point_t p = 0; graph->width != NARROW && p < graph->points; p++) {
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            uint32_t rows = graph_positions(graph, p), columns = graph_positions(graph, graph->other[link]);
            graph->matrices[link] = block_reference(words, rows, columns);
            words += block_words(rows, columns);
        }
    }
    return graph_open_blocks(graph, words, fault);
}

bool graph_link_pairs(graph_t *graph, size_t conflicts, const candidate_t *pairs, fault_t *fault) {
    if (conflicts > MAX_LINKS / 2)
        return FAIL(fault, PLACARD_BAD_INPUT, "%zu conflicts are past the limit of %u", conflicts,
                    MAX_LINKS / 2);
    size_t ends = 2 * conflicts;
    for (size_t e = 0; e < ends; e++)
        if (pairs[e] >= graph_candidates(graph))
            return FAIL(fault, PLACARD_BAD_INPUT, "conflict %zu names candidate %u, and there are only %u",
                        e / 2, pairs[e], graph_candidates(graph));
    pool_t scratch = {0};
    point_t *owner = POOL_ARRAY(&scratch, point_t, ends);
    for (size_t e = 0; owner && e < ends; e++) owner[e] = graph_owner(graph, pairs[e]);
    bool ok = owner && list_linked_points(graph, ends, owner, &scratch, fault);
    if (ok) ok = lay_out_blocks(graph, fault);
    for (size_t e = 0; ok && e < ends; e++) {
        point_t p = owner[e], q = owner[e ^ 1];
        if (p == q) continue;
        graph_add_row(graph, graph_find_link(graph, p, q), (position_t)(pairs[e] - graph->first_candidate[p]),
                      mask_of(pairs[e ^ 1] - graph->first_candidate[q]));
    }
    pool_release(&scratch);
    return ok;
}

uint32_t graph_link_conflicts(const graph_t *graph, point_t point, link_t link) {
    if (!graph->blocks) return mask_count(graph->matrices[link]);
    size_t words = block_words(graph_positions(graph, point), graph_positions(graph, graph->other[link]));
    uint32_t count = 0;
    for (size_t w = 0; w < words; w++) count += mask_count(graph_block(graph, link)[w]);
    return count;
}

uint64_t graph_conflict_ends(const graph_t *graph, point_t first, point_t end) {
    uint64_t ends = 0;
    for (point_t p = first; p < end; p++)
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
            ends += graph_link_conflicts(graph, p, link);
    return ends;
}

uint64_t graph_conflicts(const graph_t *graph) {
    return graph_conflict_ends(graph, 0, graph->points) / 2;
}

uint64_t graph_fingerprint(const graph_t *graph, const uint32_t *number, int threads) {
    uint64_t sum = rng_mix(graph->points);
#pragma omp parallel for num_threads(threads) schedule(dynamic, 256) reduction(+ : sum)
    for (point_t p = 0; p < graph->points; p++) {
        uint32_t positions = graph_positions(graph, p), own = number ? number[p] : p;
        uint64_t hash = rng_mix((uint64_t)own << 32 | positions);
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            uint64_t rows = number ? number[graph->other[link]] : graph->other[link];
            if (rows < own) continue;
            for (position_t i = 0; i < positions; i++)
                rows = rows * 0x9e3779b97f4a7c15U + graph_row(graph, link, i);
            hash += rng_mix(rows);
        }
        sum += rng_mix(hash);
    }
    return sum;
}
