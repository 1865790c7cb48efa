#include "mosaic/mosaic.h"

#include <stdlib.h>

#include "geometry/mercator.h"
#include "split/bins.h"
#include "split/mail.h"

bool mosaic_of_whole(mosaic_t *mosaic, const zoom_points_t *points, zoom_rules_t rules,
                     const context_t *context) {
    *mosaic = (mosaic_t){.context = context, .rules = rules};
    mosaic->tiles = POOL_ARRAY(&mosaic->pool, web_tile_t, 1);
    if (!mosaic->tiles) return false;
    mosaic->count = 1;
    bool ok = zoom_index_build(&mosaic->tiles->index, points, rules, context->threads);
    mosaic->batches = filler_batches(mosaic->tiles->index.count);
    return ok;
}

typedef struct {
    const mosaic_t *mosaic;
    const zoom_points_t *points;
    bins_t bins; /* per own tile */
} tile_builder_t;

static uint32_t own_tile_of(const void *user, point_t point, uint32_t *tiles) {
    const tile_builder_t *builder = user;
    const mosaic_t *mosaic = builder->mosaic;
    const candidates_t *candidates = builder->points->candidates;
    if (!zoom_may_label(&mosaic->rules, candidates, point)) return 0;
    vertex_t place = zoom_place(builder->points, point);
    *tiles = partition_tile_at(mosaic->partition, place) / cluster_ranks(mosaic->cluster);
    return 1;
}

static bool build_tile(const mosaic_t *mosaic, web_tile_t *tile, const void *user, int threads) {
    const tile_builder_t *builder = user;
    uint32_t own = (uint32_t)(tile - mosaic->tiles);
    tile->number = cluster_rank(mosaic->cluster) + own * cluster_ranks(mosaic->cluster);
    zoom_tile_t extent = {.points = builder->bins.points + builder->bins.first[own],
                          .count = bins_count(&builder->bins, own),
                          .room = partition_rectangle(mosaic->partition, tile->number)};
    zoom_index_t *index = &tile->index;
    if (!zoom_index_build_tile(index, builder->points, mosaic->rules, &extent, threads)) return false;
    index->touched = POOL_ARRAY(&index->pool, uint8_t, index->count);
    tile->told_level = POOL_ROOM(&index->pool, level_t, index->count);
    tile->told_position = POOL_ROOM(&index->pool, position_t, index->count);
    if (index->pool.failed) return false;
    memset(tile->told_level, mosaic->rules.never, index->count);
    memset(tile->told_position, HIDDEN, index->count);
    return true;
}

bool mosaic_of_tiles(mosaic_t *mosaic, const zoom_points_t *points) {
    uint32_t ranks = cluster_ranks(mosaic->cluster);
    uint32_t count = (mosaic->partition->tiles + ranks - 1 - cluster_rank(mosaic->cluster)) / ranks;
    tile_builder_t builder = {.mosaic = mosaic, .points = points};
    binning_t binning = {own_tile_of, &builder, count};
    mosaic->number = points->number;
    mosaic->tiles = POOL_ARRAY(&mosaic->pool, web_tile_t, count);
    mosaic->count = mosaic->tiles ? count : 0;
    bool ok = mosaic->tiles &&
              bins_fill(&builder.bins, &binning, 0, points->candidates->points, mosaic->context->threads) &&
              mosaic_work(mosaic, build_tile, &builder);
    bins_free(&builder.bins);
    int64_t spots = 0;
    for (uint32_t i = 0; i < mosaic->count; i++) spots += mosaic->tiles[i].index.count;
    mosaic->batches =
        filler_batches((uint32_t)(cluster_total(mosaic->cluster, spots) / mosaic->partition->tiles));
    return cluster_agree(mosaic->cluster, ok, mosaic->context->fault);
}

void mosaic_free(mosaic_t *mosaic) {
    for (uint32_t i = 0; i < mosaic->count; i++) {
        web_tile_t *tile = mosaic->tiles + i;
        zoom_index_free(&tile->index);
        ghosts_free(&tile->ghosts);
        free(tile->news);
        pool_release(&tile->filler.pool);
    }
    pool_release(&mosaic->pool);
    *mosaic = (mosaic_t){0};
}

/* Too few tiles for the threads take turns, and each has them all. */
bool mosaic_work(const mosaic_t *mosaic, tile_work_fn *work, const void *user) {
    int threads = mosaic->context->threads;
    bool ok = true;
    if (threads == 1 || mosaic->count < (uint32_t)threads) {
        for (uint32_t i = 0; ok && i < mosaic->count; i++)
            ok = work(mosaic, mosaic->tiles + i, user, threads);
        return ok;
    }
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : ok)
    for (uint32_t i = 0; i < mosaic->count; i++) ok = ok && work(mosaic, mosaic->tiles + i, user, 1);
    return ok;
}

/* To the tiles that the label could meet, as it is or as it was. `near` has room for all tiles. */
static bool add_news(const mosaic_t *mosaic, web_tile_t *tile, uint32_t spot, uint32_t *near) {
    const zoom_index_t *index = &tile->index;
    const spot_t *own = index->spots + spot;
    level_t level = index->level[spot], told = tile->told_level[spot];
    if (level == told && own->position == tile->told_position[spot]) return true;
    tile->told_level[spot] = level;
    tile->told_position[spot] = own->position;
    box_t reach = zoom_reach(&mosaic->rules, own->site, level < told ? level : told);
    if (box_contains(index->room, reach)) return true;
    uint32_t count =
        partition_owners_near(mosaic->partition, mercator_unwrap(reach), mosaic->partition->tiles, near);
    if (!array_reserve(&tile->news, &tile->news_room, tile->news_count + count, sizeof *tile->news))
        return false;
    ghost_news_t news = {.spot = *own, .number = mosaic->number[own->point], .level = level};
    for (uint32_t i = 0; i < count; i++)
        if (near[i] != tile->number) tile->news[tile->news_count++] = (tile_news_t){near[i], news};
    return true;
}

static bool collect_news(const mosaic_t *mosaic, web_tile_t *tile) {
    uint8_t *touched = tile->index.touched, *end = touched + tile->index.count;
    uint32_t *near = malloc(mosaic->partition->tiles * sizeof *near);
    bool ok = near != NULL;
    for (uint8_t *at = touched; ok && (at = memchr(at, 1, (size_t)(end - at))); *at++ = 0)
        ok = add_news(mosaic, tile, (uint32_t)(at - touched), near);
    free(near);
    return ok;
}

typedef struct {
    tile_work_fn *work;
    const void *user;
} tile_round_t;

static bool take_turn(const mosaic_t *mosaic, web_tile_t *tile, const void *user, int threads) {
    const tile_round_t *round = user;
    return ghosts_plant(&tile->ghosts, &tile->index) && round->work(mosaic, tile, round->user, threads) &&
           collect_news(mosaic, tile);
}

static bool post_news(const mosaic_t *mosaic, mail_t *mail) {
    for (web_tile_t *tile = mosaic->tiles; tile < mosaic->tiles + mosaic->count; tile++) {
        for (size_t i = 0; i < tile->news_count; i++) {
            uint32_t rank = mosaic_owner(tile->news[i].tile, cluster_ranks(mosaic->cluster));
            tile_news_t *packet = mail_add(mail, rank, sizeof *packet);
            if (!packet) return false;
            *packet = tile->news[i];
        }
        tile->news_count = 0;
    }
    return true;
}

static bool hear_news(const mosaic_t *mosaic, const mail_t *mail) {
    for (packet_t packet = {0}; mail_next(mail, &packet);) {
        const tile_news_t *news = (const void *)packet.bytes;
        web_tile_t *tile = mosaic_tile(mosaic, news->tile);
        if (!ghosts_hear(&tile->ghosts, &tile->index, &news->news)) return false;
    }
    return true;
}

bool mosaic_round(const mosaic_t *mosaic, tile_work_fn *work, const void *user, bool *has_news) {
    *has_news = false;
    if (!mosaic->partition) return mosaic_work(mosaic, work, user);
    mail_t mail = {0};
    bool ok = mosaic_work(mosaic, take_turn, &(tile_round_t){work, user}) && post_news(mosaic, &mail);
    *has_news = cluster_total(mosaic->cluster, mail.size > 0 || !ok) > 0;
    if (*has_news) ok = mail_route(&mail, ok, mosaic->cluster, mosaic->context->fault);
    if (*has_news && ok)
        ok = cluster_agree(mosaic->cluster, hear_news(mosaic, &mail), mosaic->context->fault);
    mail_free(&mail);
    return ok;
}
