/* Which candidates of two points conflict: label_shapes_conflict for all of them at once. */
#pragma once

#include "candidates/candidates.h"

typedef struct {
    const candidates_t *candidates;
    const mask_t *usable;
    const kernels_t *kernels;
    bool by_rows; /* pairing_rows may be called */
} pairing_t;

/* A point's padded boxes, in as many octets as it needs. Where symbols conflict, `symbol` has the symbol in
 * the place of each usable position of the first octet. */
typedef struct {
    point_t point;
    uint32_t positions, octets;
    box_t hull, leader_hull;
    box_octet_t symbol, labels[MAX_POSITIONS / 8];
    box_octet_t around_leaders[MAX_POSITIONS / 8];
    segment_t leaders[MAX_POSITIONS];
} point_boxes_t;

void pairing_load(const pairing_t *pairing, point_t point, point_boxes_t *boxes);

/* For two points of up to eight positions. */
uint64_t pairing_matrix(const pairing_t *pairing, const point_boxes_t *own, const point_boxes_t *others);

/* For any two. Returns the rows that are not 0, and writes only those. */
mask_t pairing_rows(const pairing_t *pairing, const point_boxes_t *own, const point_boxes_t *others,
                    mask_t *rows);
