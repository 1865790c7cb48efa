/* The crossovers of the loGA and of Verner's GA (van Dijk, Thierens and de Berg, 1998, sections 4.5, 4.6
 * and 5.1.3). */
#pragma once

#include "methods/genome.h"

typedef struct {
    bool focus, repair, optimise_parents, adapt;
} loga_options_t;

/* One thread's working memory: three bitsets and a list, each with room for all points. */
typedef struct {
    uint64_t *mask, *region, *border;
    point_t *list;
} mating_room_t;

/* Makes two children. `masks` is how many rival groups go into the multi-mask; it adapts towards covering
 * half of the focused region. The parents may be improved in place. */
void loga_cross(const species_t *species, const loga_options_t *options, genome_t *parents[2],
                genome_t children[2], uint32_t *masks, const mating_room_t *room, rng_t *rng);

/* Verner's crossover. A gene is good if its label is free, and so are those of its `neighbours`: for each
 * point, `neighbour_count` entries, padded with the point itself. */
void copyga_cross(const species_t *species, const point_t *neighbours, uint32_t neighbour_count,
                  genome_t *parents[2], genome_t children[2], const mating_room_t *room, rng_t *rng);

/* Verner takes the nearest points. A conflict graph has no distances, so these are the rivals with most
 * conflicts. */
void copyga_find_neighbours(const graph_t *graph, point_t point, point_t *neighbours, uint32_t count);
