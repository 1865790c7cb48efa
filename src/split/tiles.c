#include "split/tiles.h"

#include <math.h>

enum {
    SMALL_TILE = 2048,   /* points */
    LARGE_TILE = 16000,  /* a tile's search then still fits in the cache */
    TILE_LINKS = 200000, /* likewise */
    TILE_AREA = 4000,    /* in labels; with less, most of a tile would be seams */
    ENOUGH_TILES = 16,   /* tiles grow from small to large once there are so many */
    MOST_TILES = 1 << 30,
    MOST_LINKS = 80 /* of a point, about, in a thinned tile */
};
#define UNSEEN UINT32_MAX
#define WAITING (UINT32_MAX - 1)

/* Thinning keeps a number of points for each area, and so ever fewer of all. */
static double share_kept(double links, objective_t objective) {
    return objective == OBJECTIVE_SELECT && links > MOST_LINKS ? MOST_LINKS / links : 1;
}

double tiles_listed_links(double links, objective_t objective) {
    double kept = share_kept(links, objective);
    return links * kept * kept;
}

/* Fitted to timings of random maps. Reductions remove nearly all of a sparse map, and loads take over a
 * crowded one. */
double tiles_point_work(double links, objective_t objective) {
    double kept = share_kept(links, objective);
    links = fmin(links * kept, 1e6);
    if (objective == OBJECTIVE_SELECT && links > 45) return 2 + kept * (9 + links / 11);
    return 2 + 20 * links * links / (links * links + 150) + links / 8;
}

uint32_t tiles_count_for_levels(uint64_t points) {
    enum { GROWTH = 1 << 11, MOST_POINTS = 1 << 17, MOST_WEB_TILES = 1 << 24 };
    uint64_t tiles = 1;
    while (tiles < MOST_WEB_TILES && (points > tiles * tiles * GROWTH || points > tiles * MOST_POINTS))
        tiles *= 2;
    return (uint32_t)tiles;
}

uint32_t tiles_count(tiles_load_t load) {
    double points = (double)load.points;
    double wanted = fmax(points / LARGE_TILE, load.links / TILE_LINKS);
    wanted = fmax(wanted, fmin(points / SMALL_TILE, ENOUGH_TILES));
    wanted = fmin(wanted, fmin(load.area / TILE_AREA, MOST_TILES));
    uint32_t tiles = 1;
    while (tiles < wanted) tiles *= 2;
    return tiles;
}

typedef struct {
    const problem_t *problem;
    uint32_t *tile;
    point_t *ball;  /* the points of the tile that is growing */
    point_t *seeds; /* points beside finished tiles */
    uint32_t seed_count, next_seed, current;
    double work, share; /* dealt out so far, and for each tile */
    uint32_t tiles;
} tile_grower_t;

static double work_of(const problem_t *problem, point_t p) {
    return tiles_point_work(graph_degree(&problem->graph, p), problem->objective);
}

static void take(tile_grower_t *grower, point_t p, uint32_t *count) {
    grower->tile[p] = grower->current;
    grower->ball[(*count)++] = p;
    grower->work += work_of(grower->problem, p);
}

static bool is_full(const tile_grower_t *grower) {
    return grower->current + 1 < grower->tiles && grower->work >= grower->share * (grower->current + 1);
}

static void grow_from(tile_grower_t *grower, point_t seed) {
    const graph_t *graph = &grower->problem->graph;
    uint32_t count = 0;
    take(grower, seed, &count);
    for (uint32_t next = 0; next < count; next++) {
        point_t p = grower->ball[next];
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            point_t q = graph->other[link];
            if (grower->tile[q] < WAITING) continue;
            if (!is_full(grower)) {
                take(grower, q, &count);
            } else if (grower->tile[q] == UNSEEN) {
                grower->tile[q] = WAITING;
                grower->seeds[grower->seed_count++] = q;
            }
        }
    }
    grower->current += is_full(grower);
}

bool tiles_grow(const problem_t *problem, uint32_t tiles, uint32_t *tile) {
    uint32_t points = problem->graph.points;
    pool_t pool = {0};
    tile_grower_t grower = {.problem = problem,
                            .tile = tile,
                            .ball = POOL_ROOM(&pool, point_t, points),
                            .seeds = POOL_ROOM(&pool, point_t, points),
                            .tiles = tiles};
    bool ok = !pool.failed;
    memset(tile, 0xff, points * sizeof *tile);
    for (point_t p = 0; p < points; p++) grower.share += work_of(problem, p) / tiles;
    for (point_t p = 0; ok && p < points; p++) {
        if (tile[p] == UNSEEN) grow_from(&grower, p);
        for (; grower.next_seed < grower.seed_count; grower.next_seed++)
            if (tile[grower.seeds[grower.next_seed]] == WAITING)
                grow_from(&grower, grower.seeds[grower.next_seed]);
    }
    pool_release(&pool);
    return ok;
}
