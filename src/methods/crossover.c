#include "methods/crossover.h"

#define EACH_BIT(point, words, expression)                                                                   \
    for (size_t w = 0; w < (words); w++)                                                                     \
        for (uint64_t bits = (expression), point = 0; bits && ((point) = w * 64 + mask_first(bits), true);   \
             bits &= bits - 1)

static void add_rival_group(const graph_t *graph, uint64_t *set, point_t point) {
    bitset_add(set, point);
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++)
        bitset_add(set, graph->other[link]);
}

/* Lists the points whose rival groups may be sampled: with focus, those groups that have a conflict in a
 * parent. */
static uint32_t list_centres(const graph_t *graph, bool focus, genome_t *parents[2],
                             const mating_room_t *room) {
    size_t words = bitset_words(graph->points);
    uint32_t count = 0;
    memset(room->region, 0, words * sizeof *room->region);
    for (point_t p = 0; !focus && p < graph->points; p++) bitset_add(room->region, p);
    EACH_BIT(p, focus ? words : 0, parents[0]->conflicts[w] | parents[1]->conflicts[w])
    add_rival_group(graph, room->region, (point_t)p);
    EACH_BIT(p, words, room->region[w]) room->list[count++] = (point_t)p;
    return count;
}

static void build_multi_mask(const species_t *species, const loga_options_t *options, genome_t *parents[2],
                             uint32_t *masks, const mating_room_t *room, rng_t *rng) {
    const graph_t *graph = &species->problem->graph;
    size_t words = bitset_words(graph->points);
    uint32_t centres = list_centres(graph, options->focus, parents, room), covered = 0;
    memset(room->mask, 0, words * sizeof *room->mask);
    for (uint32_t m = 0; centres && m < *masks; m++) {
        point_t centre = room->list[rng_below(rng, centres)];
        add_rival_group(graph, room->mask, centre);
        for (int i = 0; options->optimise_parents && i < 2; i++)
            if (species->problem->cost || bitset_has(parents[i]->conflicts, centre))
                genome_fill_slot(species, parents[i], centre, rng);
    }
    for (size_t w = 0; w < words; w++) covered += mask_count(room->mask[w] & room->region[w]);
    uint32_t change = options->adapt ? *masks / 16 + 1 : 0;
    *masks = 2 * covered < centres ? *masks + change : *masks > change ? *masks - change : 1;
}

/* Lists the points with a rival on the other side of the mask. */
static uint32_t list_border(const graph_t *graph, const mating_room_t *room) {
    size_t words = bitset_words(graph->points);
    uint32_t count = 0;
    memset(room->border, 0, words * sizeof *room->border);
    EACH_BIT(p, words, room->mask[w]) {
        uint64_t inner = 0;
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            point_t rival = graph->other[link];
            uint64_t outside = !bitset_has(room->mask, rival);
            room->border[rival / 64] |= outside << rival % 64;
            inner |= outside;
        }
        room->border[w] |= inner << p % 64;
    }
    EACH_BIT(p, words, room->border[w]) room->list[count++] = (point_t)p;
    return count;
}

/* Away from the border a label is as free as it was in its parent. */
static void inherit_conflicts(const species_t *species, const uint64_t *mask, const genome_t *inside,
                              const genome_t *outside, genome_t *child) {
    child->fitness = outside->fitness;
    child->capitals = outside->capitals;
    for (size_t w = 0; w < bitset_words(species->problem->graph.points); w++) {
        uint64_t changed = (inside->conflicts[w] ^ outside->conflicts[w]) & mask[w];
        child->conflicts[w] = outside->conflicts[w] ^ changed;
        for (; changed; changed &= changed - 1) {
            point_t p = (point_t)(w * 64 + mask_first(changed));
            int change = bitset_has(child->conflicts, p) ? -1 : 1;
            int64_t weight = problem_weight(species->problem, p);
            child->fitness += change * weight;
            child->capitals += (uint32_t)(change * (weight >= species->capital_weight));
        }
    }
}

void loga_cross(const species_t *species, const loga_options_t *options, genome_t *parents[2],
                genome_t children[2], uint32_t *masks, const mating_room_t *room, rng_t *rng) {
    const graph_t *graph = &species->problem->graph;
    build_multi_mask(species, options, parents, masks, room, rng);
    cross_with_mask(graph->points, room->mask, parents[0]->genes, parents[1]->genes, children[0].genes,
                    children[1].genes);
    uint32_t border = list_border(graph, room);
    rng_shuffle(rng, room->list, border);
    for (int i = 0; i < 2; i++) {
        inherit_conflicts(species, room->mask, parents[i], parents[1 - i], children + i);
        for (uint32_t b = 0; b < border; b++) genome_update(species, children + i, room->list[b]);
        for (uint32_t b = 0; options->repair && b < border; b++)
            if (bitset_has(children[i].conflicts, room->list[b]))
                genome_fill_slot(species, children + i, room->list[b], rng);
    }
}

void copyga_find_neighbours(const graph_t *graph, point_t point, point_t *neighbours, uint32_t count) {
    uint64_t last = UINT64_MAX; /* conflicts << 32 | link, of the one before */
    for (uint32_t n = 0; n < count; n++) {
        uint64_t best = 0;
        for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
            uint64_t key = link;
            for (position_t i = 0; i < graph_positions(graph, point); i++)
                key += (uint64_t)mask_count(graph_row(graph, link, i)) << 32;
            if (key < last && key > best) best = key;
        }
        neighbours[n] = best ? graph->other[(link_t)best] : point;
        last = best;
    }
}

static void mark_good(uint32_t points, const point_t *neighbours, uint32_t neighbour_count,
                      const genome_t *genome, uint64_t *good) {
    memset(good, 0, bitset_words(points) * sizeof *good);
    for (point_t p = 0; p < points; p++) {
        bool bad = bitset_has(genome->conflicts, p);
        for (size_t n = 0; n < neighbour_count; n++)
            bad |= bitset_has(genome->conflicts, neighbours[(size_t)p * neighbour_count + n]);
        good[p / 64] |= (uint64_t)!bad << p % 64;
    }
}

/* Only the rival groups of the genes that differ from the parent's need a new look. */
static void evaluate_child(const species_t *species, genome_t *child, const genome_t *parent,
                           uint64_t *stale) {
    const graph_t *graph = &species->problem->graph;
    size_t words = bitset_words(graph->points);
    memset(stale, 0, words * sizeof *stale);
    for (point_t p = 0; p < graph->points; p++)
        if (child->genes[p] != parent->genes[p]) add_rival_group(graph, stale, p);
    memcpy(child->conflicts, parent->conflicts, words * sizeof *child->conflicts);
    child->fitness = parent->fitness;
    child->capitals = parent->capitals;
    EACH_BIT(p, words, stale[w]) genome_update(species, child, (point_t)p);
}

void copyga_cross(const species_t *species, const point_t *neighbours, uint32_t neighbour_count,
                  genome_t *parents[2], genome_t children[2], const mating_room_t *room, rng_t *rng) {
    uint32_t points = species->problem->graph.points;
    mark_good(points, neighbours, neighbour_count, parents[0], room->region);
    mark_good(points, neighbours, neighbour_count, parents[1], room->border);
    for (size_t w = 0; w < bitset_words(points); w++) room->mask[w] = rng_next(rng);
    cross_with_copying(points, room->region, room->border, room->mask, parents[0]->genes, parents[1]->genes,
                       children[0].genes, children[1].genes);
    evaluate_child(species, children, parents[0], room->mask);
    evaluate_child(species, children + 1, parents[1], room->mask);
}
