/* Verner, Wainwright and Schoenefeld's GA with masking, as van Dijk, Thierens and de Berg (1998) rebuilt it
 * in their section 5.1.3. Its fitness is the weight of free labels: a conflict graph has no areas or
 * distances. */

#include "base/threads.h"
#include "methods/evolution.h"
#include "methods/population.h"

enum { POPULATION, GENERATIONS, SCHEME, NEIGHBOURS, CROSSOVER, MUTATION };
enum { ROULETTE, ELITIST };

typedef struct {
    population_t population;
    point_t *neighbours;
    genome_t *offspring;
    double *wheel; /* per genome: the sum of the shares up to it */
    double best_total;
    uint64_t last_gain;
} copyga_t;

/* Table 1, which ends at 1,500 points. */
static uint64_t paper_population(uint32_t points) {
    return points <= 100                    ? 200
           : points <= 250                  ? 250
           : points <= 750 || points > 1500 ? 400
           : points <= 1000                 ? 500
                                            : 1500;
}

static bool open_copyga(search_t *search) {
    copyga_t *ga = (copyga_t *)search;
    const job_t *job = search->job;
    const graph_t *graph = &job->problem->graph;
    size_t count = (size_t)job->parameter[NEIGHBOURS].whole;
    ga->population.species = (species_t){job->problem, INT64_MAX};
    ga->last_gain = search->progress;
    if (!population_open(&ga->population, job_count(job, POPULATION, paper_population(graph->points)), false))
        return false;
    ga->neighbours = POOL_ARRAY(&search->pool, point_t, count * graph->points);
    ga->offspring = POOL_ARRAY(&search->pool, genome_t, ga->population.size);
    ga->wheel = POOL_ARRAY(&search->pool, double, ga->population.size);
    for (uint32_t i = 0; !search->pool.failed && i < ga->population.size; i++)
        population_new_genome(&ga->population, ga->offspring + i);
    for (point_t p = 0; !search->pool.failed && p < graph->points; p++)
        copyga_find_neighbours(graph, p, ga->neighbours + p * count, (uint32_t)count);
    return !search->pool.failed;
}

static void cross(const copyga_t *ga, genome_t *parents[2], genome_t children[2], const nursery_t *nursery,
                  rng_t *rng) {
    copyga_cross(&ga->population.species, ga->neighbours,
                 (uint32_t)ga->population.search.job->parameter[NEIGHBOURS].whole, parents, children,
                 &nursery->room, rng);
}

static void mate(population_t *population, uint32_t pair, genome_t *parents[2], nursery_t *nursery,
                 rng_t *rng) {
    (void)pair;
    cross((copyga_t *)population, parents, nursery->children, nursery, rng);
}

static genome_t *spin_wheel(const copyga_t *ga, rng_t *rng) {
    double ball = rng_unit(rng) * ga->wheel[ga->population.size - 1];
    uint32_t low = 0;
    for (uint32_t count = ga->population.size; count > 1; count -= count / 2)
        low += ga->wheel[low + count / 2 - 1] <= ball ? count / 2 : 0;
    return ga->population.genomes + low;
}

static void breed(copyga_t *ga, genome_t children[2], rng_t *rng) {
    const species_t *species = &ga->population.species;
    const job_t *job = ga->population.search.job;
    genome_t *first = spin_wheel(ga, rng), *parents[2] = {first, spin_wheel(ga, rng)};
    bool crossed = rng_unit(rng) < job->parameter[CROSSOVER].real && !control_expired(&job->control);
    if (crossed) cross(ga, parents, children, ga->population.nurseries + thread_number(), rng);
    for (int i = 0; i < 2; i++) {
        if (!crossed) genome_copy(species, children + i, parents[i]);
        if (rng_unit(rng) >= job->parameter[MUTATION].real || !job->problem->graph.points) continue;
        point_t p = rng_below(rng, job->problem->graph.points);
        genome_move(species, children + i, p,
                    position_draw(job->problem->usable[p], children[i].genes[p], rng));
    }
}

/* A whole new generation, which the best of the old one joins. */
static void replace_generation(copyga_t *ga) {
    population_t *population = &ga->population;
    const job_t *job = population->search.job;
    uint64_t generation = ++population->search.progress;
    genome_t *old = population->genomes, *best = old;
    double mean = 0;
    for (uint32_t i = 0; i < population->size; i++) {
        mean += (double)old[i].fitness / population->size;
        if (old[i].fitness > best->fitness) best = old + i;
    }
    /* Fitness is scaled linearly, so that the best has 1.2 times the average's share of the wheel. */
    double slope = 0.2 / fmax((double)best->fitness - mean, 1e-3);
    for (uint32_t i = 0; i < population->size; i++)
        ga->wheel[i] = (i ? ga->wheel[i - 1] : 0) + fmax(1 + slope * ((double)old[i].fitness - mean), 0);
#pragma omp parallel for num_threads(job->threads) schedule(dynamic)
    for (uint32_t pair = 0; pair < population->size / 2; pair++) {
        rng_t rng = rng_stream(job->seed, generation, pair);
        breed(ga, ga->offspring + 2 * (size_t)pair, &rng);
    }
    genome_copy(&population->species, ga->offspring, best);
    population->genomes = ga->offspring;
    ga->offspring = old;
}

/* The paper's "flatline": it ends once the last tenth of its generations has not raised the average fitness.
 */
static bool step(search_t *search) {
    copyga_t *ga = (copyga_t *)search;
    population_t *population = &ga->population;
    const setting_value_t *parameter = search->job->parameter;
    if (parameter[SCHEME].whole == ELITIST)
        population_recombine(population, mate);
    else
        replace_generation(ga);
    double total = 0;
    for (uint32_t i = 0; i < population->size; i++) total += (double)population->genomes[i].fitness;
    if (total > ga->best_total) ga->last_gain = search->progress;
    ga->best_total = fmax(ga->best_total, total);
    search->finished = search->progress > parameter[GENERATIONS].whole &&
                       search->progress - ga->last_gain > search->progress / 10;
    population_report(population);
    return true;
}

static const setting_t parameters[] = {
    {"population", SETTING_WHOLE, "N", "", 2, 1e6, "genomes; by default 200 to 1500, by van Dijk's table 1",
     NULL},
    {"generations", SETTING_WHOLE, "N", "25", 0, 1e15, "before it may stop", NULL},
    {"scheme", SETTING_CHOICE, "roulette|elitist", "roulette", 0, 0,
     "Verner's generations, or elitist recombination without mutation", NULL},
    {"neighbours", SETTING_WHOLE, "N", "4", 0, 64,
     "closest rivals that must be free too for a gene to be good", NULL},
    {"crossover", SETTING_REAL, "P", "0.9", 0, 1, "chance that parents are crossed", NULL},
    {"mutation", SETTING_REAL, "P", "0.1", 0, 1, "chance that a child has one label moved at random", NULL},
    {0}};

const method_t method_copyga = {.name = "copyga",
                                .help = "Verner's genetic algorithm with masking crossover",
                                .objectives = SERVES_FREE,
                                .parameters = parameters,
                                .size = sizeof(copyga_t),
                                .restarts = true,
                                .open = open_copyga,
                                .step = step,
                                .absorb = population_absorb,
                                .emigrant = population_emigrant};
