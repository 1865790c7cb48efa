/* Where each point's candidates lie. y runs upwards. */
#pragma once

#include "geometry/boxtree.h"
#include "model/problem.h"

#define MAX_COORDINATE 1e30

static inline bool box_is_sound(box_t box) {
    return -MAX_COORDINATE <= box.x0 && box.x0 < box.x1 && box.x1 <= MAX_COORDINATE &&
           -MAX_COORDINATE <= box.y0 && box.y0 < box.y1 && box.y1 <= MAX_COORDINATE;
}

typedef struct {
    double x, y, width, height; /* the point, and the size of its label */
} site_t;

/* Either `boxes` lists every candidate, or they are made from `sites` when needed. */
typedef struct {
    const box_t *boxes;
    const candidate_t *first_box; /* per point, and one more */
    const site_t *sites;
    uint32_t positions;    /* 2, 4 or 8: NE, NW, SE, SW, E, W, N, S */
    double offset;         /* from a point to its label */
    double padding;        /* the least gap between two labels */
    double symbol;         /* the size of a point's symbol, which its label keeps off */
    bool symbols_conflict; /* a symbol is drawn with its label, so other labels and symbols must keep off it
                              too */
} candidates_t;

box_t candidates_box(const candidates_t *candidates, point_t point, position_t position);

/* The box within which no other label's may reach: grown by half the padding. */
static inline box_t candidates_padded(const candidates_t *candidates, point_t point, position_t position) {
    return box_grow(candidates_box(candidates, point, position), candidates->padding / 2);
}

/* A symbol gets twice a label's padding, so that it is plainly nearer to its own label than to any other. */
static inline box_t candidates_padded_symbol(const candidates_t *candidates, point_t point) {
    site_t site = candidates->sites[point];
    return box_grow((box_t){site.x, site.y, site.x, site.y}, candidates->symbol / 2 + candidates->padding);
}

/* Points on the very same spot share one symbol. */
static inline bool candidates_symbols_count(const candidates_t *candidates, point_t a, point_t b) {
    return candidates->symbols_conflict && (candidates->sites[a].x != candidates->sites[b].x ||
                                            candidates->sites[a].y != candidates->sites[b].y);
}

/* Whether two labels conflict, as candidates_link would find. */
bool candidates_conflict(const candidates_t *candidates, point_t a, position_t of_a, point_t b,
                         position_t of_b);

/* Around the padded boxes at these positions, and the symbol that comes with them. */
box_t candidates_hull(const candidates_t *candidates, point_t point, mask_t positions);

const char *candidates_position_name(position_t position);

/* Builds the links of an opened problem anew, between its usable candidates. */
bool candidates_link(problem_t *problem, const candidates_t *candidates, const kernels_t *kernels,
                     int threads, fault_t *fault);

/* Points at random on a page, all with labels of one size. As in the papers they lie on a grid of whole
 * units; for labels under five units, on a grid finer by powers of ten. */
void sites_generate(site_t *sites, uint32_t count, double page_width, double page_height, double label_width,
                    double label_height, uint64_t seed);
