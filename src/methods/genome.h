/* An individual of the genetic algorithms, and their operators (van Dijk, Thierens and de Berg, 1998). */
#pragma once

#include "base/bitset.h"
#include "base/rng.h"
#include "model/problem.h"

typedef struct {
    position_t *genes;
    uint64_t *conflicts; /* the conflict mask: a bit for each point whose label is overlapped or deleted */
    int64_t fitness;     /* weight of the free labels */
    uint32_t capitals;   /* free ones; they take precedence over fitness */
} genome_t;

/* What all genomes of a run share. */
typedef struct {
    const problem_t *problem;
    int64_t capital_weight; /* a point of at least this weight is a capital */
} species_t;

static inline int genome_compare(const genome_t *a, const genome_t *b) {
    if (a->capitals != b->capitals) return a->capitals > b->capitals ? 1 : -1;
    return (a->fitness > b->fitness) - (a->fitness < b->fitness);
}

void genome_copy(const species_t *species, genome_t *to, const genome_t *from);

/* Sets the conflict mask and the fitness from the genes; or one point's bit, and the fitness with it. */
void genome_evaluate(const species_t *species, genome_t *genome);
void genome_update(const species_t *species, genome_t *genome, point_t point);

/* Moves a label, and updates the mask of every label that this affects. */
void genome_move(const species_t *species, genome_t *genome, point_t point, position_t to);

/* Slot-filling (section 4.5.2): takes the most preferred free slot, or one at random without preferences.
 * With none free, the label stays, or is deleted under `select`; but a capital pushes other labels aside. */
void genome_fill_slot(const species_t *species, genome_t *genome, point_t point, rng_t *rng);

/* Figure 15: where the mask is set, each child has its own parent's gene; elsewhere the other's. */
void cross_with_mask(uint32_t points, const uint64_t *mask, const position_t *first, const position_t *second,
                     position_t *first_child, position_t *second_child);

/* Figure 31, Verner's crossover: a gene that is good in one parent alone goes to both children; where both
 * are good, each child keeps its parent's; where neither is, the random mask decides as in figure 15. */
void cross_with_copying(uint32_t points, const uint64_t *first_good, const uint64_t *second_good,
                        const uint64_t *random, const position_t *first, const position_t *second,
                        position_t *first_child, position_t *second_child);
