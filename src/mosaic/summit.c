#include "mosaic/summit.h"

#include <stdlib.h>

#include "split/mail.h"

enum {
    LABELS_OF_TILE = 256, /* on average; with so many, few reach across it */
    MOST_WANTED = 1 << 16,
    OVERSHOOT = 8 /* a level has up to four times the labels of the one before it */
};

/* A label on its way to the summit and back. */
typedef struct {
    ghost_news_t news;
    float symbol_size;
    uint32_t tile, spot;
} climber_t;

static int64_t count_wanted(const mosaic_t *mosaic) {
    int64_t wanted = (int64_t)mosaic->partition->tiles * LABELS_OF_TILE;
    return wanted < MOST_WANTED ? wanted : MOST_WANTED;
}

/* Those that are shown at this level. */
static int64_t count_shown(const mosaic_t *mosaic, level_t level) {
    int64_t shown = 0;
    for (const web_tile_t *tile = mosaic->tiles; tile < mosaic->tiles + mosaic->count; tile++)
        for (uint32_t s = 0; s < tile->index.count; s++) shown += tile->index.level[s] <= level;
    return cluster_total(mosaic->cluster, shown);
}

bool summit_is_reached(const mosaic_t *mosaic, level_t level) {
    return level + 1 == mosaic->rules.never || count_shown(mosaic, level) >= count_wanted(mosaic);
}

static bool send_up(const mosaic_t *mosaic, mail_t *mail) {
    for (const web_tile_t *tile = mosaic->tiles; tile < mosaic->tiles + mosaic->count; tile++) {
        const zoom_index_t *index = &tile->index;
        for (uint32_t s = 0; s < index->count; s++) {
            if (index->level[s] == mosaic->rules.never) continue;
            climber_t *climber = mail_add(mail, 0, sizeof *climber);
            if (!climber) return false;
            point_t point = index->spots[s].point;
            *climber = (climber_t){
                .news = {.spot = index->spots[s], .number = mosaic->number[point], .level = index->level[s]},
                .symbol_size = (float)candidates_symbol(index->candidates, point),
                .tile = tile->number,
                .spot = s};
        }
    }
    return true;
}

typedef struct {
    climber_t *climbers; /* in the order of the input; these are its points */
    candidates_t candidates;
    zoom_points_t points;
    mosaic_t whole;
    pool_t pool;
} summit_t;

static int compare_numbers(const void *a, const void *b) {
    uint64_t first = ((const climber_t *)a)->news.number, second = ((const climber_t *)b)->news.number;
    return (first > second) - (first < second);
}

static bool receive(summit_t *summit, const mosaic_t *mosaic, const mail_t *mail) {
    summit->candidates = *mosaic->tiles->index.candidates;
    summit->climbers = POOL_ROOM(&summit->pool, climber_t, mail->size / sizeof(climber_t));
    if (!summit->climbers) return false;
    uint32_t count = 0;
    for (packet_t packet = {0}; mail_next(mail, &packet);)
        memcpy(summit->climbers + count++, packet.bytes, sizeof(climber_t));
    qsort(summit->climbers, count, sizeof(climber_t), compare_numbers);
    summit->candidates.points = count;
    return true;
}

static bool list_points(summit_t *summit) {
    uint32_t count = summit->candidates.points;
    site_t *sites = POOL_ROOM(&summit->pool, site_t, count);
    mask_t *usable = POOL_ROOM(&summit->pool, mask_t, count);
    float *symbols = POOL_ROOM(&summit->pool, float, count);
    int64_t *weight = POOL_ROOM(&summit->pool, int64_t, count);
    double *priority = POOL_ROOM(&summit->pool, double, count);
    bool *required = POOL_ROOM(&summit->pool, bool, count);
    if (summit->pool.failed) return false;
    for (point_t p = 0; p < count; p++) {
        const spot_t *spot = &summit->climbers[p].news.spot;
        sites[p] = spot->site;
        usable[p] = spot->usable;
        symbols[p] = summit->climbers[p].symbol_size;
        weight[p] = spot->weight;
        priority[p] = spot->priority;
        required[p] = spot->required;
    }
    summit->candidates.sites = sites;
    summit->candidates.usable = usable;
    if (summit->candidates.symbols) summit->candidates.symbols = symbols;
    summit->points = (zoom_points_t){
        .candidates = &summit->candidates, .weight = weight, .priority = priority, .required = required};
    return true;
}

static bool build(summit_t *summit, const mosaic_t *mosaic) {
    if (!mosaic_of_whole(&summit->whole, &summit->points, mosaic->rules, mosaic->context)) return false;
    zoom_index_t *index = &summit->whole.tiles->index;
    for (uint32_t s = 0; s < index->count; s++) {
        const ghost_news_t *news = &summit->climbers[index->spots[s].point].news;
        zoom_index_put(index, (zoom_label_t){s, news->level, news->spot.position}, 0);
    }
    tree_refresh(&index->tree, 1);
    return true;
}

typedef struct {
    uint32_t tile;
    zoom_label_t label;
} tile_label_t;

static bool send_down(const summit_t *summit, uint32_t ranks, mail_t *mail) {
    const zoom_index_t *index = &summit->whole.tiles->index;
    for (uint32_t s = 0; s < index->count; s++) {
        const climber_t *climber = summit->climbers + index->spots[s].point;
        tile_label_t *packet = mail_add(mail, mosaic_owner(climber->tile, ranks), sizeof *packet);
        if (!packet) return false;
        *packet = (tile_label_t){climber->tile, {climber->spot, index->level[s], index->spots[s].position}};
    }
    return true;
}

/* Replaces the climbers in the mail by their new labels. */
static bool search_on_root(const mosaic_t *mosaic, mail_t *mail, summit_search_fn *search, const void *user) {
    summit_t summit = {0};
    bool ok = receive(&summit, mosaic, mail) && list_points(&summit) && build(&summit, mosaic);
    mail->size = 0;
    if (ok) ok = search(&summit.whole, user) && send_down(&summit, cluster_ranks(mosaic->cluster), mail);
    mosaic_free(&summit.whole);
    pool_release(&summit.pool);
    return ok;
}

static void take_labels(const mosaic_t *mosaic, const mail_t *mail) {
    for (packet_t packet = {0}; mail_next(mail, &packet);) {
        const tile_label_t *each = (const void *)packet.bytes;
        zoom_index_t *index = &mosaic_tile(mosaic, each->tile)->index;
        zoom_index_put(index, each->label, index->tree.root.tier + 1);
    }
}

static bool rest(const mosaic_t *mosaic, web_tile_t *tile, const void *user, int threads) {
    (void)mosaic, (void)tile, (void)user, (void)threads;
    return true;
}

bool summit_improve(const mosaic_t *mosaic, summit_search_fn *search, const void *user) {
    cluster_t *cluster = mosaic->cluster;
    fault_t *fault = mosaic->context->fault;
    if (count_shown(mosaic, mosaic->rules.never - 1) > OVERSHOOT * count_wanted(mosaic)) return true;
    mail_t mail = {0};
    bool ok = mail_route(&mail, send_up(mosaic, &mail), cluster, fault);
    if (ok) {
        bool searched = cluster_rank(cluster) > 0 || search_on_root(mosaic, &mail, search, user);
        ok = mail_route(&mail, searched, cluster, fault);
    }
    if (ok) take_labels(mosaic, &mail);
    mail_free(&mail);
    bool has_news = false;
    return ok && mosaic_round(mosaic, rest, NULL, &has_news);
}
