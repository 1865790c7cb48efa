/* Weighs all places of a label against its neighbours, given hulls_meeting() and these for FLOATS numbers at
 * a time: floats_t with its arithmetic, truths_t, and the functions whose names begin with r_ and t_. */

/* Some places, on the page. */
typedef struct {
    floats_t x0, y0, x1, y1; /* padded */
    floats_t middle_x, middle_y, foot;
    floats_t reach_x, reach_y; /* from the middle, within which no leader may come */
    floats_t dot_x, dot_y;
    floats_t end_x, end_y;       /* of the leader */
    floats_t leader_x, leader_y; /* from the dot; 0 without one */
    floats_t moment, square;     /* the dot's side of the leader's line, and its length squared */
    floats_t near_x0, near_y0, near_x1, near_y1; /* around the leader */
} some_places_t;

INLINE floats_t r_clamp_zero(floats_t low, floats_t high) {
    return r_min(r_max(r_splat(0), low), high);
}

INLINE some_places_t load_places(const place_search_t *search, const place_block_t *block, size_t first) {
    floats_t x = r_load(block->x + first) + search->shift_x, y = r_load(block->y + first) + search->shift_y;
    floats_t across = r_clamp_zero(x, x + block->width), upward = r_clamp_zero(y, y + block->height);
    truths_t has_leader = t_less(r_splat(block->leader_square), across * across + upward * upward);
    some_places_t places;
    places.leader_x = r_add_where(r_splat(0), has_leader, across);
    places.leader_y = r_add_where(r_splat(0), has_leader, upward);
    places.square = places.leader_x * places.leader_x + places.leader_y * places.leader_y;
    places.moment = places.leader_x * search->dot_y - places.leader_y * search->dot_x;
    places.end_x = places.leader_x + search->dot_x;
    places.end_y = places.leader_y + search->dot_y;
    places.near_x0 = r_min(places.end_x, r_splat(search->dot_x)) - search->clearance;
    places.near_y0 = r_min(places.end_y, r_splat(search->dot_y)) - search->clearance;
    places.near_x1 = r_max(places.end_x, r_splat(search->dot_x)) + search->clearance;
    places.near_y1 = r_max(places.end_y, r_splat(search->dot_y)) + search->clearance;
    places.dot_x = r_splat(search->dot_x);
    places.dot_y = r_splat(search->dot_y);
    places.reach_x = r_splat(block->width * 0.5F + search->margin + search->clearance);
    places.reach_y = r_splat(block->height * 0.5F + search->margin + search->clearance);
    places.foot = y + search->dot_y;
    places.x0 = x + (search->dot_x - search->margin);
    places.y0 = places.foot - search->margin;
    places.x1 = places.x0 + (block->width + 2 * search->margin);
    places.y1 = places.y0 + (block->height + 2 * search->margin);
    places.middle_x = (places.x0 + places.x1) * 0.5F;
    places.middle_y = (places.y0 + places.y1) * 0.5F;
    return places;
}

INLINE truths_t t_overlap(floats_t x0, floats_t y0, floats_t x1, floats_t y1, hull_t hull) {
    truths_t across = t_and_less(t_less(x0, r_splat(hull.x1)), r_splat(hull.x0), x1);
    return t_and_less(t_and_less(across, y0, r_splat(hull.y1)), r_splat(hull.y0), y1);
}

/* Above 0 to the left of a place's leader, and in proportion to the leader's length. */
INLINE floats_t side_of(const some_places_t *places, float x, float y) {
    return places->leader_x * y - places->leader_y * x - places->moment;
}

INLINE truths_t leaders_enter(const some_places_t *places, const occupant_t *occupant) {
    floats_t middle = side_of(places, occupant->middle_x, occupant->middle_y);
    floats_t corner =
        r_abs(places->leader_x) * occupant->reach_y + r_abs(places->leader_y) * occupant->reach_x;
    return t_and_less(
        t_overlap(places->near_x0, places->near_y0, places->near_x1, places->near_y1, occupant->padded),
        r_abs(middle), corner);
}

INLINE floats_t side_of_occupant(const occupant_t *occupant, floats_t x, floats_t y) {
    return y * occupant->leader_x - x * occupant->leader_y - occupant->moment;
}

/* The occupant's leader enters a place's box, or crosses its leader. */
INLINE truths_t meet_leader(const some_places_t *places, const occupant_t *occupant) {
    floats_t corner = places->reach_y * occupant->span_x + places->reach_x * occupant->span_y;
    truths_t enters =
        t_and_less(t_overlap(places->x0, places->y0, places->x1, places->y1, occupant->around_leader),
                   r_abs(side_of_occupant(occupant, places->middle_x, places->middle_y)), corner);
    floats_t ends =
        side_of(places, occupant->dot_x, occupant->dot_y) * side_of(places, occupant->end_x, occupant->end_y);
    floats_t own_ends = side_of_occupant(occupant, places->dot_x, places->dot_y) *
                        side_of_occupant(occupant, places->end_x, places->end_y);
    return t_or(enters, t_less(r_max(ends, own_ends), r_splat(0)));
}

INLINE truths_t pass_dot(const place_search_t *search, const some_places_t *places,
                         const occupant_t *occupant) {
    floats_t dot_side = side_of(places, occupant->dot_x, occupant->dot_y);
    float x = occupant->dot_x - search->dot_x, y = occupant->dot_y - search->dot_y,
          touching = search->radius + occupant->radius;
    float radius = x * x + y * y > touching * touching ? occupant->radius : 0;
    floats_t ahead = places->leader_x * x + places->leader_y * y;
    truths_t beside = t_and_less(t_less(r_splat(0), ahead), ahead, places->square);
    return t_and_less(beside, dot_side * dot_side, places->square * (radius * radius));
}

INLINE truths_t read_as_one(const place_search_t *search, const some_places_t *places,
                            const occupant_t *occupant) {
    truths_t on_row = t_less(r_abs(places->foot - occupant->foot), r_splat(search->phrase_row));
    truths_t near = t_and_less(on_row, places->x0, r_splat(occupant->padded.x1 + search->phrase_gap));
    return t_and_less(near, r_splat(occupant->padded.x0 - search->phrase_gap), places->x1);
}

INLINE floats_t weight_of(const place_search_t *search, const occupant_t *occupant) {
    return r_max(r_splat(search->scale) * occupant->worth - r_splat(search->mind) * occupant->cost,
                 r_splat(search->least));
}

INLINE truths_t are_blocked(const some_places_t *places, const occupant_t *occupant) {
    truths_t blocked = t_or(t_overlap(places->x0, places->y0, places->x1, places->y1, occupant->padded),
                            leaders_enter(places, occupant));
    return occupant->has_leader ? t_or(blocked, meet_leader(places, occupant)) : blocked;
}

/* Energies only rise, so it stops when none is below the limit. Few places get as far as the costs. */
INLINE floats_t add_occupants(const place_search_t *search, const place_block_t *block, size_t first,
                              size_t count, floats_t energy, float limit) {
    const some_places_t places = load_places(search, block, first);
    for (size_t i = 0; i < count; i++) {
        const occupant_t *occupant = search->occupants + search->near[i];
        energy = r_add_where(energy, are_blocked(&places, occupant), weight_of(search, occupant));
        if (!t_any(t_less(energy, r_splat(limit)))) return energy;
    }
    floats_t costs = r_splat(0);
    for (size_t i = 0; i < count; i++) {
        const occupant_t *occupant = search->occupants + search->near[i];
        costs = r_add_where(costs, pass_dot(search, &places, occupant), r_splat(search->through_cost));
        costs = r_add_where(costs, read_as_one(search, &places, occupant), r_splat(search->phrase_cost));
    }
    return energy + costs * search->mind;
}

static uint32_t best_place(const place_search_t *given) {
    const place_search_t search = *given;
    uint32_t best = NO_PLACE, noise_at = search.noise_at;
    float limit = search.limit, x = search.dot_x + search.shift_x, y = search.dot_y + search.shift_y;
    for (uint32_t number = 0; number < search.block_count; number++) {
        const place_block_t *block = search.blocks + number;
        const float *noise = search.noise + (noise_at += BLOCK_PLACES) % PLACE_NOISE;
        float energies[BLOCK_PLACES];
        size_t occupants = SIZE_MAX;
        bool has_better = false;
        for (size_t first = 0; first < BLOCK_PLACES; first += FLOATS) {
            floats_t energy = r_load(block->cost + first) * search.mind + r_load(noise + first) * search.heat;
            if (t_any(t_less(energy, r_splat(limit)))) {
                hull_t hull = {block->hull.x0 + x, block->hull.y0 + y, block->hull.x1 + x,
                               block->hull.y1 + y};
                if (occupants == SIZE_MAX)
                    occupants = hulls_meeting(search.hulls, search.hull_blocks, &hull, search.near);
                energy = add_occupants(&search, block, first, occupants, energy, limit);
                has_better |= t_any(t_less(energy, r_splat(limit)));
            }
            r_store(energies + first, energy);
        }
        for (uint32_t i = 0; has_better && i < BLOCK_PLACES; i++) {
            best = energies[i] < limit ? number * BLOCK_PLACES + i : best;
            limit = energies[i] < limit ? energies[i] : limit;
        }
    }
    return best;
}
