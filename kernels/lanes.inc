/* Lane annealing, written once over the vector operations of the file that includes it.
 * A vec_t holds WIDTH lanes, and a flags_t a truth value for each. */

#define SPREAD(byte) v_splat(0x01010101U * (byte))
#define EACH_OPTION _Pragma("GCC unroll 8") for (uint32_t c = 0; c < options; c++)
#define EACH_VECTOR _Pragma("GCC unroll 2") for (size_t v = 0; v < vectors; v++)
#define POSITION_BITS 0x8040201008040201U

/* Where the lanes fill two vectors, one walk of the links serves both. */
enum { MOST_VECTORS = 2 * WIDTH == LANES ? 2 : 1 };

/* The point that is being visited, in the lanes from `lane` on. */
typedef struct {
    const lane_point_t *point;
    const lane_link_t *first, *end;
    lane_state_t *state, *own;
    const uint8_t *noise;
    size_t lane;
} visit_t;

INLINE vec_t overlapped_by(const visit_t *at, const lane_link_t *link, size_t v) {
    return v_lookup(link->overlapped, v_load(at->state[link->other].position + at->lane + v * WIDTH));
}

INLINE vec_t noise_of(const visit_t *at, uint32_t option, size_t v) {
    return v_load(at->noise + (size_t)option * LANES + v * WIDTH);
}

/* The position of the option with the least energy plus noise, if that is below `least`; else `chosen`. */
INLINE vec_t choose(const visit_t *at, uint32_t options, size_t v, const vec_t *energy, vec_t least,
                    vec_t chosen) {
    EACH_OPTION {
        vec_t noisy = v_add_saturated(energy[c], noise_of(at, c, v));
        chosen = v_blend(f_less(noisy, least), chosen, SPREAD(at->point->position[c]));
        least = v_min(least, noisy);
    }
    return chosen;
}

INLINE void visit_select(const visit_t *at, uint32_t options, size_t vectors) {
    vec_t energy[MOST_VECTORS][LANE_POSITIONS], bit[MOST_VECTORS];
    EACH_VECTOR EACH_OPTION energy[v][c] = v_splat(at->point->base[c]);
    for (const lane_link_t *link = at->first; link < at->end; link++) {
        EACH_VECTOR {
            vec_t overlapped = overlapped_by(at, link, v), loss = v_splat(link->energy);
            EACH_OPTION energy[v][c] =
                v_add_where(f_meet(overlapped, v_splat(at->point->bit[c])), energy[v][c], loss);
        }
    }
    EACH_VECTOR {
        vec_t idle = v_add_saturated(v_splat(at->point->idle), noise_of(at, options, v));
        vec_t chosen = choose(at, options, v, energy[v], idle, SPREAD(LANE_HIDDEN));
        v_store(at->own->position + at->lane + v * WIDTH, chosen);
        bit[v] = v_lookup(POSITION_BITS, chosen);
    }
    for (const lane_link_t *next = at->first; next < at->end; next++) {
        const lane_link_t link = *next; /* a copy, so that it is not read again after each store */
        EACH_VECTOR {
            uint8_t *position = at->state[link.other].position + at->lane + v * WIDTH;
            v_store(position, v_blend(f_meet(overlapped_by(at, &link, v), bit[v]), v_load(position),
                                      SPREAD(LANE_HIDDEN)));
        }
    }
}

INLINE void visit_free(const visit_t *at, uint32_t options, size_t vectors, uint8_t burdened) {
    vec_t energy[MOST_VECTORS][LANE_POSITIONS], blocked[MOST_VECTORS], one = SPREAD(1);
    vec_t before[MOST_VECTORS], chosen[MOST_VECTORS], after[MOST_VECTORS], own_hits[MOST_VECTORS];
    EACH_VECTOR {
        blocked[v] = SPREAD(burdened);
        before[v] = v_lookup(POSITION_BITS, v_load(at->own->position + at->lane + v * WIDTH));
        EACH_OPTION energy[v][c] = v_splat(at->point->base[c]);
    }
    for (const lane_link_t *next = at->first; next < at->end; next++) {
        const lane_link_t link = *next;
        EACH_VECTOR {
            /* Lift this label off the neighbour. If that leaves it free, an overlap would spoil it. */
            uint8_t *hits = at->state[link.other].hits + at->lane + v * WIDTH;
            vec_t overlapped = overlapped_by(at, &link, v), loss = v_splat(link.energy);
            vec_t others = v_subtract_where(f_meet(overlapped, before[v]), v_load(hits), one);
            v_store(hits, others);
            blocked[v] = v_or(blocked[v], overlapped);
            vec_t spoiled = v_keep(f_zero(others), overlapped);
            EACH_OPTION energy[v][c] =
                v_add_where(f_meet(spoiled, v_splat(at->point->bit[c])), energy[v][c], loss);
        }
    }
    EACH_VECTOR {
        EACH_OPTION energy[v][c] = v_add_where(f_meet(blocked[v], v_splat(at->point->bit[c])), energy[v][c],
                                               v_splat(at->point->own[c]));
        chosen[v] = choose(at, options, v, energy[v], SPREAD(0xff), SPREAD(at->point->position[0]));
        after[v] = v_lookup(POSITION_BITS, chosen[v]);
        own_hits[v] = v_keep(f_meet(SPREAD(burdened), after[v]), one);
    }
    for (const lane_link_t *next = at->first; next < at->end; next++) {
        const lane_link_t link = *next;
        EACH_VECTOR {
            uint8_t *hits = at->state[link.other].hits + at->lane + v * WIDTH;
            flags_t overlap = f_meet(overlapped_by(at, &link, v), after[v]);
            v_store(hits, v_add_where(overlap, v_load(hits), one));
            own_hits[v] = v_add_where(overlap, own_hits[v], one);
        }
    }
    EACH_VECTOR {
        v_store(at->own->position + at->lane + v * WIDTH, chosen[v]);
        v_store(at->own->hits + at->lane + v * WIDTH, own_hits[v]);
    }
}

INLINE void visit_overlaps(const visit_t *at, uint32_t options, const uint64_t *losses) {
    vec_t energy[LANE_POSITIONS], least = SPREAD(0xff);
    EACH_OPTION energy[c] = v_splat(at->point->base[c]);
    for (const lane_link_t *link = at->first; link < at->end; link++) {
        vec_t overlapped = overlapped_by(at, link, 0);
        vec_t loss = v_lookup(*losses++, v_load(at->state[link->other].position + at->lane));
        EACH_OPTION energy[c] = v_add_where(f_meet(overlapped, v_splat(at->point->bit[c])), energy[c],
                                            v_add_saturated(loss, v_splat(at->point->own[c])));
    }
    /* Only differences matter, and they fit in a byte at full scale where the sums would not. */
    EACH_OPTION least = v_min(least, energy[c]);
    EACH_OPTION energy[c] = v_subtract_where(f_meet(least, least), energy[c], least);
    for (uint32_t d = 0; d < at->point->doublings; d++)
        EACH_OPTION energy[c] = v_add_saturated(energy[c], energy[c]);
    v_store(at->own->position + at->lane,
            choose(at, options, 0, energy, SPREAD(0xff), SPREAD(at->point->position[0])));
}

INLINE void visit(const lane_tile_t *tile, lane_rule_t rule, uint32_t p, const uint8_t *noise,
                  uint32_t options) {
    const lane_point_t *point = tile->point + p;
    size_t vectors = rule == LANE_OVERLAPS ? 1 : MOST_VECTORS;
    for (size_t lane = 0; lane < LANES; lane += vectors * WIDTH) {
        visit_t at = {point,
                      tile->link + point->first_link,
                      tile->link + point->end_link,
                      tile->state,
                      tile->state + p,
                      noise + lane,
                      lane};
        if (rule == LANE_SELECT) visit_select(&at, options, vectors);
        if (rule == LANE_FREE) visit_free(&at, options, vectors, tile->burdened[p]);
        if (rule == LANE_OVERLAPS) visit_overlaps(&at, options, tile->losses + point->first_link);
    }
}

/* With the rule and the number of options constant, each visit keeps its energies in registers. */
INLINE void sweep_under(lane_rule_t rule, lane_tile_t tile, const uint8_t *table, uint32_t sweeps,
                        uint64_t seed) {
    for (uint32_t sweep = 0; sweep < sweeps; sweep++) {
        for (uint32_t p = 0; p < tile.points; p++) {
            seed = next_random(seed);
            const uint8_t *noise = table + (seed >> 40) % LANE_NOISE;
            switch (tile.point[p].options) {
            // clang-format off
            case 1: if (rule == LANE_SELECT) visit(&tile, rule, p, noise, 1); break;
            case 2: visit(&tile, rule, p, noise, 2); break;
            case 3: visit(&tile, rule, p, noise, 3); break;
            case 4: visit(&tile, rule, p, noise, 4); break;
            case 5: visit(&tile, rule, p, noise, 5); break;
            case 6: visit(&tile, rule, p, noise, 6); break;
            case 7: visit(&tile, rule, p, noise, 7); break;
            case 8: visit(&tile, rule, p, noise, 8); break;
            default: break;
                // clang-format on
            }
        }
    }
}

static void lanes_sweep(const lane_tile_t *tile, const uint8_t *noise, uint32_t sweeps, uint64_t seed) {
    if (tile->rule == LANE_FREE) sweep_under(LANE_FREE, *tile, noise, sweeps, seed);
    if (tile->rule == LANE_SELECT) sweep_under(LANE_SELECT, *tile, noise, sweeps, seed);
    if (tile->rule == LANE_OVERLAPS) sweep_under(LANE_OVERLAPS, *tile, noise, sweeps, seed);
}

static void lanes_count(const lane_tile_t *tile) {
    for (uint32_t p = 0; p < tile->points; p++) {
        for (size_t lane = 0; lane < LANES; lane += WIDTH) {
            visit_t at = {.state = tile->state, .lane = lane};
            vec_t bit = v_lookup(POSITION_BITS, v_load(tile->state[p].position + lane)), one = SPREAD(1);
            vec_t hits = v_keep(f_meet(SPREAD(tile->burdened[p]), bit), one);
            for (uint32_t link = tile->point[p].first_link; link < tile->point[p].end_link; link++)
                hits = v_add_where(f_meet(overlapped_by(&at, tile->link + link, 0), bit), hits, one);
            v_store(tile->state[p].hits + lane, hits);
        }
    }
}

/* Transposes 16 points at a time. */
static void lanes_split(const lane_tile_t *tile, uint8_t *positions, uint8_t *free_flags, size_t stride) {
    for (uint32_t p = 0; p < tile->points; p += 16) {
        for (size_t lane = 0; lane < LANES; lane += WIDTH) {
            vec_t chosen[16], flags[16];
            for (uint32_t i = 0; i < 16; i++) {
                vec_t position = v_load(tile->state[p + i].position + lane);
                flags_t hidden = f_meet(position, SPREAD(LANE_HIDDEN));
                vec_t unhit = v_keep(f_zero(v_load(tile->state[p + i].hits + lane)), SPREAD(1));
                chosen[i] = v_blend(hidden, position, SPREAD(0xff));
                flags[i] = v_blend(hidden, unhit, SPREAD(0));
            }
            v_store_transposed(positions + lane * stride + p, stride, chosen);
            v_store_transposed(free_flags + lane * stride + p, stride, flags);
        }
    }
}
