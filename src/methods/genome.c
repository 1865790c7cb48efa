#include "methods/genome.h"

#include "search/method.h"

static bool is_capital(const species_t *species, point_t point) {
    return problem_weight(species->problem, point) >= species->capital_weight;
}

void genome_copy(const species_t *species, genome_t *to, const genome_t *from) {
    uint32_t points = species->problem->graph.points;
    memcpy(to->genes, from->genes, points);
    memcpy(to->conflicts, from->conflicts, bitset_words(points) * sizeof *to->conflicts);
    to->fitness = from->fitness;
    to->capitals = from->capitals;
}

void genome_update(const species_t *species, genome_t *genome, point_t point) {
    bool conflict = genome->genes[point] == HIDDEN ||
                    problem_hits(species->problem, genome->genes, point, genome->genes[point]);
    int change = (int)bitset_has(genome->conflicts, point) - (int)conflict;
    genome->conflicts[point / 64] ^= (uint64_t)(change != 0) << point % 64;
    genome->fitness += change * problem_weight(species->problem, point);
    genome->capitals += (uint32_t)(change * is_capital(species, point));
}

void genome_evaluate(const species_t *species, genome_t *genome) {
    uint32_t points = species->problem->graph.points;
    memset(genome->conflicts, 0, bitset_words(points) * sizeof *genome->conflicts);
    genome->fitness = genome->capitals = 0;
    for (point_t p = 0; p < points; p++) {
        bitset_add(genome->conflicts, p);
        genome_update(species, genome, p);
    }
}

void genome_move(const species_t *species, genome_t *genome, point_t point, position_t to) {
    const graph_t *graph = &species->problem->graph;
    position_t from = genome->genes[point];
    if (to == from) return;
    genome->genes[point] = to;
    genome_update(species, genome, point);
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
        point_t rival = graph->other[link];
        if (graph_overlap(graph, link, from, genome->genes[rival]) !=
            graph_overlap(graph, link, to, genome->genes[rival]))
            genome_update(species, genome, rival);
    }
}

/* The slots that no label fills, or with `capitals_only` no capital's. */
static mask_t open_slots(const species_t *species, const genome_t *genome, point_t point,
                         bool capitals_only) {
    const graph_t *graph = &species->problem->graph;
    mask_t filled = 0;
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++)
        if (!capitals_only || is_capital(species, graph->other[link]))
            filled |=
                graph_column(graph, link, species->problem->usable[point], genome->genes[graph->other[link]]);
    return species->problem->usable[point] & ~filled;
}

static position_t pick_slot(const species_t *species, mask_t slots, rng_t *rng) {
    return species->problem->cost ? mask_first(slots) : position_draw(slots, HIDDEN, rng);
}

/* Returns whether there was a free slot. */
static bool take_free_slot(const species_t *species, genome_t *genome, point_t point, rng_t *rng) {
    mask_t slots = open_slots(species, genome, point, false);
    if (slots || species->problem->objective == OBJECTIVE_SELECT)
        genome_move(species, genome, point, slots ? pick_slot(species, slots, rng) : HIDDEN);
    return slots != 0;
}

/* Where a label cannot be deleted, it goes to any slot that no capital fills. */
static void push_aside(const species_t *species, genome_t *genome, point_t point, rng_t *rng) {
    if (take_free_slot(species, genome, point, rng) || genome->genes[point] == HIDDEN) return;
    mask_t slots = open_slots(species, genome, point, true);
    if (slots) genome_move(species, genome, point, pick_slot(species, slots, rng));
}

void genome_fill_slot(const species_t *species, genome_t *genome, point_t point, rng_t *rng) {
    if (take_free_slot(species, genome, point, rng) || !is_capital(species, point)) return;
    const graph_t *graph = &species->problem->graph;
    mask_t slots = open_slots(species, genome, point, true);
    if (!slots) return;
    genome_move(species, genome, point, pick_slot(species, slots, rng));
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++)
        if (graph_overlap(graph, link, genome->genes[point], genome->genes[graph->other[link]]))
            push_aside(species, genome, graph->other[link], rng);
}

void cross_with_mask(uint32_t points, const uint64_t *mask, const position_t *first, const position_t *second,
                     position_t *first_child, position_t *second_child) {
    for (point_t p = 0; p < points; p++) {
        position_t swap = (position_t)((first[p] ^ second[p]) * !bitset_has(mask, p));
        first_child[p] = first[p] ^ swap;
        second_child[p] = second[p] ^ swap;
    }
}

void cross_with_copying(uint32_t points, const uint64_t *first_good, const uint64_t *second_good,
                        const uint64_t *random, const position_t *first, const position_t *second,
                        position_t *first_child, position_t *second_child) {
    for (point_t p = 0; p < points; p++) {
        bool a = bitset_has(first_good, p), b = bitset_has(second_good, p), own = bitset_has(random, p);
        position_t difference = first[p] ^ second[p];
        first_child[p] = (position_t)(first[p] ^ difference * !(a | (!b & own)));
        second_child[p] = (position_t)(second[p] ^ difference * !(b | (!a & own)));
    }
}
