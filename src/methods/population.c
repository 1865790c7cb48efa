#include "methods/population.h"

#include <stdlib.h>

#include "base/order.h"
#include "base/threads.h"

void population_new_genome(population_t *population, genome_t *genome) {
    uint32_t points = population->species.problem->graph.points;
    genome->genes = POOL_ROOM(&population->search.pool, position_t, points);
    genome->conflicts = POOL_ROOM(&population->search.pool, uint64_t, bitset_words(points));
}

static void initialise(population_t *population, uint32_t number, bool fill_slots, point_t *order) {
    const job_t *job = population->search.job;
    const problem_t *problem = job->problem;
    genome_t *genome = population->genomes + number;
    rng_t rng = rng_stream(job->seed, UINT64_MAX - population->search.progress, number);
    const position_t *given = number < job->kin_count ? job->kin + (size_t)number * problem->graph.points
                              : number == 0           ? job->start
                                                      : NULL;
    for (point_t p = 0; p < problem->graph.points; p++) {
        genome->genes[p] = given ? given[p] : position_draw(problem->usable[p], HIDDEN, &rng);
        order[p] = p;
    }
    genome_evaluate(&population->species, genome);
    rng_shuffle(&rng, order, problem->graph.points);
    for (uint32_t i = 0; i < problem->graph.points; i++) {
        bool capital = problem_weight(problem, order[i]) >= population->species.capital_weight;
        if ((fill_slots && !given) || capital) genome_fill_slot(&population->species, genome, order[i], &rng);
    }
}

bool population_open(population_t *population, uint64_t size, bool fill_slots) {
    const job_t *job = population->search.job;
    pool_t *pool = &population->search.pool;
    uint32_t points = job->problem->graph.points;
    population->size = (uint32_t)(size + size % 2);
    if (!memory_check(((uint64_t)points * 9 / 4 + 512) * size, "the population", job->fault)) return false;
    population->genomes = POOL_ARRAY(pool, genome_t, population->size);
    population->order = POOL_ARRAY(pool, uint32_t, population->size);
    population->spare = POOL_ROOM(pool, uint32_t, population->size / 2);
    population->nurseries = POOL_ARRAY(pool, nursery_t, (size_t)job->threads);
    for (uint32_t i = 0; !pool->failed && i < population->size; i++)
        population_new_genome(population, population->genomes + i);
    for (nursery_t *nursery = population->nurseries;
         !pool->failed && nursery < population->nurseries + job->threads; nursery++) {
        size_t words = bitset_words(points);
        nursery->room = (mating_room_t){POOL_ROOM(pool, uint64_t, words), POOL_ROOM(pool, uint64_t, words),
                                        POOL_ROOM(pool, uint64_t, words), POOL_ROOM(pool, point_t, points)};
        population_new_genome(population, nursery->children);
        population_new_genome(population, nursery->children + 1);
    }
    if (pool->failed) return false;
    initialise(population, 0, fill_slots, population->nurseries->room.list);
#pragma omp parallel for num_threads(job->threads) schedule(dynamic)
    for (uint32_t i = 1; i < population->size; i++) {
        if (control_expired(&job->control))
            genome_copy(&population->species, population->genomes + i, population->genomes);
        else
            initialise(population, i, fill_slots, population->nurseries[thread_number()].room.list);
    }
    return true;
}

static void swap_genomes(genome_t *a, genome_t *b) {
    genome_t kept = *a;
    *a = *b;
    *b = kept;
}

static void keep_best_two(genome_t *parents[2], genome_t children[2]) {
    if (genome_compare(parents[0], parents[1]) < 0) swap_genomes(parents[0], parents[1]);
    if (genome_compare(children, children + 1) < 0) swap_genomes(children, children + 1);
    if (genome_compare(children, parents[1]) >= 0) swap_genomes(children, parents[1]);
    if (genome_compare(children + 1, parents[0]) >= 0) swap_genomes(children + 1, parents[0]);
}

void population_recombine(population_t *population, mating_fn *mate) {
    const job_t *job = population->search.job;
    uint64_t generation = ++population->search.progress;
    rng_t shuffler = rng_stream(job->seed, generation, UINT64_MAX);
    for (uint32_t i = 0; i < population->size; i++) population->order[i] = i;
    rng_shuffle(&shuffler, population->order, population->size);
#pragma omp parallel for num_threads(job->threads) schedule(dynamic)
    for (uint32_t pair = 0; pair < population->size / 2; pair++) {
        if (control_expired(&job->control)) continue;
        nursery_t *nursery = population->nurseries + thread_number();
        const uint32_t *couple = population->order + 2 * (size_t)pair;
        genome_t *parents[2] = {population->genomes + couple[0], population->genomes + couple[1]};
        rng_t rng = rng_stream(job->seed, generation, pair);
        mate(population, pair, parents, nursery, &rng);
        keep_best_two(parents, nursery->children);
    }
}

/* The fittest genome if `sign` is 1, the least fit if it is -1. */
static genome_t *extreme(const population_t *population, int sign) {
    genome_t *found = population->genomes;
    for (genome_t *genome = found; genome < population->genomes + population->size; genome++)
        if (sign * genome_compare(genome, found) > 0) found = genome;
    return found;
}

void population_report(population_t *population) {
    search_t *search = &population->search;
    const problem_t *problem = search->job->problem;
    const genome_t *fittest = extreme(population, 1);
    position_t *choice = population->nurseries->children->genes;
    memcpy(choice, fittest->genes, problem->graph.points);
    problem_repair(problem, choice);
    if (fittest->capitals > population->capitals)
        search->score.value = INT64_MIN; /* they outrank the score */
    population->capitals = fittest->capitals;
    search_offer(search, choice, problem_recount(problem, choice, search->job->threads).score);
}

bool population_has_converged(const population_t *population) {
    return genome_compare(extreme(population, 1), extreme(population, -1)) == 0;
}

bool population_absorb(search_t *search, const position_t *migrant) {
    population_t *population = (population_t *)search;
    const problem_t *problem = search->job->problem;
    rng_t rng = rng_stream(search->job->seed, search->progress, UINT64_MAX - ++population->arrivals);
    genome_t *child = population->nurseries->children;
    memcpy(child->genes, population->genomes[rng_below(&rng, population->size)].genes, problem->graph.points);
    problem_repair(problem, child->genes);
    if (!merge_choices(&search->merger, problem, child->genes, migrant)) return false;
    genome_evaluate(&population->species, child);
    swap_genomes(child, extreme(population, -1));
    return search_merge(search, migrant);
}

static bool is_fitter(const void *context, uint32_t first, uint32_t second) {
    const genome_t *genomes = context;
    return genome_compare(genomes + first, genomes + second) > 0;
}

const position_t *population_emigrant(search_t *search, uint32_t rank) {
    population_t *population = (population_t *)search;
    if (rank >= population->size) return NULL;
    for (uint32_t i = 0; i < population->size; i++) population->order[i] = i;
    order_numbers(population->order, population->size, population->spare, is_fitter, population->genomes);
    position_t *choice = population->nurseries->children[1].genes;
    memcpy(choice, population->genomes[population->order[rank]].genes, search->job->problem->graph.points);
    problem_repair(search->job->problem, choice);
    return choice;
}
