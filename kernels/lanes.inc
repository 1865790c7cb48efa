/* Lane annealing, written once over the vector operations of the file that includes it.
 * A vec_t holds WIDTH lanes, and a flags_t a truth value for each. */

#define SPREAD(byte) v_splat(0x01010101U * (byte))
#define EACH_OPTION _Pragma("GCC unroll 8") for (uint32_t c = 0; c < options; c++)
#define POSITION_BITS 0x8040201008040201U

/* The point that is being visited, in the lanes from `lane` on. */
typedef struct {
    const lane_point_t *point;
    const lane_link_t *first, *end;
    lane_state_t *state, *own;
    const uint8_t *noise;
    size_t lane;
} visit_t;

INLINE vec_t overlapped_by(const visit_t *at, const lane_link_t *link) {
    return v_lookup(link->overlapped, v_load(at->state[link->other].position + at->lane));
}

/* The position of the option with the least energy plus noise, if that is below `least`; else `chosen`. */
INLINE vec_t choose(const visit_t *at, uint32_t options, const vec_t *energy, vec_t least, vec_t chosen) {
    EACH_OPTION {
        vec_t noisy = v_add_saturated(energy[c], v_load(at->noise + (size_t)c * LANES));
        chosen = v_blend(f_less(noisy, least), chosen, SPREAD(at->point->position[c]));
        least = v_min(least, noisy);
    }
    return chosen;
}

INLINE void visit_select(const visit_t *at, uint32_t options) {
    vec_t energy[LANE_POSITIONS];
    EACH_OPTION energy[c] = v_splat(at->point->base[c]);
    for (const lane_link_t *link = at->first; link < at->end; link++) {
        vec_t overlapped = overlapped_by(at, link), loss = v_splat(link->energy);
        EACH_OPTION energy[c] = v_add_where(f_meet(overlapped, v_splat(at->point->bit[c])), energy[c], loss);
    }
    vec_t idle = v_add_saturated(v_splat(at->point->idle), v_load(at->noise + (size_t)options * LANES));
    vec_t chosen = choose(at, options, energy, idle, SPREAD(LANE_HIDDEN));
    v_store(at->own->position + at->lane, chosen);
    vec_t bit = v_lookup(POSITION_BITS, chosen);
    for (const lane_link_t *link = at->first; link < at->end; link++) {
        uint8_t *position = at->state[link->other].position + at->lane;
        v_store(position,
                v_blend(f_meet(overlapped_by(at, link), bit), v_load(position), SPREAD(LANE_HIDDEN)));
    }
}

INLINE void visit_free(const visit_t *at, uint32_t options, uint8_t burdened) {
    vec_t energy[LANE_POSITIONS], blocked = SPREAD(burdened), one = SPREAD(1);
    vec_t before = v_lookup(POSITION_BITS, v_load(at->own->position + at->lane));
    EACH_OPTION energy[c] = v_splat(at->point->base[c]);
    for (const lane_link_t *link = at->first; link < at->end; link++) {
        /* Lift this point's label off the neighbour. If that leaves it free, an overlap would spoil it. */
        uint8_t *hits = at->state[link->other].hits + at->lane;
        vec_t overlapped = overlapped_by(at, link), loss = v_splat(link->energy);
        vec_t others = v_subtract_where(f_meet(overlapped, before), v_load(hits), one);
        v_store(hits, others);
        blocked = v_or(blocked, overlapped);
        vec_t spoiled = v_keep(f_zero(others), overlapped);
        EACH_OPTION energy[c] = v_add_where(f_meet(spoiled, v_splat(at->point->bit[c])), energy[c], loss);
    }
    EACH_OPTION energy[c] =
        v_add_where(f_meet(blocked, v_splat(at->point->bit[c])), energy[c], v_splat(at->point->own[c]));
    vec_t chosen = choose(at, options, energy, SPREAD(0xff), SPREAD(at->point->position[0]));
    vec_t after = v_lookup(POSITION_BITS, chosen), own_hits = v_keep(f_meet(SPREAD(burdened), after), one);
    for (const lane_link_t *link = at->first; link < at->end; link++) {
        uint8_t *hits = at->state[link->other].hits + at->lane;
        flags_t overlap = f_meet(overlapped_by(at, link), after);
        v_store(hits, v_add_where(overlap, v_load(hits), one));
        own_hits = v_add_where(overlap, own_hits, one);
    }
    v_store(at->own->position + at->lane, chosen);
    v_store(at->own->hits + at->lane, own_hits);
}

INLINE void visit_overlaps(const visit_t *at, uint32_t options, const uint64_t *losses) {
    vec_t energy[LANE_POSITIONS], least = SPREAD(0xff);
    EACH_OPTION energy[c] = v_splat(at->point->base[c]);
    for (const lane_link_t *link = at->first; link < at->end; link++) {
        vec_t overlapped = overlapped_by(at, link);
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
            choose(at, options, energy, SPREAD(0xff), SPREAD(at->point->position[0])));
}

INLINE void visit(const lane_tile_t *tile, lane_rule_t rule, uint32_t p, const uint8_t *noise,
                  uint32_t options) {
    const lane_point_t *point = tile->point + p;
    for (size_t lane = 0; lane < LANES; lane += WIDTH) {
        visit_t at = {point,
                      tile->link + point->first_link,
                      tile->link + point->end_link,
                      tile->state,
                      tile->state + p,
                      noise + lane,
                      lane};
        if (rule == LANE_SELECT) visit_select(&at, options);
        if (rule == LANE_FREE) visit_free(&at, options, tile->burdened[p]);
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
                hits = v_add_where(f_meet(overlapped_by(&at, tile->link + link), bit), hits, one);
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
