/* Points are handled a leaf of the R-tree at a time: one search finds the neighbours of all of them, and each
 * neighbour's boxes are made once. */
#include "candidates/conflicts.h"

#include <math.h>
#include <stdlib.h>

#include "candidates/near_conflicts.h"
#include "geometry/boxtree.h"

typedef struct {
    graph_t *graph;
    pairing_t pairing;
    boxtree_t tree;
    size_t *first_word; /* per point, and one more: of its blocks; NULL in a narrow graph */
} linker_t;

/* The points that meet a leaf, in rising order, each with the leaf's points that it meets. */
typedef struct {
    uint64_t *entries; /* point << 32 | a bit for each of the leaf's points */
    size_t count, room;
} leaf_neighbours_t;

static box_t hull_of(const void *items, uint32_t point) {
    const linker_t *linker = items;
    return candidates_hull(linker->pairing.candidates, point, linker->pairing.usable[point]);
}

static uint32_t leaf_size(const boxtree_t *tree, uint32_t leaf) {
    uint32_t left = tree->count[0] - leaf * BOXTREE_FANOUT;
    return left < BOXTREE_FANOUT ? left : BOXTREE_FANOUT;
}

static bool find_nearby(const linker_t *linker, uint32_t leaf, leaf_neighbours_t *nearby) {
    const boxtree_t *tree = &linker->tree;
    uint32_t place = 0;
    nearby->count = 0;
    for (boxtree_search_t search = boxtree_search(tree, boxtree_bounds_at(tree, 1, leaf));
         boxtree_next(&search, &place);) {
        uint32_t met = boxtree_node_meeting(tree->nodes[0] + leaf, boxtree_bounds_at(tree, 0, place));
        if (place / BOXTREE_FANOUT == leaf) met &= ~(1U << place % BOXTREE_FANOUT);
        if (!met) continue;
        if (!array_reserve(&nearby->entries, &nearby->room, nearby->count + 1, sizeof *nearby->entries))
            return false;
        nearby->entries[nearby->count++] = (uint64_t)tree->item[place] << 32 | met;
    }
    return true;
}

static void count_block_words(const linker_t *linker, uint32_t leaf, const leaf_neighbours_t *nearby) {
    const point_t *points = linker->tree.item + (size_t)leaf * BOXTREE_FANOUT;
    for (size_t n = 0; n < nearby->count; n++) {
        uint32_t columns = graph_positions(linker->graph, (point_t)(nearby->entries[n] >> 32));
        for (mask_t met = (uint32_t)nearby->entries[n]; met; met &= met - 1) {
            point_t p = points[mask_first(met)];
            linker->first_word[p + 1] += block_words(graph_positions(linker->graph, p), columns);
        }
    }
}

/* Points whose hulls meet nearly always conflict, so this is a close upper bound on the links. */
static uint64_t count_leaf(const linker_t *linker, uint32_t leaf, const leaf_neighbours_t *nearby) {
    uint32_t degree[BOXTREE_FANOUT] = {0};
    uint64_t links = 0;
    if (linker->first_word) count_block_words(linker, leaf, nearby);
    for (size_t n = 0; n < nearby->count; n++)
        for (uint32_t i = 0; i < BOXTREE_FANOUT; i++) degree[i] += (uint32_t)(nearby->entries[n] >> i & 1);
    for (uint32_t i = 0; i < leaf_size(&linker->tree, leaf); i++)
        links += linker->graph->first_link[linker->tree.item[leaf * BOXTREE_FANOUT + i] + 1] = degree[i];
    return links;
}

/* Fills a link's block from `*word` on, and moves that past it. Returns false if no boxes overlap. */
static bool fill_block(const linker_t *linker, link_t link, size_t *word, const point_boxes_t *own,
                       const point_boxes_t *others) {
    graph_t *graph = linker->graph;
    uint64_t reference = block_reference(*word, own->positions, others->positions);
    uint64_t *block = graph->blocks + *word;
    mask_t rows[MAX_POSITIONS], filled = 0;
    if (reference % BLOCK_SHAPES == SHAPE_NARROW) {
        *block = pairing_matrix(&linker->pairing, own, others);
        if (!*block) return false;
    } else {
        filled = pairing_rows(&linker->pairing, own, others, rows);
        if (!filled) return false;
    }
    for (unsigned bits = block_row_bits(reference); filled; filled &= filled - 1)
        block[mask_first(filled) * bits / 64] |= rows[mask_first(filled)] << mask_first(filled) * bits % 64;
    graph->matrices[link] = reference;
    *word += block_words(own->positions, others->positions);
    return true;
}

static int compare_entries(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

/* Returns how many of the counted links stay unused. */
static uint64_t link_leaf(const linker_t *linker, uint32_t leaf, leaf_neighbours_t *nearby) {
    graph_t *graph = linker->graph;
    const point_t *points = linker->tree.item + (size_t)leaf * BOXTREE_FANOUT;
    uint32_t size = leaf_size(&linker->tree, leaf);
    point_boxes_t own[BOXTREE_FANOUT], others;
    size_t word[BOXTREE_FANOUT] = {0};
    link_t next[BOXTREE_FANOUT] = {0};
    for (size_t i = 0; i < size; i++) {
        next[i] = graph->first_link[points[i]];
        __builtin_prefetch(graph->other + next[i], 1);
        __builtin_prefetch(graph->matrices + next[i], 1);
        if (linker->first_word) word[i] = linker->first_word[points[i]];
        pairing_load(&linker->pairing, points[i], own + i);
    }
    if (nearby->count) qsort(nearby->entries, nearby->count, sizeof *nearby->entries, compare_entries);
    for (size_t n = 0; n < nearby->count; n++) {
        point_t other = (point_t)(nearby->entries[n] >> 32);
        pairing_load(&linker->pairing, other, &others);
        for (mask_t met = (uint32_t)nearby->entries[n]; met; met &= met - 1) {
            size_t i = mask_first(met);
            bool linked = graph->blocks ? fill_block(linker, next[i], word + i, own + i, &others)
                                        : (graph->matrices[next[i]] =
                                               pairing_matrix(&linker->pairing, own + i, &others)) != 0;
            if (linked) graph->other[next[i]++] = other;
        }
    }
    uint64_t unused = 0;
    for (uint32_t i = 0; i < size; i++)
        for (; next[i] < graph->first_link[points[i] + 1]; unused++) graph->other[next[i]++] = NO_POINT;
    return unused;
}

/* Sums count_leaf or link_leaf over the leaves. Counting gives up past `most`. */
static bool visit_leaves(const linker_t *linker, bool counting, uint64_t most, int threads, uint64_t *sum) {
    bool ok = true;
    *sum = 0;
#pragma omp parallel num_threads(threads) reduction(&& : ok)
    {
        leaf_neighbours_t nearby = {0};
        uint64_t found = 0;
#pragma omp for schedule(dynamic, 16)
        for (uint32_t leaf = 0; leaf < linker->tree.count[1]; leaf++) {
            if (__atomic_load_n(sum, __ATOMIC_RELAXED) > most) continue;
            ok = ok && find_nearby(linker, leaf, &nearby);
            if (ok) found += counting ? count_leaf(linker, leaf, &nearby) : link_leaf(linker, leaf, &nearby);
            if (found < 1 << 20) continue;
            __atomic_fetch_add(sum, found, __ATOMIC_RELAXED);
            found = 0;
        }
        __atomic_fetch_add(sum, found, __ATOMIC_RELAXED);
        free(nearby.entries);
    }
    return ok;
}

bool conflicts_open(graph_t *graph, const candidates_t *candidates, fault_t *fault) {
    if (!candidates->boxes)
        return graph_open(graph, candidates->points, NULL, candidates->positions.count, fault);
    pool_t scratch = {0};
    uint32_t *counts = POOL_ROOM(&scratch, uint32_t, candidates->points);
    if (!counts) return false;
    for (point_t p = 0; p < candidates->points; p++) counts[p] = candidates_count(candidates, p);
    bool ok = graph_open(graph, candidates->points, counts, 0, fault);
    pool_release(&scratch);
    return ok;
}

static uint64_t links_that_fit(const graph_t *graph) {
    if (graph->points <= 4096) return MAX_LINKS;
    return (uint64_t)fmin(MAX_LINKS, (double)memory_at_hand() / (sizeof(point_t) + sizeof(uint64_t)));
}

static bool link_points(linker_t *linker, uint64_t most, const context_t *context) {
    graph_t *graph = linker->graph;
    uint64_t links = 0, unused = 0;
    if (linker->pairing.candidates->lie_along_curve && graph->width == NARROW)
        return near_conflicts_link(graph, &linker->pairing, most, context->fault);
    if (!boxtree_build(&linker->tree, graph->points, hull_of, linker, context->threads)) return false;
    if (!visit_leaves(linker, true, most, context->threads, &links)) return false;
    if (links > most) {
        memset(graph->first_link, 0, (graph->points + 1) * sizeof *graph->first_link);
        graph->unlisted = true;
        return true;
    }
    if (!graph_open_links(graph, context->fault)) return false;
    for (point_t p = 0; linker->first_word && p < graph->points; p++)
        linker->first_word[p + 1] += linker->first_word[p];
    if (linker->first_word && !graph_open_blocks(graph, linker->first_word[graph->points], context->fault))
        return false;
    if (!visit_leaves(linker, false, UINT64_MAX, context->threads, &unused)) return false;
    if (unused) graph_drop_unused_links(graph);
    return true;
}

bool conflicts_build(graph_t *graph, const candidates_t *candidates, const mask_t *usable,
                     uint64_t most_links, const context_t *context) {
    *graph = (graph_t){0};
    if (!conflicts_open(graph, candidates, context->fault)) return false;
    pool_t scratch = {0};
    linker_t linker = {.graph = graph,
                       .pairing = {candidates, usable, context->kernels,
                                   graph->width != NARROW || candidates->shapes || candidates->name}};
    if (graph->width != NARROW) linker.first_word = POOL_ARRAY(&scratch, size_t, (size_t)graph->points + 1);
    uint64_t most = most_links == ANY_LINKS ? links_that_fit(graph) : most_links;
    bool ok = !scratch.failed && link_points(&linker, most, context);
    pool_release(&scratch);
    boxtree_free(&linker.tree);
    if (ok && graph->unlisted && most_links == ANY_LINKS)
        return FAIL(context->fault, PLACARD_NO_MEMORY,
                    "over %llu pairs of points conflict, which is more than there is room for; "
                    "use smaller labels or a larger page, or solve it with --objective select",
                    (unsigned long long)most / 2);
    return ok;
}
