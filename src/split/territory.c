#include "split/territory.h"

#include "model/subproblem.h"
#include "split/route.h"
#include "split/tiles.h"

enum { UNCHANGED = HIDDEN - 1, LARGEST_ITEM = 8 };

void territory_open(territory_t *territory, cluster_t *cluster, uint32_t whole_points, uint32_t tiles) {
    uint32_t rank = cluster_rank(cluster), ranks = cluster_ranks(cluster);
    *territory = (territory_t){.cluster = cluster,
                               .whole_points = whole_points,
                               .tiles = tiles,
                               .first_tile = tiles_first_of(tiles, rank, ranks),
                               .end_tile = tiles_first_of(tiles, rank + 1, ranks)};
}

bool territory_hold(territory_t *territory, size_t points) {
    territory->id = POOL_ROOM(&territory->pool, uint32_t, points);
    territory->tile = POOL_ROOM(&territory->pool, uint32_t, points);
    territory->choice = POOL_ROOM(&territory->pool, position_t, points);
    if (!territory->pool.failed) memset(territory->choice, HIDDEN, points);
    return !territory->pool.failed;
}

void territory_free(territory_t *territory) {
    problem_free(&territory->problem);
    pool_release(&territory->pool);
}

point_t territory_find(const territory_t *territory, uint32_t id) {
    point_t low = 0, high = territory->problem.graph.points;
    while (high - low > 1) {
        point_t middle = low + (high - low) / 2;
        *(territory->id[middle] <= id ? &low : &high) = middle;
    }
    return low;
}

/* That a rank has a copy of a point. */
typedef struct {
    uint32_t owner, holder, id;
} loan_t;

static int compare_loans(const void *a, const void *b) {
    const loan_t *first = a, *second = b;
    if (first->owner != second->owner) return first->owner < second->owner ? -1 : 1;
    if (first->holder != second->holder) return first->holder < second->holder ? -1 : 1;
    return (first->id > second->id) - (first->id < second->id);
}

static bool list_border(territory_t *territory, border_t *border, records_t *records) {
    uint32_t rank = cluster_rank(territory->cluster), ranks = cluster_ranks(territory->cluster);
    records_sort(records, compare_loans);
    border->points = POOL_ROOM(&territory->pool, point_t, records->count);
    border->parcels = POOL_ROOM(&territory->pool, parcel_t, ranks);
    border->first = POOL_ARRAY(&territory->pool, size_t, (size_t)ranks + 1);
    char *bytes = POOL_ROOM(&territory->pool, char, records->count *LARGEST_ITEM);
    if (territory->pool.failed) return false;
    const loan_t *loans = (const void *)records->bytes;
    for (size_t i = 0; i < records->count; i++) {
        uint32_t other = loans[i].owner == rank ? loans[i].holder : loans[i].owner;
        if (!i || other != border->parcels[border->parcel_count - 1].rank)
            border->parcels[border->parcel_count++] = (parcel_t){other, bytes + i * LARGEST_ITEM, 0};
        border->first[border->parcel_count] = i + 1;
        border->points[i] = territory_find(territory, loans[i].id);
    }
    return true;
}

bool territory_link_borders(territory_t *territory, fault_t *fault) {
    cluster_t *cluster = territory->cluster;
    records_t loans = RECORDS_OF(loan_t);
    bool ok = true;
    for (point_t p = 0; ok && p < territory->problem.graph.points; p++) {
        if (territory_owns(territory, p)) continue;
        loan_t *loan = records_add(&loans);
        ok = loan != NULL;
        if (ok)
            *loan = (loan_t){tiles_owner(territory->tiles, territory->tile[p], cluster_ranks(cluster)),
                             cluster_rank(cluster), territory->id[p]};
    }
    if (ok) ok = list_border(territory, &territory->borrowed, &loans);
    ok = records_route(&loans, ok, cluster, fault);
    if (ok) ok = cluster_agree(cluster, list_border(territory, &territory->lent, &loans), fault);
    records_free(&loans);
    return ok;
}

/* Lists the territory's points and those within reach of them, in rising order. Returns how many. */
static uint32_t list_held(const territory_t *territory, const graph_t *graph, const uint32_t *tile,
                          uint8_t *ring, point_t *held) {
    uint32_t count = 0;
    for (point_t p = 0; p < graph->points; p++) ring[p] = territory_owns_tile(territory, tile[p]);
    for (uint8_t distance = 1; distance <= HALO_REACH; distance++)
        for (point_t p = 0; p < graph->points; p++)
            for (link_t link = graph->first_link[p]; ring[p] == distance && link < graph->first_link[p + 1];
                 link++)
                if (!ring[graph->other[link]]) ring[graph->other[link]] = (uint8_t)(distance + 1);
    for (point_t p = 0; p < graph->points; p++)
        if (ring[p]) held[count++] = p;
    return count;
}

static bool cut_out(territory_t *territory, const problem_t *whole, pool_t *scratch) {
    uint32_t points = whole->graph.points;
    uint32_t *tile = POOL_ROOM(scratch, uint32_t, points), *local = POOL_ARRAY(scratch, uint32_t, points);
    point_t *held = POOL_ROOM(scratch, point_t, points);
    position_t *hidden = POOL_ROOM(scratch, position_t, points);
    if (scratch->failed || !tiles_grow(whole, territory->tiles, tile)) return false;
    uint32_t count = list_held(territory, &whole->graph, tile, hidden, held);
    memset(hidden, HIDDEN, points);
    subproblem_t sub = {0};
    bool ok = subproblem_extract(&sub, whole, hidden, held, count, local);
    territory->problem = sub.problem;
    territory->problem.burden = NULL;
    if (!ok || !territory_hold(territory, count)) return false;
    for (point_t p = 0; p < count; p++) {
        territory->id[p] = held[p];
        territory->tile[p] = tile[held[p]];
    }
    return true;
}

bool territory_from_whole(territory_t *territory, const problem_t *whole, cluster_t *cluster,
                          fault_t *fault) {
    const graph_t *graph = &whole->graph;
    territory_open(territory, cluster, graph->points, tiles_count(graph->points, graph_links(graph)));
    pool_t scratch = {0};
    bool ok = cut_out(territory, whole, &scratch);
    pool_release(&scratch);
    return cluster_agree(cluster, ok, fault) && territory_link_borders(territory, fault);
}

static void size_parcels(const border_t *border, size_t size) {
    for (size_t n = 0; n < border->parcel_count; n++)
        border->parcels[n].size = (border->first[n + 1] - border->first[n]) * size;
}

static char *item_in(const border_t *border, size_t parcel, size_t i, size_t size) {
    return (char *)border->parcels[parcel].bytes + (i - border->first[parcel]) * size;
}

#define EACH_ON_BORDER(border, parcel, i)                                                                    \
    for (size_t parcel = 0; (parcel) < (border)->parcel_count; (parcel)++)                                   \
        for (size_t i = (border)->first[parcel]; (i) < (border)->first[(parcel) + 1]; (i)++)

static void trade(const territory_t *territory, const border_t *from, const border_t *to, size_t size) {
    size_parcels(from, size);
    size_parcels(to, size);
    if (territory->cluster)
        territory->cluster->trade(territory->cluster, from->parcels, from->parcel_count, to->parcels,
                                  to->parcel_count);
}

void territory_spread(const territory_t *territory, void *items, size_t size) {
    const border_t *lent = &territory->lent, *borrowed = &territory->borrowed;
    EACH_ON_BORDER(lent, n, i)
    memcpy(item_in(lent, n, i, size), (char *)items + lent->points[i] * size, size);
    trade(territory, lent, borrowed, size);
    EACH_ON_BORDER(borrowed, n, i)
    memcpy((char *)items + borrowed->points[i] * size, item_in(borrowed, n, i, size), size);
}

void territory_adopt(const territory_t *territory, position_t *next) {
    const border_t *lent = &territory->lent, *borrowed = &territory->borrowed;
    EACH_ON_BORDER(borrowed, n, i) {
        point_t p = borrowed->points[i];
        *(position_t *)item_in(borrowed, n, i, 1) = next[p] == territory->choice[p] ? UNCHANGED : next[p];
    }
    trade(territory, borrowed, lent, 1);
    EACH_ON_BORDER(lent, n, i) {
        position_t position = *(position_t *)item_in(lent, n, i, 1);
        if (position != UNCHANGED) next[lent->points[i]] = position;
    }
    territory_spread(territory, next, 1);
    memcpy(territory->choice, next, territory->problem.graph.points);
}

tally_t territory_recount(const territory_t *territory, int threads) {
    enum { VALUE, COST, PLACED, FREE, ENDS, SUMS };
    const problem_t *problem = &territory->problem;
    const position_t *choice = territory->choice;
    int64_t sums[SUMS] = {0};
#pragma omp parallel for num_threads(threads) schedule(static) reduction(+ : sums[:SUMS])
    for (point_t p = 0; p < problem->graph.points; p++) {
        if (choice[p] == HIDDEN || !territory_owns(territory, p)) continue;
        uint32_t hits = problem_hits(problem, choice, p, choice[p]);
        score_t score = problem_label_score(problem, p, choice[p], hits);
        sums[VALUE] += score.value;
        sums[COST] += score.cost;
        sums[PLACED]++;
        sums[FREE] += hits == 0;
        sums[ENDS] += hits;
    }
    cluster_sum(territory->cluster, sums, SUMS);
    return (tally_t){
        {sums[VALUE], sums[COST]}, (uint32_t)sums[PLACED], (uint32_t)sums[FREE], (uint64_t)sums[ENDS] / 2};
}

/* Each byte is 0 on all ranks but one, so a sum of words carries nothing. */
position_t *territory_gather(const territory_t *territory, const uint32_t *place, pool_t *pool,
                             fault_t *fault) {
    size_t words = territory->whole_points / sizeof(int64_t) + 1;
    int64_t *sums = POOL_ARRAY(pool, int64_t, words);
    if (!cluster_agree(territory->cluster, sums != NULL, fault)) return NULL;
    position_t *whole = (position_t *)sums;
    for (point_t p = 0; p < territory->problem.graph.points; p++)
        if (territory_owns(territory, p)) whole[place[p]] = territory->choice[p];
    cluster_sum(territory->cluster, sums, words);
    return whole;
}
