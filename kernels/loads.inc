/* Load annealing, written once over two operations of the file that includes it: chunk_add(), which adds to
 * some slots of a chunk, and chunk_above(), which sets a bit for each slot whose gain plus noise passes a
 * threshold. */

INLINE void hide_label(const load_tile_t *tile, uint32_t slot) {
    int16_t *gain = tile->gain, load = tile->load[slot];
    const slot_set_t *end = tile->sets + tile->rivals[slot].end;
    for (const slot_set_t *set = tile->sets + tile->rivals[slot].first; set < end; set++)
        chunk_add(gain + (size_t)set->chunk * CHUNK, set->mask, load);
    tile->shown[slot / CHUNK] ^= 1U << slot % CHUNK;
    tile->point[tile->owner[slot]].shown = NO_SLOT;
}

INLINE void show_label(load_tile_t *tile, uint32_t slot) {
    if (tile->rivals[slot].first == NO_SLOT) tile->list_rivals(tile, slot);
    int16_t *gain = tile->gain, load = (int16_t)-tile->load[slot];
    uint32_t *shown = tile->shown, *in_the_way = tile->in_the_way;
    const slot_set_t *sets = tile->sets;
    size_t count = 0;
    for (uint32_t i = tile->rivals[slot].first, end = tile->rivals[slot].end; i < end; i++) {
        slot_set_t set = sets[i];
        chunk_add(gain + (size_t)set.chunk * CHUNK, set.mask, load);
        in_the_way[count] = i;
        count += (set.mask & shown[set.chunk]) != 0;
    }
    while (count) {
        slot_set_t set = sets[in_the_way[--count]];
        for (uint32_t hit = set.mask & shown[set.chunk]; hit; hit &= hit - 1)
            hide_label(tile, set.chunk * CHUNK + (uint32_t)__builtin_ctz(hit));
    }
    shown[slot / CHUNK] |= 1U << slot % CHUNK;
    tile->point[tile->owner[slot]].shown = slot;
}

static void loads_move(load_tile_t *tile, uint32_t point, uint32_t slot) {
    if (tile->point[point].shown != NO_SLOT) hide_label(tile, tile->point[point].shown);
    if (slot != NO_SLOT) show_label(tile, slot);
}

/* The first of the `better` slots with the greatest gain plus noise. */
INLINE uint32_t best_slot(const int16_t *gain, const int16_t *noise, uint64_t better) {
    int32_t best = INT32_MIN;
    for (; better; better &= better - 1) {
        int32_t i = __builtin_ctzll(better), key = (int16_t)(gain[i] + noise[i]) * 64 + (63 - i);
        best = key > best ? key : best;
    }
    return 63 - ((uint32_t)best & 63);
}

INLINE void visit_loads(load_tile_t *tile, uint32_t p, const load_sweep_t *sweep, uint64_t random) {
    load_point_t point = tile->point[p];
    bool shown = point.shown != NO_SLOT;
    uint32_t first = point.chunk * CHUNK, own = shown ? point.shown - first : 0;
    const int16_t *gain = tile->gain + first, *noise = sweep->noise + (random >> 52) % LOAD_NOISE;
    int16_t staying = (int16_t)(sweep->noise[(random >> 40) % LOAD_NOISE] + gain[own] * shown);
    uint64_t better = chunk_above(gain, noise, staying);
    if (point.usable >> CHUNK) better |= (uint64_t)chunk_above(gain + CHUNK, noise + CHUNK, staying) << CHUNK;
    bool skipped = shown & ((uint8_t)(random >> 32) >= sweep->slide_chance);
    better &= point.usable & ~((uint64_t)shown << own) & ((uint64_t)skipped - 1);
    if (better) loads_move(tile, p, first + best_slot(gain, noise, better));
}

static void loads_sweep(load_tile_t *tile, const load_sweep_t *given) {
    load_sweep_t sweep = *given;
    for (uint32_t done = 0; done < sweep.sweeps; done++) {
        for (uint32_t i = 0; i < sweep.count; i++) {
            sweep.seed = next_random(sweep.seed);
            visit_loads(tile, sweep.points[i], &sweep, sweep.seed);
        }
    }
}
