#include "parallel/regions.h"

#include <stdlib.h>

#include "search/blocks.h"

/* A cell this far from all open ones is in no region. Nearer ones give those room to move, also in other
 * ranks' territory: with only one, a border stays a seam that no rank can mend. */
enum { RETIRED = 4 };
enum { MAX_NEIGHBOURS = 64 }; /* of a cell; more would add nothing to the shape of a region */

#define LEAST_DOUBT 0.002F /* so that every cell has its turn in the end */

static uint32_t list_neighbours(const regions_t *regions, uint32_t cell, uint32_t *neighbours) {
    const graph_t *graph = &regions->reduced->problem.graph;
    const point_t *first_point = regions->reduced->first_point;
    uint32_t count = 0;
    for (link_t link = graph->first_link[first_point[cell]]; link < graph->first_link[first_point[cell + 1]];
         link++) {
        uint32_t other = regions->cell_of[graph->other[link]], i = 0;
        if (other == cell) continue;
        while (i < count && neighbours[i] != other) i++;
        if (i == count && count < MAX_NEIGHBOURS) neighbours[count++] = other;
    }
    return count;
}

bool regions_open(regions_t *regions, const reduced_problem_t *reduced, uint32_t territory,
                  uint32_t territories, int threads) {
    uint32_t cells = reduced->cells;
    *regions = (regions_t){.reduced = reduced};
    pool_t *pool = &regions->pool;
    regions->cell = POOL_ARRAY(pool, cell_t, cells);
    regions->cell_of = POOL_ROOM(pool, uint32_t, reduced->problem.graph.points);
    regions->first_neighbour = POOL_ARRAY(pool, uint32_t, cells + 1);
    regions->ranking = POOL_ARRAY(pool, uint64_t, cells);
    regions->first_cell = POOL_ARRAY(pool, uint32_t, cells + 1);
    regions->cells = POOL_ARRAY(pool, uint32_t, cells);
    if (pool->failed) return false;
#pragma omp parallel num_threads(threads)
    {
#pragma omp for schedule(static)
        for (uint32_t c = 0; c < cells; c++) {
            const graph_t *graph = &reduced->problem.graph;
            point_t first = reduced->first_point[c], end = reduced->first_point[c + 1];
            regions->cell[c].doubt = 1;
            regions->cell[c].size =
                (float)(sweep_work(graph, first, end) * graph->points / sweep_work(graph, 0, graph->points));
            for (point_t p = reduced->first_point[c]; p < reduced->first_point[c + 1]; p++)
                regions->cell_of[p] = c;
        }
#pragma omp for schedule(static)
        for (uint32_t c = 0; c < cells; c++) {
            uint32_t neighbours[MAX_NEIGHBOURS];
            regions->first_neighbour[c + 1] = list_neighbours(regions, c, neighbours);
        }
    }
    for (uint32_t c = 0; c < cells; c++) regions->first_neighbour[c + 1] += regions->first_neighbour[c];
    double whole = sweep_work(&reduced->problem.graph, 0, reduced->problem.graph.points);
    for (uint32_t c = 0; c < cells; c++) {
        double place = sweep_work(&reduced->problem.graph, 0, reduced->first_point[c]) * territories / whole;
        regions->first_seed += place < territory;
        regions->end_seed += place < territory + 1;
    }
    regions->neighbour = POOL_ARRAY(pool, uint32_t, regions->first_neighbour[cells]);
    if (pool->failed) return false;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t c = 0; c < cells; c++)
        list_neighbours(regions, c, regions->neighbour + regions->first_neighbour[c]);
    return true;
}

void regions_free(regions_t *regions) {
    pool_release(&regions->pool);
}

static uint32_t cell_points(const regions_t *regions, uint32_t cell) {
    return regions->reduced->first_point[cell + 1] - regions->reduced->first_point[cell];
}

static float promise(const cell_t *cell) {
    return cell->doubt / (cell->work + 1);
}

void regions_close(regions_t *regions, const closing_t *closing) {
    for (uint32_t c = 0, component = 0; c < regions->reduced->cells; c++) {
        while (closing->first[component + 1] <= regions->reduced->first_point[c]) component++;
        regions->cell[c].is_closed = closing->closure[component] == CLOSED;
    }
}

static void deepen_around(regions_t *regions, uint32_t cell) {
    uint8_t depth = (uint8_t)(regions->cell[cell].depth + 1);
    for (uint32_t n = regions->first_neighbour[cell]; n < regions->first_neighbour[cell + 1]; n++) {
        cell_t *other = regions->cell + regions->neighbour[n];
        if (other->depth > depth) other->depth = depth;
    }
}

double regions_retire(regions_t *regions, double least_work, double least_promise) {
    uint32_t cells = regions->reduced->cells;
    for (uint32_t c = 0; c < cells; c++) {
        cell_t *cell = regions->cell + c;
        bool is_own = c >= regions->first_seed && c < regions->end_seed;
        bool is_open =
            is_own && !cell->is_closed && (cell->work < least_work || promise(cell) >= least_promise);
        cell->depth = is_open ? 0 : RETIRED;
    }
    double size = 0;
    for (uint32_t depth = 0; depth < RETIRED; depth++) {
        for (uint32_t c = 0; c < cells; c++) {
            if (regions->cell[c].depth != depth) continue;
            size += regions->cell[c].size;
            deepen_around(regions, c);
        }
    }
    return size;
}

double regions_take_exposure(regions_t *regions) {
    double exposure = 0;
    for (cell_t *cell = regions->cell; cell < regions->cell + regions->reduced->cells; cell++) {
        exposure += cell->exposure;
        cell->exposure = 0;
    }
    return exposure;
}

static int compare_falling(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first < second) - (first > second);
}

/* A little chance in the ranking moves the seams from round to round. */
static uint32_t rank_open_cells(regions_t *regions, rng_t *rng) {
    uint32_t count = 0;
    for (uint32_t c = 0; c < regions->reduced->cells; c++) {
        regions->cell[c].region = NO_REGION;
        if (regions->cell[c].depth) continue;
        float key = promise(regions->cell + c) * (float)(1 + 0.25 * rng_unit(rng));
        uint32_t bits; /* those of a positive float rise with it */
        memcpy(&bits, &key, sizeof bits);
        regions->ranking[count++] = (uint64_t)bits << 32 | c;
    }
    qsort(regions->ranking, count, sizeof *regions->ranking, compare_falling);
    return count;
}

static void add_cell(regions_t *regions, uint32_t cell) {
    regions->cell[cell].region = regions->count;
    regions->cells[regions->first_cell[regions->count + 1]++] = cell;
    regions->covered += regions->cell[cell].size;
}

/* Adds cells to the open region, breadth first from the seed, until `covered` reaches `goal`. */
static void grow(regions_t *regions, uint32_t seed, double goal) {
    uint32_t *end = regions->first_cell + regions->count + 1, next = *end;
    for (add_cell(regions, seed); next < *end; next++) {
        uint32_t cell = regions->cells[next];
        for (uint32_t n = regions->first_neighbour[cell]; n < regions->first_neighbour[cell + 1]; n++) {
            uint32_t other = regions->neighbour[n];
            if (regions->covered >= goal) return;
            if (regions->cell[other].region == NO_REGION && regions->cell[other].depth < RETIRED)
                add_cell(regions, other);
        }
    }
}

void regions_plan(regions_t *regions, const round_t *round, rng_t *rng) {
    uint32_t cells = rank_open_cells(regions, rng), rank = 0;
    regions->count = 0;
    regions->covered = 0;
    while (rank < cells && regions->covered < round->points + 0.5) {
        uint32_t *first = regions->first_cell + regions->count;
        double before = regions->covered, size = round_region_size(round, round->points - before);
        first[1] = first[0];
        /* Small components and leftovers share a region, up to a size that is worth a task. */
        for (; rank < cells && regions->covered - before <= size / 3; rank++) {
            uint32_t seed = (uint32_t)regions->ranking[rank];
            if (regions->cell[seed].region == NO_REGION) grow(regions, seed, before + size);
        }
        points_sort(regions->cells + first[0], first[1] - first[0]);
        regions->count += first[1] > first[0];
    }
}

uint32_t regions_movable(const regions_t *regions, uint32_t region, point_t *points) {
    const reduced_problem_t *reduced = regions->reduced;
    const graph_t *graph = &reduced->problem.graph;
    uint32_t count = 0;
    for (uint32_t i = regions->first_cell[region]; i < regions->first_cell[region + 1]; i++) {
        uint32_t cell = regions->cells[i];
        for (point_t p = reduced->first_point[cell]; p < reduced->first_point[cell + 1]; p++) {
            bool movable = true;
            for (link_t link = graph->first_link[p]; region > 0 && link < graph->first_link[p + 1]; link++)
                movable &= regions->cell[regions->cell_of[graph->other[link]]].region >= region;
            points[count] = p;
            count += movable;
        }
    }
    return count;
}

void regions_note(regions_t *regions, const point_t *points, const float *doubts, uint32_t count,
                  uint32_t sweeps) {
    for (uint32_t i = 0; i < count;) {
        uint32_t c = regions->cell_of[points[i]], first = i;
        float sum = 0;
        for (; i < count && regions->cell_of[points[i]] == c; i++) sum += doubts[i];
        cell_t *cell = regions->cell + c;
        /* A cell on a seam had only some of its points moved, and those were held back by the rest. */
        float share = (float)(i - first) / (float)cell_points(regions, c);
        float doubt = (sum > 0 ? sum : 0) / (float)(i - first) + LEAST_DOUBT;
        cell->doubt = cell->work == 0 ? doubt : cell->doubt + share * (doubt - cell->doubt) / 2;
        if (cell->work > 0)
            cell->exposure =
                (float)(i - first) * cell->doubt * (float)portable_log(1 + (double)sweeps / cell->work);
        cell->work += (float)sweeps * share * share;
    }
}

bool regions_are_disjoint(const regions_t *regions) {
    for (uint32_t region = 0; region < regions->count; region++) {
        for (uint32_t i = regions->first_cell[region]; i < regions->first_cell[region + 1]; i++) {
            bool repeated = i > regions->first_cell[region] && regions->cells[i] <= regions->cells[i - 1];
            if (repeated || regions->cell[regions->cells[i]].region != region) return false;
        }
    }
    return true;
}

double regions_size(const regions_t *regions, uint32_t region) {
    double size = 0;
    for (uint32_t i = regions->first_cell[region]; i < regions->first_cell[region + 1]; i++)
        size += regions->cell[regions->cells[i]].size;
    return size;
}
