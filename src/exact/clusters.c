#include "exact/clusters.h"

#include <stdlib.h>

#include "exact/copying.h"
#include "model/draft.h"

/* The conflicts of one cluster, as pairs of the reduced problem's candidates. */
typedef struct {
    candidate_t *pairs;
    size_t count; /* candidates, so twice the conflicts */
} conflicts_t;

static bool partition(clusters_t *clusters, prover_t *prover, uint32_t wanted) {
    const graph_t *graph = &prover->problem->graph;
    uint32_t *weight = POOL_ARRAY(&clusters->pool, uint32_t, graph_links(graph));
    clusters->cluster_of = POOL_ARRAY(&clusters->pool, uint32_t, (size_t)graph->points + 1);
    clusters->cluster = POOL_ARRAY(&clusters->pool, copy_cluster_t, graph->points);
    bool ok = !clusters->pool.failed;
    if (!prover_agree(prover, ok)) return false;
    /* Contracting a point's candidates leaves each link with the number of its conflicts. */
    for (point_t p = 0; p < graph->points; p++)
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
            weight[link] = graph_link_conflicts(graph, p, link);
    for (uint32_t c = 0; c < prover->components; c++) {
        const component_t *component = prover->component + c;
        uint32_t size = component->end - component->first, *part = clusters->cluster_of + component->first;
        uint32_t parts = (uint32_t)fmax(1, fmin(round((double)size * wanted / graph->points), size));
        if (prover_owns(prover, c)) {
            ok = ok && solver_partition(prover->solvers, graph, component->first, component->end, weight,
                                        parts, 0, part);
            for (uint32_t i = 0; i < size; i++) part[i] += clusters->count;
        }
        while (parts--) clusters->cluster[clusters->count++].component = c;
    }
    prover_gather(prover, clusters->cluster_of, graph->points * sizeof *clusters->cluster_of);
    return prover_agree(prover, ok);
}

/* Groups each cluster's conflicts, and after those of all clusters, its points as conflicts with themselves.
 */
static bool group_conflicts(clusters_t *clusters, const rivals_t *rivals, const graph_t *graph,
                            conflicts_t *conflicts, pool_t *scratch) {
    uint32_t entries = rivals->first[rivals->candidates], *home = POOL_ROOM(scratch, uint32_t, entries);
    candidate_t *pairs = POOL_ROOM(scratch, candidate_t, entries + 2 * (size_t)graph->points);
    if (scratch->failed || !copying_assign(rivals, clusters->cluster_of, clusters->count, home)) return false;
    for (uint32_t e = 0; e < entries; e++) conflicts[home[e]].count++;
    for (point_t p = 0; p < graph->points; p++) conflicts[clusters->cluster_of[p]].count += 2;
    for (uint32_t k = 0; k < clusters->count; k++) {
        size_t count = conflicts[k].count;
        conflicts[k] = (conflicts_t){pairs, 0};
        pairs += count;
    }
    for (point_t p = 0; p < graph->points; p++) {
        conflicts_t *own = conflicts + clusters->cluster_of[p];
        own->pairs[own->count] = own->pairs[own->count + 1] = graph->first_candidate[p];
        own->count += 2;
    }
    for (candidate_t c = 0; c < rivals->candidates; c++) {
        for (uint32_t e = rivals->first[c]; e < rivals->first[c + 1]; e++) {
            if (rivals->rival[e] < c) continue;
            conflicts[home[e]].pairs[conflicts[home[e]].count++] = c;
            conflicts[home[e]].pairs[conflicts[home[e]].count++] = rivals->rival[e];
        }
    }
    return true;
}

/* One cluster as a problem: its own points first, then those of which it has copies, usable only at the
 * copied positions. */
typedef struct {
    problem_t problem;
    point_t *origin;
    uint32_t *local; /* per point of the reduced problem; valid where `origin` agrees */
    uint32_t *counts;
    uint32_t points, own_points;
} cluster_problem_t;

static bool fill_piece(cluster_problem_t *piece, const prover_t *prover, const rivals_t *rivals,
                       conflicts_t *conflicts, const uint32_t *cluster_of, uint32_t number) {
    const problem_t *reduced = prover->problem;
    problem_t *problem = &piece->problem;
    piece->points = piece->own_points = 0;
    for (size_t i = 0; i < conflicts->count; i++) {
        point_t p = rivals->owner[conflicts->pairs[i]];
        if (piece->local[p] < piece->points && piece->origin[piece->local[p]] == p) continue;
        piece->counts[piece->points] = graph_positions(&reduced->graph, p);
        piece->origin[piece->local[p] = piece->points++] = p;
        piece->own_points += cluster_of[p] == number;
    }
    draft_t draft;
    if (!graph_open(&problem->graph, piece->points, piece->counts, 0, prover->proof->job->fault))
        return false;
    if (!draft_open(&draft, problem, reduced, piece->points, graph_candidates(&problem->graph))) return false;
    for (point_t i = 0; i < piece->points; i++) {
        draft_copy_point(&draft, i, problem->graph.first_candidate[i], reduced, piece->origin[i]);
        if (i >= piece->own_points) draft.usable[i] = 0;
    }
    for (size_t i = 0; i < conflicts->count; i++) {
        point_t p = rivals->owner[conflicts->pairs[i]], local = piece->local[p];
        uint32_t position = conflicts->pairs[i] - reduced->graph.first_candidate[p];
        if (local >= piece->own_points) draft.usable[local] |= mask_of(position);
        conflicts->pairs[i] = problem->graph.first_candidate[local] + position;
    }
    return graph_link_pairs(&problem->graph, conflicts->count / 2, conflicts->pairs,
                            prover->proof->job->fault);
}

static bool build_programs(clusters_t *clusters, prover_t *prover, formulation_t formulation,
                           const rivals_t *rivals, pool_t *scratch) {
    const graph_t *graph = &prover->problem->graph;
    conflicts_t *conflicts = POOL_ARRAY(scratch, conflicts_t, clusters->count);
    cluster_problem_t piece = {.origin = POOL_ARRAY(scratch, point_t, graph->points),
                               .local = POOL_ARRAY(scratch, uint32_t, graph->points),
                               .counts = POOL_ARRAY(scratch, uint32_t, graph->points)};
    bool ok = !scratch->failed && group_conflicts(clusters, rivals, graph, conflicts, scratch);
    for (uint32_t k = 0; ok && k < clusters->count; k++) {
        mip_t *mip = &clusters->cluster[k].mip;
        ok = fill_piece(&piece, prover, rivals, conflicts + k, clusters->cluster_of, k) &&
             formulate(mip, &piece.problem, formulation, piece.own_points, &prover->proof->job->control);
        problem_free(&piece.problem);
        for (uint32_t c = 0; c < mip->columns; c++) mip->column[c].point = piece.origin[mip->column[c].point];
        clusters->cluster[k].first_column = clusters->columns;
        ok = ok && !__builtin_add_overflow(clusters->columns, mip->columns, &clusters->columns);
    }
    return ok;
}

/* A point's columns in its own cluster come in a row: an x for each usable position, then its z. */
static bool tie_copies(clusters_t *clusters, const problem_t *reduced, pool_t *scratch) {
    uint32_t *first = POOL_ROOM(scratch, uint32_t, reduced->graph.points);
    for (uint32_t k = 0; first && k < clusters->count; k++) {
        const mip_t *mip = &clusters->cluster[k].mip;
        for (uint32_t c = mip->columns; c-- > 0;)
            if (clusters->cluster_of[mip->column[c].point] == k)
                first[mip->column[c].point] = clusters->cluster[k].first_column + c;
    }
    for (uint32_t k = 0; first && k < clusters->count; k++) {
        const copy_cluster_t *cluster = clusters->cluster + k;
        for (uint32_t c = 0; c < cluster->mip.columns; c++) {
            const column_t *column = cluster->mip.column + c;
            if (clusters->cluster_of[column->point] == k || column->kind == COLUMN_PAIR) continue;
            if (!array_reserve(&clusters->tie, &clusters->tie_room, clusters->ties + 1,
                               sizeof *clusters->tie))
                return false;
            uint32_t original = first[column->point] +
                                mask_count(reduced->usable[column->point] & mask_below(column->position));
            clusters->tie[clusters->ties++] =
                (tie_t){cluster->first_column + c, original, cluster->component};
        }
    }
    return first != NULL;
}

bool clusters_build(clusters_t *clusters, prover_t *prover, uint32_t wanted, formulation_t formulation) {
    pool_t scratch = {0};
    rivals_t rivals = {0};
    if (!partition(clusters, prover, wanted)) return false;
    bool ok =
        rivals_build(&rivals, &prover->problem->graph, prover->problem->usable, prover->proof->job->fault);
    if (ok) ok = build_programs(clusters, prover, formulation, &rivals, &scratch);
    if (ok) ok = tie_copies(clusters, prover->problem, &scratch);
    rivals_free(&rivals);
    pool_release(&scratch);
    return prover_agree(prover, ok);
}

void clusters_free(clusters_t *clusters) {
    for (uint32_t k = 0; k < clusters->count; k++) mip_free(&clusters->cluster[k].mip);
    free(clusters->tie);
    pool_release(&clusters->pool);
}
