/* The conflict graph: compressed sparse rows over points, with a bit matrix on each link.
 *
 * Two points are linked if any of their candidates overlap. Row i of the matrix of link p -> q is the
 * mask of q's positions that p's position i overlaps. Links are symmetric, a point's links are sorted by
 * the other point, and no point is linked to itself. With eight positions this takes a fifth of the
 * memory of a list of rivals for each candidate; rivals.h makes those lists for code that wants them.
 *
 * Between points of up to eight positions a matrix is *narrow*: one word, with a row in each byte. If all
 * are, each link holds its matrix. Otherwise each holds a reference to a block of words that is just as large
 * as its two points need, so one wide point does not widen the others, and derived graphs share the blocks.
 */
#pragma once

#include <stdint.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

typedef uint32_t point_t;
typedef uint32_t candidate_t; /* numbered through all points */
typedef uint32_t link_t;
typedef uint8_t position_t; /* a candidate's number within its point, from 0; or HIDDEN */
typedef uint64_t mask_t;    /* a set of one point's positions */

enum { HIDDEN = 0xff, MAX_POSITIONS = 64, NARROW = 8 };
#define MAX_POINTS 250000000U
#define MAX_CANDIDATES 2000000000U
#define MAX_LINKS 4000000000U
#define NO_POINT UINT32_MAX
#define NO_LINK UINT32_MAX

typedef struct {
    uint32_t points;
    uint32_t width;               /* 8 (NARROW), 16, 32 or 64: no point has more positions */
    candidate_t *first_candidate; /* points + 1 entries */
    link_t *first_link;           /* points + 1 entries */
    point_t *other;               /* per link */
    uint64_t *matrices;           /* per link: its narrow matrix, or if there are blocks a reference to one */
    uint64_t *blocks;             /* NULL if `width` is NARROW */
    size_t block_words;
    bool unlisted; /* its conflicts are too many to hold, so it has no links: see thinning.h */
    pool_t pool;
} graph_t;

static inline mask_t mask_of(unsigned position) {
    return (mask_t)1 << position;
}

static inline mask_t mask_below(unsigned count) {
    return count >= MAX_POSITIONS ? UINT64_MAX : mask_of(count) - 1;
}

static inline position_t mask_first(mask_t mask) {
    return (position_t)__builtin_ctzll(mask);
}

static inline uint32_t mask_count(mask_t mask) {
    return count_bits(mask);
}

static inline bool mask_has(mask_t mask, position_t position) {
    return position != HIDDEN && (mask >> position & 1);
}

static inline bool mask_is_single(mask_t mask) {
    return mask && !(mask & (mask - 1));
}

static inline uint32_t graph_positions(const graph_t *graph, point_t point) {
    return graph->first_candidate[point + 1] - graph->first_candidate[point];
}

static inline uint32_t graph_candidates(const graph_t *graph) {
    return graph->first_candidate[graph->points];
}

static inline uint32_t graph_links(const graph_t *graph) {
    return graph->first_link[graph->points];
}

static inline uint32_t graph_degree(const graph_t *graph, point_t point) {
    return graph->first_link[point + 1] - graph->first_link[point];
}

/* A reference is its block's first word times BLOCK_SHAPES, plus its shape: that its rows have 8 << shape
 * bits, or SHAPE_NARROW. */
enum { SHAPE_NARROW = 4, BLOCK_SHAPES = 8 };

static inline unsigned block_shape(uint32_t rows, uint32_t columns) {
    if (columns <= NARROW) return rows <= NARROW ? SHAPE_NARROW : 0;
    return columns <= 16 ? 1 : columns <= 32 ? 2 : 3;
}

static inline unsigned block_row_bits(uint64_t reference) {
    return 8U << reference % SHAPE_NARROW;
}

static inline size_t block_words(uint32_t rows, uint32_t columns) {
    return (rows * block_row_bits(block_shape(rows, columns)) + 63) / 64;
}

static inline uint64_t block_reference(size_t first_word, uint32_t rows, uint32_t columns) {
    return first_word * BLOCK_SHAPES + block_shape(rows, columns);
}

static inline uint64_t *graph_block(const graph_t *graph, link_t link) {
    return graph->blocks + graph->matrices[link] / BLOCK_SHAPES;
}

static inline bool graph_is_narrow(const graph_t *graph, link_t link) {
    return !graph->blocks || graph->matrices[link] % BLOCK_SHAPES == SHAPE_NARROW;
}

/* Of a narrow link. */
static inline uint64_t graph_matrix(const graph_t *graph, link_t link) {
    return graph->blocks ? *graph_block(graph, link) : graph->matrices[link];
}

/* The other point's positions that `position`, which is not HIDDEN, overlaps. */
static inline mask_t graph_row(const graph_t *graph, link_t link, position_t position) {
    if (!graph->blocks) return matrix_row(graph->matrices[link], position);
    unsigned bits = block_row_bits(graph->matrices[link]), first = position * bits;
    return graph_block(graph, link)[first / 64] >> first % 64 & UINT64_MAX >> (64 - bits);
}

static inline void graph_add_row(graph_t *graph, link_t link, position_t position, mask_t row) {
    unsigned first = position * (graph->blocks ? block_row_bits(graph->matrices[link]) : 8);
    (graph->blocks ? graph_block(graph, link) : graph->matrices + link)[first / 64] |= row << first % 64;
}

/* Whether the two labels of a link overlap. Either may be HIDDEN. */
static inline bool graph_overlap(const graph_t *graph, link_t link, position_t own, position_t others) {
    return own != HIDDEN && others != HIDDEN && (graph_row(graph, link, own) >> others & 1);
}

/* Those of the point's positions `own` that the other point's label overlaps. `others` may be HIDDEN. */
static inline mask_t graph_column(const graph_t *graph, link_t link, mask_t own, position_t others) {
    if (others == HIDDEN) return 0;
    if (graph_is_narrow(graph, link)) return matrix_column(graph_matrix(graph, link), others) & own;
    mask_t column = 0;
    for (; own; own &= own - 1)
        column |= (graph_row(graph, link, mask_first(own)) >> others & 1) << mask_first(own);
    return column;
}

/* Whether any of the positions `own` overlaps any of the other point's positions `others`. */
static inline bool graph_touch(const graph_t *graph, link_t link, mask_t own, mask_t others) {
    if (graph_is_narrow(graph, link)) return matrix_restrict(graph_matrix(graph, link), own, others) != 0;
    for (; own; own &= own - 1)
        if (graph_row(graph, link, mask_first(own)) & others) return true;
    return false;
}

/* Pairs of overlapping candidates on one of the point's links. */
uint32_t graph_link_conflicts(const graph_t *graph, point_t point, link_t link);

/* For a graph that is made of some of the points of `from`, and has its width set: it shares the blocks if it
 * needs them. */
static inline void graph_share_blocks(graph_t *graph, const graph_t *from) {
    graph->blocks = graph->width == NARROW ? NULL : from->blocks;
    graph->block_words = graph->blocks ? from->block_words : 0;
}

/* What such a graph holds for a link of `from`. */
static inline uint64_t graph_link_word(const graph_t *graph, const graph_t *from, link_t link) {
    return graph->blocks ? from->matrices[link] : graph_matrix(from, link);
}

/* Building takes three steps. graph_open sets the points: counts[p] candidates each, or `uniform` if
 * counts is NULL. The builder then writes each point's number of links to first_link[p + 1], and
 * graph_open_links sums them up and makes room. A graph that is not narrow also needs
 * graph_open_blocks or graph_share_blocks. Last, the builder fills `other` and the matrices.
 * graph_free is safe after any of them fails. */
bool graph_open(graph_t *graph, size_t points, const uint32_t *counts, uint32_t uniform, fault_t *fault);
bool graph_open_links(graph_t *graph, fault_t *fault);
bool graph_open_blocks(graph_t *graph, size_t words, fault_t *fault);
void graph_free(graph_t *graph);

/* Two parts of graph_open: the limit on points, and each point's first candidate, with one entry more. */
bool graph_check_points(size_t points, fault_t *fault);
bool graph_number_candidates(candidate_t *first, size_t points, const uint32_t *counts, uint32_t uniform,
                             fault_t *fault);

/* In place of graph_open_links, for a builder that cannot count ahead: makes room, not zeroed, for `room`
 * links, each with a block of `words` if the graph is not narrow, and keeps the first `kept`. */
bool graph_grow_links(graph_t *graph, size_t kept, size_t room, size_t words, fault_t *fault);

/* Sorts one point's links, which are to different points. */
void links_sort(point_t *other, uint64_t *matrices, uint32_t count, size_t words);

/* Removes the links whose `other` is NO_POINT, for builders that counted too many. */
void graph_drop_unused_links(graph_t *graph);

/* An opened graph's links, from pairs of candidates in any order, with repeats allowed. */
bool graph_link_pairs(graph_t *graph, size_t conflicts, const candidate_t *pairs, fault_t *fault);

link_t graph_find_link(const graph_t *graph, point_t from, point_t to); /* or NO_LINK */
point_t graph_owner(const graph_t *graph, candidate_t candidate);

/* Pairs of overlapping candidates. */
uint64_t graph_conflicts(const graph_t *graph);

/* The rivals of all candidates of the points from `first` to `end`, added up. */
uint64_t graph_conflict_ends(const graph_t *graph, point_t first, point_t end);

/* Ties stored labelings to their instance. It depends on the conflicts alone, not on how they are held
 * or were read, and is part of the file formats: it may never change. `number`
 * gives each point's place in the input; NULL if that is its own. */
uint64_t graph_fingerprint(const graph_t *graph, const uint32_t *number, int threads);

void points_sort(point_t *points, uint32_t count);
