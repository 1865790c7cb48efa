/* The default proof, on the clique model.
 *
 * Struction closes what it can (shrink/shrinker.h), and the linear relaxation with cuts bounds every
 * component (cutting.h). Each pass then divides those still open into clusters, puts the relaxation's
 * multipliers on the rows between clusters, and solves each cluster as an integer program. That bound is
 * never weaker than the relaxation's. Clusters grow from pass to pass, until a component is one cluster and
 * is solved exactly. */
#include <omp.h>
#include <stdlib.h>

#include "exact/cutting.h"
#include "exact/shrink/shrinker.h"

enum {
    FIRST_CLUSTER = 2500,  /* entries of the program; doubles with each pass */
    CLUSTER_NODES = 8,     /* likewise */
    WHOLE_NODES = 40,      /* for a whole component; four times as many with each pass */
    NORMAL_WORK = 12000000 /* entries, times three for each pass */
};
#define NO_CLUSTER UINT32_MAX

typedef struct {
    uint32_t component, first, end; /* of its columns in `listed` */
    bool whole;                     /* it is all of its component */
} clique_cluster_t;

typedef struct {
    prover_t *prover;
    cutter_t cutter;
    mip_columns_t columns; /* of its program */
    uint32_t pass;
    uint32_t *link_weight; /* for METIS */
    uint32_t *cluster_of;  /* per point, or NO_CLUSTER */
    clique_cluster_t *cluster;
    uint32_t clusters;
    uint32_t *listed, *local; /* columns by cluster; per column, its number within its cluster */
    uint8_t *crossing;        /* per row: it has columns of several clusters */
    uint8_t *incumbent;       /* per column: its value in the best labeling */
    double *bound;            /* per cluster */
    uint8_t
        *found; /* per point: 0, or 2 + the position that its cluster's solution gives it (1 for hidden) */
    position_t *proposal;
    pool_t pool, row_pool;
} decomposition_t;

static size_t padded(size_t bytes) {
    return (bytes + 7) / 8 * 8;
}

static uint32_t cluster_of_column(const decomposition_t *d, uint32_t column) {
    return d->cluster_of[d->cutter.mip.column[column].point];
}

/* The cuts have changed the rows. */
static bool index_rows(decomposition_t *d) {
    pool_release(&d->row_pool);
    d->crossing = POOL_ROOM(&d->row_pool, uint8_t, d->cutter.mip.rows);
    return mip_transpose(&d->cutter.mip, &d->columns, &d->row_pool);
}

/* A border is as costly as the multipliers of the rows that it crosses. */
static void weigh_links(decomposition_t *d) {
    const mip_t *mip = &d->cutter.mip;
    const graph_t *graph = &d->prover->problem->graph;
    for (link_t link = 0; link < graph_links(graph); link++) d->link_weight[link] = 1;
    for (uint32_t r = mip->points; r < mip->rows; r++) {
        uint32_t weight = (uint32_t)fmin(30 * fabs((double)d->cutter.relaxation.state[r].multiplier), 100);
        for (uint32_t e = mip_row_start(mip, r) + 1; weight && e < mip->row[r].end; e++) {
            point_t p = mip->column[mip->entry[e - 1]].point, q = mip->column[mip->entry[e]].point;
            link_t link = graph_find_link(graph, p, q);
            if (link != NO_LINK && d->link_weight[link] < 150)
                d->link_weight[graph_find_link(graph, q, p)] = d->link_weight[link] += weight;
        }
    }
}

/* The entries of a component's rows, which CBC's time follows better than its points. */
static double entries_of(const decomposition_t *d, const component_t *component) {
    const mip_t *mip = &d->cutter.mip;
    const uint32_t *first = d->columns.first;
    double entries = 0;
    for (uint32_t e = mip_row_start(mip, component->first); e < mip->row[component->end - 1].end; e++)
        entries += first[mip->entry[e] + 1] - first[mip->entry[e]];
    return entries;
}

static uint32_t parts_for(const decomposition_t *d, const component_t *component) {
    double parts = entries_of(d, component) / (ldexp(FIRST_CLUSTER, (int)d->pass));
    return parts < 2.5 ? 1 : (uint32_t)fmin(parts, (component->end - component->first + 1) / 2.0);
}

static bool any_needs_model(const prover_t *prover) {
    for (uint32_t c = 0; c < prover->components; c++)
        if (component_needs_model(prover->component + c)) return true;
    return false;
}

/* A pass takes some three times as long as the one before, so the more is still open, the fewer normal effort
 * buys. */
static uint32_t normal_passes(const decomposition_t *d) {
    if (!d->columns.first || !any_needs_model(d->prover)) return 1;
    double entries = 1;
    for (const component_t *component = d->prover->component;
         component < d->prover->component + d->prover->components; component++)
        if (component_needs_model(component)) entries += entries_of(d, component);
    uint32_t passes = 1;
    for (; passes < 12 && (entries *= 3) < NORMAL_WORK;) passes++;
    return passes;
}

static bool divide(decomposition_t *d) {
    prover_t *prover = d->prover;
    const graph_t *graph = &prover->problem->graph;
    bool ok = true;
    weigh_links(d);
    memset(d->cluster_of, 0, padded(graph->points * sizeof *d->cluster_of));
    d->clusters = 0;
    for (uint32_t c = 0; c < prover->components; c++) {
        const component_t *component = prover->component + c;
        uint32_t parts = component_needs_model(component) ? parts_for(d, component) : 0,
                 *part = d->cluster_of + component->first;
        if (prover_owns(prover, c)) {
            ok = ok && (parts < 2 || solver_partition(prover->solvers, graph, component->first,
                                                      component->end, d->link_weight, parts, d->pass, part));
            for (uint32_t i = 0; i < component->end - component->first; i++)
                part[i] = parts ? part[i] + d->clusters : NO_CLUSTER;
        }
        for (uint32_t k = 0; k < parts; k++)
            d->cluster[d->clusters++] = (clique_cluster_t){c, 0, 0, parts == 1};
    }
    prover_gather(prover, d->cluster_of, graph->points * sizeof *d->cluster_of);
    return prover_agree(prover, ok);
}

static bool is_set(const prover_t *prover, const column_t *column) {
    const problem_t *problem = prover->problem;
    position_t position = prover->choice[column->point];
    if (column->position != HIDDEN && column->position != position) return false;
    if (column->kind == COLUMN_PAIR)
        return graph_overlap(&problem->graph, graph_find_link(&problem->graph, column->point, column->other),
                             position, prover->choice[column->other]);
    return column->kind == COLUMN_CHOSEN ||
           (column->kind == COLUMN_FREE) == !problem_hits(problem, prover->choice, column->point, position);
}

static void list_columns(decomposition_t *d) {
    const mip_t *mip = &d->cutter.mip;
    for (uint32_t c = 0; c < mip->columns; c++)
        if (cluster_of_column(d, c) != NO_CLUSTER) d->local[c] = d->cluster[cluster_of_column(d, c)].end++;
    for (uint32_t k = 1; k < d->clusters; k++)
        d->cluster[k].end += d->cluster[k].first = d->cluster[k - 1].end;
    for (uint32_t c = 0; c < mip->columns; c++) {
        if (cluster_of_column(d, c) == NO_CLUSTER) continue;
        d->listed[d->cluster[cluster_of_column(d, c)].first + d->local[c]] = c;
        d->incumbent[c] = is_set(d->prover, mip->column + c);
    }
    for (uint32_t r = 0, e = 0; r < mip->rows; r++) {
        d->crossing[r] = false;
        for (uint32_t first = e; e < mip->row[r].end; e++)
            d->crossing[r] |= cluster_of_column(d, mip->entry[e]) != cluster_of_column(d, mip->entry[first]);
    }
}

/* A row that crosses the border still holds for the columns within, once those outside do their most to
 * loosen it. It is added when the first of its columns within comes up. */
static void add_row_once(const decomposition_t *d, uint32_t number, uint32_t row, uint32_t column,
                         mip_t *part) {
    const mip_t *mip = &d->cutter.mip;
    int limit = mip->row[row].limit, most = 0;
    point_t point = mip->column[column].point;
    if (row >= d->cutter.relaxation.model_rows && d->cutter.relaxation.state[row].multiplier == 0) return;
    bool one_point = true;
    for (uint32_t e = mip_row_start(mip, row); e < mip->row[row].end; e++) {
        bool within = cluster_of_column(d, mip->entry[e]) == number;
        if (within && mip->entry[e] < column) return;
        if (within && mip->coefficient[e] > 0) most += mip->coefficient[e];
        if (!within && mip->coefficient[e] < 0) limit -= mip->coefficient[e];
        one_point &= !within || mip->column[mip->entry[e]].point == point;
    }
    if (d->crossing[row] && (most <= limit || one_point)) return;
    for (uint32_t e = mip_row_start(mip, row); e < mip->row[row].end; e++)
        if (cluster_of_column(d, mip->entry[e]) == number)
            mip_add_entry(part, d->local[mip->entry[e]], mip->coefficient[e]);
    mip_end_row(part, limit, mip->row[row].equal);
}

/* Returns what the best labeling is worth at these costs. */
static double build_cluster(const decomposition_t *d, uint32_t number, double unit, mip_t *part,
                            double *cost) {
    const mip_columns_t *columns = &d->columns;
    const clique_cluster_t *cluster = d->cluster + number;
    double worth = 0;
    for (uint32_t i = 0; i < cluster->end - cluster->first; i++) {
        uint32_t c = d->listed[cluster->first + i];
        cost[i] = (double)d->cutter.mip.column[c].cost;
        mip_add_column(part, d->cutter.mip.column[c]);
        for (uint32_t e = columns->first[c]; e < columns->first[c + 1]; e++) {
            if (d->crossing[columns->row[e]])
                cost[i] -=
                    columns->coefficient[e] * relaxation_multiplier(&d->cutter.relaxation, columns->row[e]);
            add_row_once(d, number, columns->row[e], c, part);
        }
        cost[i] /= unit;
        worth += d->incumbent[c] * cost[i];
    }
    return worth;
}

/* Until it is solved, a cluster is bounded by its points' shares of the relaxation, less the rows that cross.
 */
static void start_bounds(decomposition_t *d, double *constant) {
    const mip_t *mip = &d->cutter.mip;
    memset(d->bound, 0, d->clusters * sizeof *d->bound);
    memset(constant, 0, d->prover->components * sizeof *constant);
    for (point_t p = 0; p < mip->points; p++)
        if (d->cluster_of[p] != NO_CLUSTER) d->bound[d->cluster_of[p]] += d->cutter.share[p];
    for (uint32_t r = mip->points; r < mip->rows; r++) {
        if (!d->crossing[r]) continue;
        uint32_t number = cluster_of_column(d, mip->entry[mip_row_start(mip, r)]);
        double term = mip->row[r].limit * relaxation_multiplier(&d->cutter.relaxation, r);
        d->bound[number] -= term;
        constant[d->cluster[number].component] += term;
    }
    for (uint32_t k = 0; k < d->clusters; k++)
        if (!prover_owns(d->prover, k)) d->bound[k] = 0;
}

static bool solve_cluster(decomposition_t *d, uint32_t number) {
    const clique_cluster_t *cluster = d->cluster + number;
    const component_t *component = d->prover->component + cluster->component;
    uint32_t columns = cluster->end - cluster->first;
    if (!columns || control_expired(&d->prover->proof->job->control)) return true;
    pool_t pool = {0};
    mip_t part = {0};
    double *cost = POOL_ROOM(&pool, double, columns), step = (double)component->step;
    uint8_t *values = POOL_ROOM(&pool, uint8_t, columns);
    mip_outcome_t outcome = {INFINITY, false, false};
    /* A whole component can only gain a whole step. */
    double enough =
        pool.failed ? 0 : build_cluster(d, number, step, &part, cost) + (cluster->whole ? 0.95 : 0.01);
    uint32_t nodes = (uint32_t)fmin(
        cluster->whole ? ldexp(WHOLE_NODES, 2 * (int)d->pass) : ldexp(CLUSTER_NODES, (int)d->pass), 2e9);
    bool ok = !pool.failed && !part.failed;
    if (ok && d->bound[number] > enough * step)
        ok = solver_maximise(d->prover->solvers + omp_get_thread_num(), &part, cost, enough, nodes, values,
                             &outcome);
    d->bound[number] = fmin(d->bound[number], outcome.bound * step);
    for (uint32_t i = 0; outcome.found && i < columns; i++) {
        uint8_t *found = d->found + part.column[i].point;
        if (!*found) *found = 1;
        if (values[i] && column_takes_position(part.column + i))
            *found = (uint8_t)(2 + part.column[i].position);
    }
    mip_free(&part);
    pool_release(&pool);
    return ok;
}

static int compare_sizes(const void *a, const void *b, void *clusters) {
    const clique_cluster_t *first = (clique_cluster_t *)clusters + *(const uint32_t *)a,
                           *second = (clique_cluster_t *)clusters + *(const uint32_t *)b;
    uint32_t of_first = first->end - first->first, of_second = second->end - second->first;
    return of_first != of_second ? (of_first < of_second ? 1 : -1) : (first > second) - (first < second);
}

static bool run_pass(decomposition_t *d, double *total, uint32_t *order) {
    prover_t *prover = d->prover;
    uint32_t points = d->cutter.mip.points;
    if (!divide(d)) return false;
    list_columns(d);
    start_bounds(d, total);
    memset(d->found, 0, padded(points));
    for (uint32_t k = 0; k < d->clusters; k++) order[k] = k;
    qsort_r(order, d->clusters, sizeof *order, compare_sizes, d->cluster);
    bool ok = true;
#pragma omp parallel for num_threads(prover->proof->job->threads) schedule(dynamic) reduction(&& : ok)
    for (uint32_t i = 0; i < d->clusters; i++)
        ok = ok && (!prover_owns(prover, order[i]) || solve_cluster(d, order[i]));
    prover_gather(prover, d->bound, d->clusters * sizeof *d->bound);
    prover_gather(prover, d->found, points);
    for (point_t p = 0; p < points; p++)
        d->proposal[p] = d->found[p] ? (position_t)(d->found[p] - 2) : prover->choice[p];
    if (!prover_agree(prover, ok && prover_offer(prover, d->proposal))) return false;
    for (uint32_t k = 0; k < d->clusters; k++) total[d->cluster[k].component] += d->bound[k];
    for (uint32_t k = 0; k < d->clusters; k++)
        component_bound(prover->component + d->cluster[k].component, total[d->cluster[k].component]);
    return true;
}

static bool open_decomposition(decomposition_t *d) {
    const problem_t *problem = d->prover->problem;
    size_t points = problem->graph.points;
    if (!cutter_open(&d->cutter, d->prover) || !index_rows(d)) return false;
    d->link_weight = POOL_ROOM(&d->pool, uint32_t, graph_links(&problem->graph));
    d->cluster_of = POOL_ROOM(&d->pool, uint32_t, points + 1);
    d->cluster = POOL_ROOM(&d->pool, clique_cluster_t, points);
    d->listed = POOL_ROOM(&d->pool, uint32_t, d->cutter.mip.columns);
    d->local = POOL_ROOM(&d->pool, uint32_t, d->cutter.mip.columns);
    d->incumbent = POOL_ROOM(&d->pool, uint8_t, d->cutter.mip.columns);
    d->bound = POOL_ROOM(&d->pool, double, points);
    d->found = POOL_ROOM(&d->pool, uint8_t, padded(points));
    d->proposal = POOL_ROOM(&d->pool, position_t, points);
    return !d->pool.failed;
}

/* By the relaxation and its clusters. Many proofs end before they need a model. */
static bool bound_by_model(decomposition_t *d, double *total, uint32_t *order) {
    prover_t *prover = d->prover;
    if (!d->columns.first && !prover_agree(prover, open_decomposition(d))) return false;
    /* If any rank's control expired while it built the model, this ends them all before they could differ. */
    if (!prover_continues(prover, 0, 1)) return true;
    if (!cutter_run(&d->cutter) || !prover_agree(prover, index_rows(d))) return false;
    return !prover_continues(prover, d->pass, normal_passes(d)) || run_pass(d, total, order);
}

bool prove_by_cliques(prover_t *prover) {
    decomposition_t d = {.prover = prover};
    shrinker_t shrinker;
    double *total = POOL_ROOM(&d.pool, double, prover->components);
    uint32_t *order = POOL_ROOM(&d.pool, uint32_t, prover->problem->graph.points);
    bool ok = shrinker_open(&shrinker, prover) && prover_agree(prover, !d.pool.failed);
    for (; ok && prover_continues(prover, d.pass, normal_passes(&d)); d.pass++) {
        ok = prover_search(prover, d.pass) && shrinker_run(&shrinker, d.pass);
        if (ok && prover_continues(prover, 0, 1) && any_needs_model(prover))
            ok = bound_by_model(&d, total, order);
    }
    shrinker_free(&shrinker);
    cutter_free(&d.cutter);
    pool_release(&d.row_pool);
    pool_release(&d.pool);
    return ok;
}
