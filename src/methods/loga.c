/* The loGA of van Dijk, Thierens and de Berg (1998), as their section 4.7 sums it up. */
#include "base/elementary.h"
#include "methods/evolution.h"
#include "methods/population.h"

enum { POPULATION, GENERATIONS, BATCH, INIT, PARENTS, FOCUS, REPAIR, MASKS, CAPITAL };

typedef struct {
    population_t population;
    loga_options_t options;
    uint32_t *masks; /* per pair, so that it adapts in the same way on any number of threads */
} loga_t;

/* Table 1. It ends at 1,500 points; beyond, the constant size of section 5.1.4. */
static uint64_t paper_population(uint32_t points) {
    return points <= 500 || points > 1500 ? 150 : points <= 750 ? 300 : points <= 1000 ? 500 : 1000;
}

static bool open_loga(search_t *search) {
    loga_t *loga = (loga_t *)search;
    const job_t *job = search->job;
    const problem_t *problem = job->problem;
    const setting_value_t *parameter = job->parameter;
    /* The paper turns both on where there is more to do than to resolve conflicts. */
    bool demanding = problem->objective == OBJECTIVE_SELECT || problem->cost;
    loga->options = (loga_options_t){parameter[FOCUS].whole, parameter[REPAIR].whole,
                                     parameter[PARENTS].given ? parameter[PARENTS].whole : demanding,
                                     !parameter[MASKS].given};
    double capital =
        parameter[CAPITAL].given ? fmin(parameter[CAPITAL].real * problem->weight_scale, 0x1p62) : 0x1p62;
    loga->population.species = (species_t){problem, (int64_t)ceil(capital)};
    if (!population_open(&loga->population,
                         job_count(job, POPULATION, paper_population(problem->graph.points)),
                         parameter[INIT].given ? parameter[INIT].whole : demanding))
        return false;
    loga->masks = POOL_ARRAY(&search->pool, uint32_t, loga->population.size / 2);
    double points = problem->graph.points,
           groups = LN_2 * points * points / (points + graph_links(&problem->graph) + 1);
    for (uint32_t pair = 0; loga->masks && pair < loga->population.size / 2; pair++)
        loga->masks[pair] = parameter[MASKS].given ? (uint32_t)parameter[MASKS].whole : (uint32_t)groups + 1;
    return loga->masks != NULL;
}

static void mate(population_t *population, uint32_t pair, genome_t *parents[2], nursery_t *nursery,
                 rng_t *rng) {
    loga_t *loga = (loga_t *)population;
    loga_cross(&population->species, &loga->options, parents, nursery->children, loga->masks + pair,
               &nursery->room, rng);
}

static bool step(search_t *search) {
    population_t *population = (population_t *)search;
    const job_t *job = search->job;
    const setting_value_t *limit = job->parameter + GENERATIONS;
    for (uint64_t g = 0;
         g < job->parameter[BATCH].whole && !search->finished && !control_expired(&job->control); g++) {
        search->finished = limit->given && search->progress >= limit->whole;
        if (!search->finished) population_recombine(population, mate);
        search->finished |= population_has_converged(population);
    }
    population_report(population);
    return true;
}

static const setting_t parameters[] = {
    {"population", SETTING_WHOLE, "N", "", 2, 1e6, "genomes; by default 150 to 1000, by the paper's table 1",
     NULL},
    {"generations", SETTING_WHOLE, "N", "", 0, 1e15,
     "at most; by default it runs until the population has converged", NULL},
    {"batch", SETTING_WHOLE, "N", "5", 1, 1e9, "generations in a step, after which islands may migrate",
     NULL},
    {"init", SETTING_CHOICE, "random|slots", "", 0, 0,
     "the initialiser; by default slot-filling under select or with preferences", NULL},
    {"parents", SETTING_FLAG, "true|false", "", 0, 0,
     "optimise the parents at the sampled points; by default likewise", NULL},
    {"focus", SETTING_FLAG, "true|false", "true", 0, 0, "sample only rival groups that have a conflict",
     NULL},
    {"repair", SETTING_FLAG, "true|false", "true", 0, 0, "mend the border of a crossover by slot-filling",
     NULL},
    {"masks", SETTING_WHOLE, "N", "", 1, 1e9,
     "rival groups in a multi-mask; by default it adapts to cover half", NULL},
    {"capital", SETTING_REAL, "WEIGHT", "", 0, 1e300,
     "points of at least this weight are capitals, labelled before all others", NULL},
    {0}};

const method_t method_loga = {.name = "loga",
                              .help =
                                  "van Dijk, Thierens and de Berg's genetic algorithm with local optimisers",
                              .objectives = SERVES_FREE | SERVES_SELECT,
                              .parameters = parameters,
                              .size = sizeof(loga_t),
                              .restarts = true,
                              .open = open_loga,
                              .step = step,
                              .absorb = population_absorb,
                              .emigrant = population_emigrant};
