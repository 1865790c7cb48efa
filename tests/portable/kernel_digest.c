/* Prints a digest of what one set of kernels does on seeded maps. It needs no library, so it can be built for
 * another processor and run under emulation; every set on every processor must print the same. */
#include <stdio.h>
#include <stdlib.h>

#include "candidates/conflicts.h"
#include "scene/random.h"
#include "search/first_fit.h"
#include "search/loads.h"
#include "search/replicas.h"

enum { POINTS = 200 };

static void require(bool ok) {
    if (!ok) abort();
}

static uint64_t digest_of(const position_t *choice) {
    uint64_t digest = 0;
    for (point_t p = 0; p < POINTS; p++) digest = rng_mix(digest + choice[p]);
    return digest;
}

static void print_searches(problem_t *problem, const kernels_t *kernels) {
    static cooling_t cooling;
    cooling_prepare(&cooling, 0.25, 0.1, 1);
    recipe_t recipe = {.kernels = kernels,
                       .cooling = &cooling,
                       .control = &CONTROL_NONE,
                       .sweeps = 24,
                       .generations = 1,
                       .blocks = 4,
                       .threads = 1};
    position_t choice[POINTS];
    float doubt[POINTS];
    replicas_t replicas = {0};
    loads_t loads = {0};
    for (objective_t objective = OBJECTIVE_FREE; objective <= OBJECTIVE_OVERLAPS; objective++) {
        problem->objective = objective;
        require(first_fit(problem, choice));
        require(replicas_improve(&replicas, &recipe, problem, choice, doubt, &(rng_t){2}));
        printf("lanes %llx\n", (unsigned long long)digest_of(choice));
    }
    problem->objective = OBJECTIVE_SELECT;
    require(first_fit(problem, choice));
    require(loads_improve(&loads, &recipe, problem, choice, doubt, &(rng_t){3}));
    printf("loads %llx\n", (unsigned long long)digest_of(choice));
    replicas_free(&replicas);
    loads_free(&loads);
}

static void print_map(uint32_t positions, bool weighted, const kernels_t *kernels) {
    site_t sites[POINTS];
    int64_t weights[POINTS];
    mask_t usable[POINTS];
    sites_generate(sites, POINTS, 220, 160, 30, 7, positions);
    for (point_t p = 0; p < POINTS; p++) {
        weights[p] = 1 + 100000 / (1 + p);
        usable[p] = mask_below(positions);
    }
    candidates_t candidates = {.points = POINTS,
                               .sites = sites,
                               .positions.count = positions,
                               .symbol = 2,
                               .symbols_conflict = weighted};
    problem_t problem = {.usable = usable, .weight = weighted ? weights : NULL};
    context_t context = {.kernels = kernels, .threads = 1, .fault = &(fault_t){0}};
    require(conflicts_build(&problem.graph, &candidates, usable, ANY_LINKS, &context));
    printf("graph %llx\n", (unsigned long long)graph_fingerprint(&problem.graph, NULL, 1));
    print_searches(&problem, kernels);
    problem_free(&problem);
}

int main(int count, char **words) {
    const kernels_t *kernels = count == 2 ? kernels_find(words[1]) : NULL;
    if (!kernels) return EXIT_FAILURE;
    for (uint32_t positions = 4; positions <= 32; positions *= 2) {
        print_map(positions, false, kernels);
        print_map(positions, true, kernels);
    }
    return EXIT_SUCCESS;
}
