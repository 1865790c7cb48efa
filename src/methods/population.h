/* What the two genetic algorithms share: genomes, elitist recombination, and migration. */
#pragma once

#include "methods/crossover.h"
#include "search/method.h"

typedef struct {
    _Alignas(64) mating_room_t room;
    genome_t children[2];
} nursery_t;

typedef struct {
    search_t search; /* its progress counts generations */
    species_t species;
    uint32_t size; /* even */
    genome_t *genomes;
    uint32_t *order;
    uint32_t *spare;      /* for sorting the order */
    nursery_t *nurseries; /* per thread */
    uint32_t capitals;    /* free in the best labeling */
    uint64_t arrivals;    /* of migrants */
} population_t;

/* Mates two parents. `pair` numbers the mating within its generation. */
typedef void mating_fn(population_t *population, uint32_t pair, genome_t *parents[2], nursery_t *nursery,
                       rng_t *rng);

/* Takes a genome's arrays from the search's pool. */
void population_new_genome(population_t *population, genome_t *genome);

/* Random genomes, improved by slot-filling if that is asked for. The job's start is one of them. */
bool population_open(population_t *population, uint64_t size, bool fill_slots);

/* One generation of elitist recombination (section 4.1.1): parents pair off at random, and the best two of
 * each family stay, children winning ties. */
void population_recombine(population_t *population, mating_fn *mate);

/* Brings the search's best labeling up to date. */
void population_report(population_t *population);

/* Whether the average fitness equals the best. */
bool population_has_converged(const population_t *population);

/* A migrant is merged with a genome chosen at random, and the child replaces the least fit. */
bool population_absorb(search_t *search, const position_t *migrant);
const position_t *population_emigrant(search_t *search, uint32_t rank);
