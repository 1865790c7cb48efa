/* Each pair of points is found and compared once, from the later of the two. */
#include "candidates/near_conflicts.h"

#include <stdlib.h>

#include "geometry/boxtree.h"

enum { KEPT_BOXES = 256 }; /* of the points that were compared last */

typedef struct {
    graph_t *graph;
    const pairing_t *pairing;
    boxtree_t tree;
    point_t *earlier; /* the points whose hulls meet that of a later one, by that one; malloc'd */
    size_t pairs, pair_room;
    size_t *end;         /* per point: of its earlier ones */
    uint32_t *leaves;    /* those near one leaf */
    point_boxes_t *kept; /* by the point's number, modulo KEPT_BOXES */
} near_linker_t;

static box_t hull_of(const void *items, uint32_t point) {
    const pairing_t *pairing = items;
    return candidates_hull(pairing->candidates, point, pairing->usable[point]);
}

static uint32_t list_leaves_up_to(const near_linker_t *linker, uint32_t own) {
    boxtree_search_t search = boxtree_search(&linker->tree, boxtree_bounds_at(&linker->tree, 1, own));
    uint32_t count = 0;
    search.lowest = 1;
    for (uint32_t leaf = 0; boxtree_next(&search, &leaf) && leaf <= own;) linker->leaves[count++] = leaf;
    return count;
}

static bool list_earlier(near_linker_t *linker, point_t p, uint32_t leaves) {
    if (linker->pairs + (size_t)leaves * BOXTREE_FANOUT > linker->pair_room &&
        !array_reserve(&linker->earlier, &linker->pair_room, linker->pairs + (size_t)leaves * BOXTREE_FANOUT,
                       sizeof(point_t)))
        return false;
    bounds_t bounds = boxtree_bounds_at(&linker->tree, 0, p);
    size_t pairs = linker->pairs;
    for (uint32_t i = 0; i < leaves; i++) {
        uint32_t leaf = linker->leaves[i];
        uint32_t meeting = boxtree_node_meeting(linker->tree.nodes[0] + leaf, bounds);
        if (leaf == p / BOXTREE_FANOUT) meeting &= (1U << p % BOXTREE_FANOUT) - 1;
        for (; meeting; meeting &= meeting - 1)
            linker->earlier[pairs++] = leaf * BOXTREE_FANOUT + mask_first(meeting);
    }
    linker->end[p] = linker->pairs = pairs;
    return true;
}

/* Gives up past `most_links`. */
static bool list_pairs(near_linker_t *linker, uint64_t most_links) {
    uint32_t leaves = 0;
    for (point_t p = 0; p < linker->graph->points && 2 * (uint64_t)linker->pairs <= most_links; p++) {
        if (p % BOXTREE_FANOUT == 0) leaves = list_leaves_up_to(linker, p / BOXTREE_FANOUT);
        if (!list_earlier(linker, p, leaves)) return false;
    }
    return true;
}

static void count_links(const near_linker_t *linker) {
    link_t *degree = linker->graph->first_link + 1;
    for (point_t p = 0; p < linker->graph->points; p++)
        degree[p] = (link_t)(linker->end[p] - (p ? linker->end[p - 1] : 0));
    for (size_t pair = 0; pair < linker->pairs; pair++) degree[linker->earlier[pair]]++;
}

static const point_boxes_t *boxes_of(const near_linker_t *linker, point_t p) {
    point_boxes_t *boxes = linker->kept + p % KEPT_BOXES;
    if (boxes->point != p) pairing_load(linker->pairing, p, boxes);
    return boxes;
}

/* A point gets its links to earlier points in their order, and then one from each later point in turn. */
static void fill_links(const near_linker_t *linker, link_t *next) {
    graph_t *graph = linker->graph;
    memcpy(next, graph->first_link, graph->points * sizeof *next);
    for (uint32_t i = 0; i < KEPT_BOXES; i++) linker->kept[i].point = NO_POINT;
    point_boxes_t own;
    size_t pair = 0;
    for (point_t p = 0; p < graph->points; p++) {
        if (pair < linker->end[p]) pairing_load(linker->pairing, p, &own);
        for (; pair < linker->end[p]; pair++) {
            point_t q = linker->earlier[pair];
            uint64_t matrix = pairing_matrix(linker->pairing, &own, boxes_of(linker, q));
            if (!matrix) continue;
            graph->other[next[p]] = q;
            graph->matrices[next[p]++] = matrix;
            graph->other[next[q]] = p;
            graph->matrices[next[q]++] = matrix_transpose(matrix);
        }
    }
}

/* Points whose hulls meet nearly always conflict. */
static void drop_unused_links(graph_t *graph, const link_t *end) {
    bool has_unused = false;
    for (point_t p = 0; p < graph->points; p++) {
        for (link_t link = end[p]; link < graph->first_link[p + 1]; link++) graph->other[link] = NO_POINT;
        has_unused |= end[p] < graph->first_link[p + 1];
    }
    if (has_unused) graph_drop_unused_links(graph);
}

static bool link_pairs(near_linker_t *linker, pool_t *scratch, fault_t *fault) {
    link_t *next = POOL_ROOM(scratch, link_t, linker->graph->points);
    linker->kept = POOL_ROOM(scratch, point_boxes_t, KEPT_BOXES);
    count_links(linker);
    if (scratch->failed || !graph_open_links(linker->graph, fault)) return false;
    fill_links(linker, next);
    drop_unused_links(linker->graph, next);
    return true;
}

bool near_conflicts_link(graph_t *graph, const pairing_t *pairing, uint64_t most_links, fault_t *fault) {
    pool_t scratch = {0};
    near_linker_t linker = {.graph = graph,
                            .pairing = pairing,
                            .end = POOL_ROOM(&scratch, size_t, graph->points),
                            .leaves = POOL_ROOM(&scratch, uint32_t, graph->points / BOXTREE_FANOUT + 1)};
    bool ok = !scratch.failed && boxtree_build_in_order(&linker.tree, graph->points, hull_of, pairing) &&
              list_pairs(&linker, most_links);
    boxtree_free(&linker.tree);
    graph->unlisted = 2 * (uint64_t)linker.pairs > most_links;
    if (ok && !graph->unlisted) ok = link_pairs(&linker, &scratch, fault);
    free(linker.earlier);
    pool_release(&scratch);
    return ok;
}
