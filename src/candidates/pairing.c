#include "candidates/pairing.h"

static void load_leaders(const pairing_t *pairing, point_t point, point_boxes_t *boxes) {
    const candidates_t *candidates = pairing->candidates;
    const label_shape_t *shapes = candidates->shapes + candidates->first_box[point];
    boxes->leader_hull = BOX_EMPTY;
    for (position_t i = 0; i < 8 * boxes->octets; i++) {
        box_t around = {NAN, NAN, NAN, NAN};
        if (mask_has(pairing->usable[point], i) && shapes[i].has_leader) {
            boxes->leaders[i] = candidates_leader(candidates, point, shapes[i].box);
            around = box_grow(segment_hull(boxes->leaders[i]), LEADER_CLEARANCE);
            boxes->leader_hull = box_union(boxes->leader_hull, around);
        }
        octet_set(boxes->around_leaders + i / 8, i % 8U, around);
    }
}

/* The usual boxes of up to eight positions, with nothing that needs them one by one. */
static bool has_plain_octets(const pairing_t *pairing) {
    const candidates_t *candidates = pairing->candidates;
    return !pairing->by_rows && !candidates->boxes && !candidates->feature_parts;
}

static void load_plain_octets(const pairing_t *pairing, point_t point, point_boxes_t *boxes) {
    const candidates_t *candidates = pairing->candidates;
    const box_t none = {NAN, NAN, NAN, NAN};
    candidates_named_boxes(candidates, point, candidates->sites[point], boxes->labels);
    box_t symbol = candidates->symbols_conflict ? candidates_padded_symbol(candidates, point) : none;
    for (uint32_t i = 0; candidates->symbols_conflict && i < NARROW; i++)
        octet_set(&boxes->symbol, i, symbol);
    for (mask_t closed = ~pairing->usable[point] & mask_below(NARROW); closed; closed &= closed - 1) {
        octet_set(boxes->labels, mask_first(closed), none);
        octet_set(&boxes->symbol, mask_first(closed), none);
    }
}

void pairing_load(const pairing_t *pairing, point_t point, point_boxes_t *boxes) {
    const candidates_t *candidates = pairing->candidates;
    const box_t none = {NAN, NAN, NAN, NAN};
    boxes->point = point;
    boxes->positions = candidates_count(candidates, point);
    boxes->octets = (boxes->positions + 7) / 8;
    boxes->hull = BOX_EMPTY;
    if (has_plain_octets(pairing)) {
        load_plain_octets(pairing, point, boxes);
        return;
    }
    if (candidates->has_leaders) load_leaders(pairing, point, boxes);
    for (position_t i = 0; i < 8 * boxes->octets; i++) {
        bool usable = mask_has(pairing->usable[point], i);
        box_t box = usable ? candidates_padded(candidates, point, i) : none;
        octet_set(boxes->labels + i / 8, i % 8U, box);
        if (usable && pairing->by_rows) boxes->hull = box_union(boxes->hull, box);
        if (candidates->symbols_conflict && i < 8)
            octet_set(&boxes->symbol, i, usable ? candidates_padded_symbol(candidates, point) : none);
    }
}

static uint64_t boxes_matrix(const pairing_t *pairing, const point_boxes_t *own,
                             const point_boxes_t *others) {
    uint64_t (*overlap)(const box_octet_t *, const box_octet_t *) = pairing->kernels->boxes_overlap;
    uint64_t matrix = overlap(own->labels, others->labels);
    if (!candidates_symbols_count(pairing->candidates, own->point, others->point)) return matrix;
    return matrix | overlap(own->labels, &others->symbol) | overlap(&own->symbol, others->labels) |
           overlap(&own->symbol, &others->symbol);
}

/* The point's labels that overlap a box. */
static mask_t labels_on(const pairing_t *pairing, const point_boxes_t *boxes, box_t box) {
    box_octet_t alone;
    mask_t rows[NARROW];
    for (uint32_t i = 0; i < 8; i++) octet_set(&alone, i, i ? (box_t){NAN, NAN, NAN, NAN} : box);
    return pairing->kernels->boxes_overlap_rows(&alone, 1, boxes->labels, boxes->octets, &boxes->hull, rows)
               ? *rows
               : 0;
}

/* Adds the conflicts of the two symbols to the `filled` rows, and returns those that are filled then. */
static mask_t add_symbol_rows(const pairing_t *pairing, const point_boxes_t *own, const point_boxes_t *others,
                              mask_t *rows, mask_t filled) {
    box_t own_symbol = candidates_padded_symbol(pairing->candidates, own->point);
    box_t other_symbol = candidates_padded_symbol(pairing->candidates, others->point);
    mask_t usable = pairing->usable[own->point], columns = labels_on(pairing, others, own_symbol);
    mask_t full = box_overlap(own_symbol, other_symbol) ? usable : labels_on(pairing, own, other_symbol);
    for (mask_t left = columns ? usable : full; left; left &= left - 1) {
        position_t i = mask_first(left);
        rows[i] = mask_has(full, i) ? pairing->usable[others->point]
                                    : columns | (mask_has(filled, i) ? rows[i] : 0);
    }
    return filled | (columns ? usable : full);
}

static void add_to_row(mask_t *rows, mask_t *filled, position_t i, mask_t row) {
    if (!row) return;
    rows[i] = *filled & mask_of(i) ? rows[i] | row : row;
    *filled |= mask_of(i);
}

static box_t near_label(const point_boxes_t *boxes, position_t i) {
    const box_octet_t *octet = boxes->labels + i / 8;
    return box_grow((box_t){octet->x0[i % 8], octet->y0[i % 8], octet->x1[i % 8], octet->y1[i % 8]},
                    LEADER_CLEARANCE);
}

typedef enum { LEADER_ON_LABEL, LABEL_ON_LEADER, LEADER_ON_LEADER } meeting_t;

/* The kernel finds the pairs whose hulls overlap, and each of those that is not yet a conflict is looked at.
 */
static inline mask_t add_meetings(const pairing_t *pairing, meeting_t meeting, const point_boxes_t *own,
                                  const point_boxes_t *others, mask_t *rows, mask_t filled) {
    mask_t near[MAX_POSITIONS];
    const box_t *hull = meeting == LEADER_ON_LABEL ? &others->hull : &others->leader_hull;
    if (!box_overlap(meeting == LABEL_ON_LEADER ? own->hull : own->leader_hull, *hull)) return filled;
    mask_t left = pairing->kernels->boxes_overlap_rows(
        meeting == LABEL_ON_LEADER ? own->labels : own->around_leaders, own->octets,
        meeting == LEADER_ON_LABEL ? others->labels : others->around_leaders, others->octets, hull, near);
    for (; left; left &= left - 1) {
        position_t i = mask_first(left);
        mask_t row = 0;
        for (mask_t rest = near[i] & ~(mask_has(filled, i) ? rows[i] : 0); rest; rest &= rest - 1) {
            position_t j = mask_first(rest);
            bool meet = meeting == LEADER_ON_LABEL   ? segment_splits(own->leaders[i], near_label(others, j))
                        : meeting == LABEL_ON_LEADER ? segment_splits(others->leaders[j], near_label(own, i))
                                                     : leaders_may_cross(own->leaders[i], others->leaders[j]);
            row |= (mask_t)meet << j;
        }
        add_to_row(rows, &filled, i, row);
    }
    return filled;
}

static mask_t pair_by_boxes(const pairing_t *pairing, const point_boxes_t *own, const point_boxes_t *others,
                            mask_t *rows) {
    const candidates_t *candidates = pairing->candidates;
    mask_t filled = pairing->kernels->boxes_overlap_rows(own->labels, own->octets, others->labels,
                                                         others->octets, &others->hull, rows);
    if (candidates_symbols_count(candidates, own->point, others->point))
        filled = add_symbol_rows(pairing, own, others, rows, filled);
    if (!candidates->has_leaders) return filled;
    filled = add_meetings(pairing, LEADER_ON_LABEL, own, others, rows, filled);
    filled = add_meetings(pairing, LABEL_ON_LEADER, own, others, rows, filled);
    return add_meetings(pairing, LEADER_ON_LEADER, own, others, rows, filled);
}

/* Keeps those of the suspected pairs in the `filled` rows that do conflict. */
static mask_t confirm(const pairing_t *pairing, point_t own, point_t other, mask_t *rows, mask_t filled) {
    for (mask_t left = filled; left; left &= left - 1) {
        position_t i = mask_first(left);
        for (mask_t rest = rows[i]; rest; rest &= rest - 1)
            if (!candidates_conflict(pairing->candidates, own, i, other, mask_first(rest)))
                rows[i] ^= mask_of(mask_first(rest));
        if (!rows[i]) filled ^= mask_of(i);
    }
    return filled;
}

static bool may_turn(const candidates_t *candidates, point_t a, point_t b) {
    return candidates_may_turn(candidates, a) || candidates_may_turn(candidates, b);
}

mask_t pairing_rows(const pairing_t *pairing, const point_boxes_t *own, const point_boxes_t *others,
                    mask_t *rows) {
    if (candidates_share_name(pairing->candidates, own->point, others->point)) {
        for (position_t i = 0; i < own->positions; i++) rows[i] = pairing->usable[others->point];
        return confirm(pairing, own->point, others->point, rows, pairing->usable[own->point]);
    }
    mask_t filled = pair_by_boxes(pairing, own, others, rows);
    return may_turn(pairing->candidates, own->point, others->point)
               ? confirm(pairing, own->point, others->point, rows, filled)
               : filled;
}

uint64_t pairing_matrix(const pairing_t *pairing, const point_boxes_t *own, const point_boxes_t *others) {
    const candidates_t *candidates = pairing->candidates;
    if (!candidates->has_leaders && !may_turn(candidates, own->point, others->point) &&
        !candidates_share_name(candidates, own->point, others->point))
        return boxes_matrix(pairing, own, others);
    mask_t rows[MAX_POSITIONS];
    uint64_t matrix = 0;
    for (mask_t left = pairing_rows(pairing, own, others, rows); left; left &= left - 1)
        matrix |= rows[mask_first(left)] << 8 * mask_first(left);
    return matrix;
}
