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
    bool is_even;
    uint32_t idle;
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
        chosen = v_blend(f_less(noisy, least), chosen, v_splat(at->point->position[c]));
        least = v_min(least, noisy);
    }
    return chosen;
}

/* What the labels in a point's way add to the energy of each option. Where all weigh the same, it is enough
 * to know which positions have one, two or more in their way, and that takes no step for each option. */
typedef struct {
    vec_t energy[LANE_POSITIONS];
    vec_t once, twice, thrice; /* a bit for each position */
} losses_t;

INLINE void losses_open(losses_t *losses, const visit_t *at, uint32_t options) {
    losses->once = losses->twice = losses->thrice = SPREAD(0);
    EACH_OPTION losses->energy[c] = v_splat(at->point->base[c]);
}

/* Adds to the energy of the options at these positions. */
INLINE void losses_charge(losses_t *losses, const visit_t *at, uint32_t options, vec_t positions,
                          vec_t energy) {
    EACH_OPTION losses->energy[c] =
        v_add_where(f_meet(positions, v_splat(at->point->bit[c])), losses->energy[c], energy);
}

/* For one label, which is in the way of these positions. */
INLINE void losses_add(losses_t *losses, const visit_t *at, uint32_t options, vec_t positions,
                       uint32_t energy) {
    if (!at->is_even) {
        losses_charge(losses, at, options, positions, v_splat(energy));
        return;
    }
    losses->thrice = v_or(losses->thrice, v_and(losses->twice, positions));
    losses->twice = v_or(losses->twice, v_and(losses->once, positions));
    losses->once = v_or(losses->once, positions);
}

/* Where all weigh the same, a label never pushes out two: one can hide first, which is as likely. */
INLINE void visit_select(const visit_t *at, uint32_t options, size_t vectors) {
    losses_t losses[MOST_VECTORS];
    vec_t bit[MOST_VECTORS];
    EACH_VECTOR losses_open(losses + v, at, options);
    for (const lane_link_t *link = at->first; link < at->end; link++)
        EACH_VECTOR losses_add(losses + v, at, options, overlapped_by(at, link, v), link->energy);
    EACH_VECTOR {
        vec_t barred = v_or(losses[v].twice, v_load(at->own->walled + at->lane + v * WIDTH));
        if (at->is_even) losses_charge(losses + v, at, options, losses[v].once, SPREAD(LANE_UNIT));
        losses_charge(losses + v, at, options, barred, SPREAD(0xff));
        vec_t idle = v_add_saturated(v_splat(at->idle), noise_of(at, options, v));
        vec_t chosen = choose(at, options, v, losses[v].energy, idle, SPREAD(LANE_HIDDEN));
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
    losses_t losses[MOST_VECTORS];
    vec_t blocked[MOST_VECTORS], one = SPREAD(1);
    vec_t before[MOST_VECTORS], chosen[MOST_VECTORS], after[MOST_VECTORS], own_hits[MOST_VECTORS];
    EACH_VECTOR {
        blocked[v] = SPREAD(burdened);
        before[v] = v_lookup(POSITION_BITS, v_load(at->own->position + at->lane + v * WIDTH));
        losses_open(losses + v, at, options);
    }
    for (const lane_link_t *next = at->first; next < at->end; next++) {
        const lane_link_t link = *next;
        EACH_VECTOR {
            /* Lift this label off the neighbour. If that leaves it free, an overlap would spoil it. */
            uint8_t *hits = at->state[link.other].hits + at->lane + v * WIDTH;
            vec_t overlapped = overlapped_by(at, &link, v);
            vec_t others = v_subtract_where(f_meet(overlapped, before[v]), v_load(hits), one);
            v_store(hits, others);
            blocked[v] = v_or(blocked[v], overlapped);
            losses_add(losses + v, at, options, v_keep(f_zero(others), overlapped), link.energy);
        }
    }
    EACH_VECTOR {
        vec_t *energy = losses[v].energy;
        if (at->is_even) {
            losses_charge(losses + v, at, options, losses[v].once, SPREAD(LANE_UNIT));
            losses_charge(losses + v, at, options, losses[v].twice, SPREAD(LANE_UNIT));
            losses_charge(losses + v, at, options, losses[v].thrice, SPREAD(LANE_UNIT + 4)); /* or more */
        }
        EACH_OPTION energy[c] = v_add_where(f_meet(blocked[v], v_splat(at->point->bit[c])), energy[c],
                                            v_splat(at->point->own[c]));
        chosen[v] = choose(at, options, v, energy, SPREAD(0xff), v_splat(at->point->position[0]));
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
            choose(at, options, 0, energy, SPREAD(0xff), v_splat(at->point->position[0])));
}

INLINE void visit(const lane_tile_t *tile, lane_rule_t rule, uint32_t p, const uint8_t *noise,
                  uint32_t options) {
    const lane_point_t *point = tile->point + p;
    size_t vectors = rule == LANE_OVERLAPS ? 1 : MOST_VECTORS;
    for (size_t lane = 0; lane < LANES; lane += vectors * WIDTH) {
        visit_t at = {.point = point,
                      .first = tile->link + point->first_link,
                      .end = tile->link + point->end_link,
                      .state = tile->state,
                      .own = tile->state + p,
                      .noise = noise + lane,
                      .lane = lane,
                      .is_even = tile->is_even,
                      .idle = tile->idle};
        if (rule == LANE_SELECT) visit_select(&at, options, vectors);
        if (rule == LANE_FREE) visit_free(&at, options, vectors, tile->burdened[p]);
        if (rule == LANE_OVERLAPS) visit_overlaps(&at, options, tile->losses + point->first_link);
    }
}

/* With the rule, `is_even` and the number of options constant, each visit keeps its energies in registers. */
INLINE void sweep_under(lane_rule_t rule, bool is_even, lane_tile_t tile, lane_sweep_t sweep) {
    tile.is_even = is_even;
    for (uint32_t done = 0; done < sweep.sweeps; done++) {
        for (uint32_t i = 0; i < sweep.count; i++) {
            uint32_t p = sweep.points[i];
            sweep.seed = next_random(sweep.seed);
            const uint8_t *noise = sweep.noise + (sweep.seed >> 40) % LANE_NOISE;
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

static void lanes_sweep(const lane_tile_t *tile, const lane_sweep_t *sweep) {
    if (tile->rule == LANE_FREE && tile->is_even) sweep_under(LANE_FREE, true, *tile, *sweep);
    if (tile->rule == LANE_FREE && !tile->is_even) sweep_under(LANE_FREE, false, *tile, *sweep);
    if (tile->rule == LANE_SELECT && tile->is_even) sweep_under(LANE_SELECT, true, *tile, *sweep);
    if (tile->rule == LANE_SELECT && !tile->is_even) sweep_under(LANE_SELECT, false, *tile, *sweep);
    if (tile->rule == LANE_OVERLAPS) sweep_under(LANE_OVERLAPS, false, *tile, *sweep);
}

static void lanes_wall(const lane_tile_t *tile, const lane_sweep_t *sweep, const uint32_t *group) {
    for (uint32_t i = 0; i < sweep->count; i++) {
        uint32_t p = sweep->points[i];
        memset(tile->state[p].walled, 0, LANES);
        for (uint32_t link = tile->point[p].first_link; group && link < tile->point[p].end_link; link++) {
            if (group[tile->link[link].other] == group[p]) continue;
            for (size_t lane = 0; lane < LANES; lane += WIDTH) {
                visit_t at = {.state = tile->state, .lane = lane};
                uint8_t *walled = tile->state[p].walled + lane;
                v_store(walled, v_or(v_load(walled), overlapped_by(&at, tile->link + link, 0)));
            }
        }
    }
}

static void lanes_count(const lane_tile_t *tile, uint32_t first, uint32_t end) {
    for (uint32_t p = first; p < end; p++) {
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
static void lanes_split(const lane_tile_t *tile, uint32_t first, uint32_t end, uint8_t *positions,
                        uint8_t *free_flags, size_t stride) {
    for (uint32_t p = first; p < end; p += 16) {
        for (size_t lane = 0; lane < LANES; lane += WIDTH) {
            vec_t chosen[16], flags[16];
            for (uint32_t i = 0; i < 16; i++) {
                vec_t position = v_load(tile->state[p + i].position + lane);
                flags_t hidden = f_meet(position, SPREAD(LANE_HIDDEN));
                vec_t hits = tile->rule == LANE_SELECT ? SPREAD(0) : v_load(tile->state[p + i].hits + lane);
                vec_t unhit = v_keep(f_zero(hits), SPREAD(1));
                chosen[i] = v_blend(hidden, position, SPREAD(0xff));
                flags[i] = v_blend(hidden, unhit, SPREAD(0));
            }
            v_store_transposed(positions + lane * stride + p, stride, chosen);
            v_store_transposed(free_flags + lane * stride + p, stride, flags);
        }
    }
}
