#include "exact/cliques.h"

#include <stdlib.h>

#include "base/bitset.h"

enum { CALLS_PER_NEIGHBOUR = 16, MOST_NEIGHBOURS = 4096 };

/* One candidate and its neighbours, in rising order, with their adjacency as bitsets. */
typedef struct {
    const problem_t *problem;
    clique_fn *visit;
    void *user;
    member_t *vertex, *clique;
    uint64_t *sets; /* a row for each vertex, then three for each level of the search */
    size_t vertex_room, clique_room, set_room, words;
    uint32_t count, centre;
    int64_t calls_left;
    bool reporting, ok;
} finder_t;

static uint64_t *set_at(const finder_t *finder, size_t index) {
    return finder->sets + index * finder->words;
}

static void add_vertices(finder_t *finder, point_t point, mask_t positions) {
    for (positions &= finder->problem->usable[point]; positions; positions &= positions - 1)
        finder->vertex[finder->count++] = (member_t){point, mask_first(positions)};
}

static bool list_neighbours(finder_t *finder, member_t centre) {
    const graph_t *graph = &finder->problem->graph;
    size_t most = ((size_t)graph_degree(graph, centre.point) + 1) * graph->width;
    if (!array_reserve(&finder->vertex, &finder->vertex_room, most, sizeof centre) ||
        !array_reserve(&finder->clique, &finder->clique_room, most, sizeof centre))
        return false;
    finder->count = 0;
    link_t link = graph->first_link[centre.point], end = graph->first_link[centre.point + 1];
    for (; link < end && graph->other[link] < centre.point; link++)
        add_vertices(finder, graph->other[link], graph_row(graph, link, centre.position));
    finder->centre =
        finder->count + mask_count(finder->problem->usable[centre.point] & mask_below(centre.position));
    add_vertices(finder, centre.point, UINT64_MAX);
    for (; link < end; link++)
        add_vertices(finder, graph->other[link], graph_row(graph, link, centre.position));
    return true;
}

static bool connect_neighbours(finder_t *finder) {
    const graph_t *graph = &finder->problem->graph;
    finder->words = finder->count / 64 + 1;
    if (!array_reserve(&finder->sets, &finder->set_room, (4 * (size_t)finder->count + 6) * finder->words,
                       sizeof *finder->sets))
        return false;
    memset(finder->sets, 0, ((size_t)finder->count + 3) * finder->words * sizeof *finder->sets);
    for (uint32_t a = 0; a < finder->count; a++) {
        member_t own = finder->vertex[a];
        link_t link = graph->first_link[own.point], end = graph->first_link[own.point + 1];
        for (uint32_t b = 0; b < a; b++) {
            member_t other = finder->vertex[b];
            while (link < end && graph->other[link] < other.point) link++;
            if (other.point != own.point && !(link < end && graph->other[link] == other.point &&
                                              graph_overlap(graph, link, own.position, other.position)))
                continue;
            bitset_add(set_at(finder, a), b);
            bitset_add(set_at(finder, b), a);
        }
    }
    return true;
}

static void report(finder_t *finder, const uint64_t *set) {
    uint32_t count = 0;
    for (size_t w = 0; w < finder->words; w++)
        for (uint64_t bits = set[w]; bits; bits &= bits - 1)
            finder->clique[count++] = finder->vertex[w * 64 + mask_first(bits)];
    if (finder->ok && finder->clique[0].point != finder->clique[count - 1].point)
        finder->ok = finder->visit(finder->user, finder->clique, count);
}

static uint32_t count_common(const finder_t *finder, const uint64_t *a, const uint64_t *b) {
    uint32_t count = 0;
    for (size_t w = 0; w < finder->words; w++) count += mask_count(a[w] & b[w]);
    return count;
}

/* The vertex among `open` and `done` with most neighbours in `open`; UINT32_MAX if there is none. An open
 * vertex that is next to all the others is in every clique from here, so it joins `clique` at once, which
 * spares a level for each member of a large one. */
static uint32_t choose_pivot(const finder_t *finder, uint64_t *clique, uint64_t *open, uint64_t *done) {
    uint32_t pivot = UINT32_MAX, fewest = UINT32_MAX, size = count_common(finder, open, open);
    for (int among_done = 0; among_done < 2; among_done++) {
        for (size_t w = 0; w < finder->words; w++) {
            for (uint64_t bits = among_done ? done[w] : open[w]; bits && fewest; bits &= bits - 1) {
                uint32_t v = (uint32_t)(w * 64 + mask_first(bits)),
                         branches = size - count_common(finder, open, set_at(finder, v));
                if (!among_done && branches == 1) {
                    size--;
                    open[w] ^= mask_of(v % 64);
                    bitset_add(clique, v);
                    for (size_t k = 0; k < finder->words; k++) done[k] &= set_at(finder, v)[k];
                } else if (branches < fewest) {
                    pivot = v;
                    fewest = branches;
                }
            }
        }
    }
    return pivot;
}

/* Bron and Kerbosch, with Tomita's pivot. A level has three sets: the clique, what may join it, and what has
 * been tried. */
static void extend(finder_t *finder, size_t level) {
    size_t words = finder->words;
    uint64_t *clique = set_at(finder, finder->count + 3 * level), *open = clique + words,
             *done = open + words, *next = done + words;
    uint32_t pivot = choose_pivot(finder, clique, open, done);
    if (pivot == UINT32_MAX && finder->reporting) report(finder, clique);
    for (size_t w = 0; pivot != UINT32_MAX && w < words; w++) {
        for (uint64_t bits = open[w] & ~set_at(finder, pivot)[w]; bits && finder->calls_left-- > 0;
             bits &= bits - 1) {
            uint32_t v = (uint32_t)(w * 64 + mask_first(bits));
            for (size_t k = 0; k < words; k++) {
                next[k] = clique[k];
                next[words + k] = open[k] & set_at(finder, v)[k];
                next[2 * words + k] = done[k] & set_at(finder, v)[k];
            }
            bitset_add(next, v);
            extend(finder, level + 1);
            open[w] ^= mask_of(v % 64);
            bitset_add(done, v);
        }
    }
}

/* Finds the maximal cliques whose first member is the centre. Returns false if that takes too long. */
static bool enumerate(finder_t *finder, bool reporting) {
    uint64_t *clique = set_at(finder, finder->count);
    memset(clique, 0, 3 * finder->words * sizeof *clique);
    for (uint32_t v = 0; v < finder->count; v++)
        bitset_add(clique + (v == finder->centre ? 0 : v > finder->centre ? 1 : 2) * finder->words, v);
    finder->reporting = reporting;
    finder->calls_left = (int64_t)CALLS_PER_NEIGHBOUR * finder->count;
    extend(finder, 0);
    return finder->calls_left >= 0;
}

/* Greedy cliques that cover the edges from the centre to later vertices. */
static void cover_edges(finder_t *finder) {
    size_t words = finder->words;
    uint64_t *covered = set_at(finder, finder->count), *clique = covered + words, *open = clique + words;
    memset(covered, 0, words * sizeof *covered);
    for (uint32_t first = finder->centre + 1; first < finder->count; first++) {
        if (bitset_has(covered, first)) continue;
        memset(clique, 0, words * sizeof *clique);
        memset(open, 0xff, words * sizeof *open);
        for (uint32_t step = 0, v = first; step < finder->count; step++, v = (v + 1) % finder->count) {
            if (!bitset_has(open, v)) continue;
            bitset_add(clique, v);
            bitset_add(covered, v);
            for (size_t k = 0; k < words; k++) open[k] &= set_at(finder, v)[k];
        }
        report(finder, clique);
    }
}

static void report_edges(finder_t *finder) {
    member_t centre = finder->vertex[finder->centre];
    for (uint32_t v = finder->centre + 1; finder->ok && v < finder->count; v++)
        if (finder->vertex[v].point != centre.point)
            finder->ok = finder->visit(finder->user, (member_t[]){centre, finder->vertex[v]}, 2);
}

/* A clique that a search gave up on has its first member there, and its other members among that one's
 * neighbours. So those must cover their own edges, too. */
static bool visit_around(finder_t *finder, member_t centre, mask_t *must_cover) {
    if (!list_neighbours(finder, centre)) return false;
    bool small = finder->count <= MOST_NEIGHBOURS;
    if (small && !connect_neighbours(finder)) return false;
    bool complete = small && enumerate(finder, false);
    if (complete) enumerate(finder, true);
    for (uint32_t v = finder->centre; !complete && v < finder->count; v++)
        must_cover[finder->vertex[v].point] |= mask_of(finder->vertex[v].position);
    if (mask_has(must_cover[centre.point], centre.position)) (small ? cover_edges : report_edges)(finder);
    return finder->ok;
}

bool cliques_visit(const problem_t *problem, const control_t *control, clique_fn *visit, void *user) {
    finder_t finder = {.problem = problem, .visit = visit, .user = user, .ok = true};
    mask_t *must_cover = calloc((size_t)problem->graph.points + 1, sizeof *must_cover);
    bool ok = must_cover != NULL;
    for (point_t p = 0; ok && p < problem->graph.points && !control_expired(control); p++)
        for (mask_t left = problem->usable[p]; ok && left; left &= left - 1)
            ok = visit_around(&finder, (member_t){p, mask_first(left)}, must_cover);
    free(must_cover);
    free(finder.vertex);
    free(finder.clique);
    free(finder.sets);
    return ok;
}
