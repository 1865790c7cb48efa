/* Overlaps of boxes, given octet_row(), which sets a bit for each of eight boxes that one box overlaps, and
 * block_row(), which does the same for a block of hulls. */

INLINE box_t octet_box(const box_octet_t *octet, size_t i) {
    return (box_t){octet->x0[i], octet->y0[i], octet->x1[i], octet->y1[i]};
}

static uint64_t boxes_overlap(const box_octet_t *a, const box_octet_t *b) {
    uint64_t matrix = 0;
    for (size_t i = 0; i < 8; i++) matrix |= octet_row(octet_box(a, i), b) << 8 * i;
    return matrix;
}

INLINE uint64_t octets_row(box_t box, const box_octet_t *octets, size_t count) {
    uint64_t row = 0;
    for (size_t k = 0; k < count; k++) row |= octet_row(box, octets + k) << 8 * k;
    return row;
}

INLINE uint64_t fill_rows(const box_octet_t *a, uint64_t near, const box_octet_t *b, size_t b_octets,
                          uint64_t *restrict rows) {
    uint64_t filled = 0;
    for (; near; near &= near - 1) {
        size_t i = (size_t)__builtin_ctzll(near);
        rows[i] = octets_row(octet_box(a + i / 8, i % 8), b, b_octets);
        filled |= (uint64_t)(rows[i] != 0) << i;
    }
    return filled;
}

/* With a constant number of octets, b's boxes stay in registers. */
static uint64_t boxes_overlap_rows(const box_octet_t *a, size_t a_octets, const box_octet_t *b,
                                   size_t b_octets, const box_t *b_hull, uint64_t *rows) {
    uint64_t near = octets_row(*b_hull, a, a_octets);
    if (b_octets == 2) return fill_rows(a, near, b, 2, rows);
    if (b_octets == 4) return fill_rows(a, near, b, 4, rows);
    return fill_rows(a, near, b, b_octets, rows);
}

/* Four blocks at a time, so that there are few branches to guess. */
static size_t hulls_meeting(const hull_block_t *blocks, size_t count, const hull_t *hull, uint32_t *numbers) {
    const hull_t own = *hull;
    size_t found = 0;
    for (size_t first = 0; first < count; first += 4) {
        uint64_t met = 0;
        for (size_t k = 0; k < 4 && first + k < count; k++)
            met |= block_row(own, blocks + first + k) << BLOCK_HULLS * k;
        for (; met; met &= met - 1)
            numbers[found++] = (uint32_t)(first * BLOCK_HULLS) + (uint32_t)__builtin_ctzll(met);
    }
    return found;
}
