/* The Lagrangean decomposition of Mauri, Ribeiro and Lorena (2010): subgradient steps on the multipliers that
 * tie copies to their originals. Components are independent, so each has its own step and bound, and stops by
 * itself. */
#include <omp.h>

#include "exact/clusters.h"
#include "methods/baselines.h"

/* Held and Karp's rule: the step's factor starts at 2, and halves when the bound has not fallen for PATIENCE
 * steps. */
enum { PATIENCE = 10, NORMAL_STEPS = 1000, NODES = 20000 };
#define LEAST_FACTOR 0.005

typedef struct {
    double factor, least, bound, norm; /* the least bound so far; this step's bound and squared subgradient */
    uint32_t idle;
} dual_t;

typedef struct {
    prover_t *prover;
    clusters_t clusters;
    dual_t *dual;     /* per component */
    double *cost;     /* per column, with the multipliers, in steps of its component */
    uint8_t *value;   /* per column: its cluster's last solution */
    double *bound;    /* per cluster */
    uint8_t *current; /* per cluster: its costs are those that it was last solved for */
    uint8_t *solved;  /* per cluster: `value` has a solution of it */
    position_t *proposal;
    pool_t pool;
} lagrangean_t;

static bool is_active(const lagrangean_t *l, uint32_t component) {
    return component_is_open(l->prover->component + component) && l->dual[component].factor >= LEAST_FACTOR;
}

static bool solve_cluster(lagrangean_t *l, uint32_t number) {
    const copy_cluster_t *cluster = l->clusters.cluster + number;
    const double *cost = l->cost + cluster->first_column;
    uint8_t *value = l->value + cluster->first_column;
    /* The last solution still fits, so only a better one is of interest. */
    double worth = 0, ceiling = 0, floor = 0;
    for (uint32_t c = 0; c < cluster->mip.columns; c++) {
        worth += value[c] * cost[c];
        ceiling += fmax(cost[c], 0);
        floor += fmin(cost[c], 0);
    }
    mip_outcome_t outcome = {0, false, true};
    if (cluster->mip.columns &&
        !solver_maximise(l->prover->solvers + omp_get_thread_num(), &cluster->mip, cost,
                         l->solved[number] ? worth + 1e-4 : floor - 1, NODES, value, &outcome))
        return false;
    l->bound[number] = fmin(outcome.bound, ceiling);
    l->solved[number] |= outcome.found;
    return true;
}

static bool solve_clusters(lagrangean_t *l) {
    prover_t *prover = l->prover;
    const clusters_t *clusters = &l->clusters;
    bool ok = true;
#pragma omp parallel for num_threads(prover->proof->job->threads) schedule(dynamic) reduction(&& : ok)
    for (uint32_t k = 0; k < clusters->count; k++) {
        const copy_cluster_t *cluster = clusters->cluster + k;
        if (!prover_owns(prover, k)) {
            l->bound[k] = 0;
            memset(l->value + cluster->first_column, 0, cluster->mip.columns);
        } else if (is_active(l, cluster->component) && !l->current[k]) {
            ok = ok && solve_cluster(l, k);
        }
        l->current[k] = true;
    }
    prover_gather(prover, l->bound, clusters->count * sizeof *l->bound);
    prover_gather(prover, l->value, clusters->columns);
    return ok;
}

/* Figure 6: the clusters' positions for their own points, then the best single move until none gains. */
static bool run_heuristic(lagrangean_t *l) {
    prover_t *prover = l->prover;
    memset(l->proposal, HIDDEN, prover->problem->graph.points);
    for (uint32_t k = 0; k < l->clusters.count; k++) {
        const copy_cluster_t *cluster = l->clusters.cluster + k;
        for (uint32_t c = 0; c < cluster->mip.columns; c++) {
            const column_t *column = cluster->mip.column + c;
            if (l->value[cluster->first_column + c] && column->kind == COLUMN_CHOSEN &&
                l->clusters.cluster_of[column->point] == k)
                l->proposal[column->point] = column->position;
        }
    }
    /* No control: all ranks must reach the same labeling. */
    job_t job = {.problem = prover->problem, .start = l->proposal, .threads = 1, .control = CONTROL_NONE};
    search_t *descent = search_open(&method_descent, &job);
    bool ok = descent != NULL;
    while (ok && !descent->finished) ok = method_descent.step(descent);
    ok = ok && prover_offer(prover, descent->best);
    search_close(&method_descent, descent);
    return ok;
}

static uint32_t cluster_with(const clusters_t *clusters, uint32_t column) {
    uint32_t low = 0;
    for (uint32_t count = clusters->count; count > 1; count -= count / 2)
        low += clusters->cluster[low + count / 2].first_column <= column ? count / 2 : 0;
    return low;
}

/* Returns whether any component goes on. */
static bool update_bounds(lagrangean_t *l) {
    const clusters_t *clusters = &l->clusters;
    bool any = false;
    for (uint32_t c = 0; c < l->prover->components; c++) l->dual[c].bound = l->dual[c].norm = 0;
    for (uint32_t k = 0; k < clusters->count; k++)
        l->dual[clusters->cluster[k].component].bound += l->bound[k];
    for (const tie_t *tie = clusters->tie; tie < clusters->tie + clusters->ties; tie++)
        l->dual[tie->component].norm += l->value[tie->copy] != l->value[tie->original];
    for (uint32_t c = 0; c < l->prover->components; c++) {
        dual_t *dual = l->dual + c;
        if (!is_active(l, c)) continue;
        component_bound(l->prover->component + c, dual->bound * (double)l->prover->component[c].step);
        dual->idle = dual->bound < dual->least - 1e-3 ? 0 : dual->idle + 1;
        dual->least = fmin(dual->least, dual->bound);
        if (dual->idle % PATIENCE == PATIENCE - 1) dual->factor /= 2;
        if (dual->norm == 0) dual->factor = 0;
        any |= is_active(l, c);
    }
    return any;
}

/* A multiplier adds to a copy's cost what it takes from the original's, so no solution in which they agree
 * changes its value. */
static void step_multipliers(lagrangean_t *l) {
    for (const tie_t *tie = l->clusters.tie; tie < l->clusters.tie + l->clusters.ties; tie++) {
        const dual_t *dual = l->dual + tie->component;
        const component_t *component = l->prover->component + tie->component;
        int slope = l->value[tie->copy] - l->value[tie->original];
        if (!slope || !is_active(l, tie->component)) continue;
        double gap = fmin(dual->bound, 2 * dual->least - (double)component->value / (double)component->step) -
                     (double)component->value / (double)component->step;
        double change =
            ldexp(round(ldexp(slope * dual->factor * gap / dual->norm, 20)), -20); /* adds without rounding */
        l->cost[tie->copy] -= change;
        l->cost[tie->original] += change;
        l->current[cluster_with(&l->clusters, tie->copy)] =
            l->current[cluster_with(&l->clusters, tie->original)] = false;
    }
}

static bool open_lagrangean(lagrangean_t *l) {
    const clusters_t *clusters = &l->clusters;
    l->dual = POOL_ARRAY(&l->pool, dual_t, l->prover->components);
    l->cost = POOL_ARRAY(&l->pool, double, clusters->columns);
    l->value = POOL_ARRAY(&l->pool, uint8_t, (size_t)clusters->columns + 8);
    l->bound = POOL_ARRAY(&l->pool, double, clusters->count);
    l->current = POOL_ARRAY(&l->pool, uint8_t, clusters->count);
    l->solved = POOL_ARRAY(&l->pool, uint8_t, clusters->count);
    l->proposal = POOL_ARRAY(&l->pool, position_t, l->prover->problem->graph.points);
    if (l->pool.failed) return false;
    for (uint32_t c = 0; c < l->prover->components; c++)
        l->dual[c] = (dual_t){.factor = 2, .least = INFINITY};
    for (const copy_cluster_t *cluster = clusters->cluster; cluster < clusters->cluster + clusters->count;
         cluster++)
        for (uint32_t c = 0; c < cluster->mip.columns; c++)
            l->cost[cluster->first_column + c] =
                (double)cluster->mip.column[c].cost / (double)l->prover->component[cluster->component].step;
    return true;
}

/* The paper's tables have 2 clusters up to 500 points, 10 at 750, and about 25 at 1,000. */
static uint32_t paper_clusters(uint32_t points) {
    return points <= 500 ? 2 : points <= 750 ? 10 : points / 40;
}

bool prove_by_lagrangean(prover_t *prover) {
    const setting_value_t *parameter = prover->proof->parameter;
    lagrangean_t l = {.prover = prover};
    uint32_t wanted = parameter[PROOF_CLUSTERS].given ? (uint32_t)parameter[PROOF_CLUSTERS].whole
                                                      : paper_clusters(prover->reduced.whole_points);
    formulation_t formulation = parameter[PROOF_MODEL].whole ? FORMULATION_BASIC : FORMULATION_STRENGTHENED;
    if (!formulation_check(prover->problem, formulation, prover->proof->job->fault)) return false;
    bool ok =
        clusters_build(&l.clusters, prover, wanted, formulation) && prover_agree(prover, open_lagrangean(&l));
    for (uint32_t step = 0, active = true; ok && prover_continues(prover, step, NORMAL_STEPS) && active;
         step++) {
        ok = prover_agree(prover, solve_clusters(&l) && run_heuristic(&l));
        active = ok && update_bounds(&l);
        if (active) step_multipliers(&l);
    }
    clusters_free(&l.clusters);
    pool_release(&l.pool);
    return ok;
}
