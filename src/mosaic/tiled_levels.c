#include "mosaic/tiled_levels.h"

#include "model/weights.h"
#include "split/replies.h"

typedef struct {
    const tiled_map_t *map;
    const context_t *context;
    dealt_t dealt;
    candidates_t candidates; /* of the dealt points, as are the next */
    zoom_points_t points;
    mosaic_t mosaic;
    pool_t pool;
} web_territory_t;

static uint32_t rank_of_point(const void *user, point_t point, uint32_t *ranks) {
    const tiled_map_t *map = user;
    if (!share_open_positions(&map->home, point)) return 0;
    uint32_t tile = partition_tile_at(&map->partition, share_place(&map->home, point));
    *ranks = mosaic_owner(tile, cluster_ranks(map->cluster));
    return 1;
}

static bool deal(web_territory_t *territory) {
    const tiled_map_t *map = territory->map;
    share_t home = map->home;
    home.choice = NULL;
    home.level = NULL;
    binning_t binning = {rank_of_point, map, cluster_ranks(map->cluster)};
    return deal_points(&territory->dealt, &home, &binning, false, map->cluster, territory->context);
}

/* Collective. */
static bool number_points(web_territory_t *territory) {
    const dealt_t *dealt = &territory->dealt;
    cluster_t *cluster = territory->map->cluster;
    int64_t *first = POOL_ARRAY(&territory->pool, int64_t, cluster_ranks(cluster));
    uint64_t *number = POOL_ROOM(&territory->pool, uint64_t, dealt->share.scene.points);
    if (!cluster_agree(cluster, first && number, territory->context->fault)) return false;
    first[cluster_rank(cluster)] = (int64_t)territory->map->home.scene.order.first_number;
    cluster_sum(cluster, first, cluster_ranks(cluster));
    for (uint32_t rank = 0; rank < cluster_ranks(cluster); rank++)
        for (point_t p = dealt->first_from[rank]; p < dealt->first_from[rank + 1]; p++)
            number[p] = (uint64_t)first[rank] + dealt_home_point(dealt, p);
    territory->points.number = number;
    return true;
}

static bool describe_points(web_territory_t *territory) {
    const scene_t *scene = &territory->dealt.share.scene;
    const constraints_t *constraints = &scene->constraints;
    int64_t *weight = constraints->weight ? POOL_ROOM(&territory->pool, int64_t, scene->points) : NULL;
    bool has_required = constraints->required || constraints->pin;
    bool *required = has_required ? POOL_ROOM(&territory->pool, bool, scene->points) : NULL;
    if (territory->pool.failed) return false;
    for (point_t p = 0; weight && p < scene->points; p++)
        weight[p] = weight_round(constraints->weight[p] * territory->map->weight_scale);
    for (point_t p = 0; required && p < scene->points; p++) required[p] = scene_requires(scene, p);
    territory->points.candidates = &territory->candidates;
    territory->points.origin = scene->coordinates.origin;
    territory->points.weight = weight;
    territory->points.priority = constraints->priority;
    territory->points.required = required;
    return share_candidates(&territory->candidates, &territory->dealt.share);
}

static zoom_rules_t find_rules(const web_territory_t *territory) {
    zoom_rules_t rules = zoom_rules_for(&territory->points, territory->dealt.share.scene.page.zoom);
    enum { REQUIRED, MARGIN, WIDTH, HEIGHT, MEASURES };
    double most[MEASURES] = {rules.has_required, rules.margin, rules.largest.x, rules.largest.y};
    cluster_widen(territory->map->cluster, most, MEASURES);
    rules.has_required = most[REQUIRED] > 0;
    rules.margin = most[MARGIN];
    rules.largest = (vertex_t){most[WIDTH], most[HEIGHT]};
    return rules;
}

static bool build_tiles(web_territory_t *territory) {
    const tiled_map_t *map = territory->map;
    if (!deal(territory) || !number_points(territory)) return false;
    if (!cluster_agree(map->cluster, describe_points(territory), territory->context->fault)) return false;
    territory->mosaic = (mosaic_t){.cluster = map->cluster,
                                   .context = territory->context,
                                   .partition = &map->partition,
                                   .rules = find_rules(territory)};
    return mosaic_of_tiles(&territory->mosaic, &territory->points);
}

typedef struct {
    position_t position;
    level_t level;
} level_reply_t;

/* In the order of the dealt points, which makes one packet for each home. */
static bool post_labels(web_territory_t *territory, mail_t *mail) {
    mosaic_t *mosaic = &territory->mosaic;
    uint32_t count = territory->dealt.share.scene.points;
    level_reply_t *labels = POOL_ROOM(&territory->pool, level_reply_t, count);
    if (!labels) return false;
    for (point_t p = 0; p < count; p++) labels[p].position = HIDDEN;
    for (const web_tile_t *tile = mosaic->tiles; tile < mosaic->tiles + mosaic->count; tile++)
        for (uint32_t s = 0; s < tile->index.count; s++)
            labels[tile->index.spots[s].point] =
                (level_reply_t){tile->index.spots[s].position, tile->index.level[s]};
    mosaic_free(mosaic);
    replies_t replies = {0};
    bool ok = true;
    for (point_t p = 0; ok && p < count; p++)
        if (labels[p].position != HIDDEN) ok = replies_add(&replies, p, labels + p, sizeof *labels);
    if (ok) ok = replies_post(&replies, &territory->dealt, cluster_ranks(territory->map->cluster), mail);
    replies_free(&replies);
    return ok;
}

static bool send_home(web_territory_t *territory) {
    const tiled_map_t *map = territory->map;
    mail_t mail = {0};
    bool ok = mail_route(&mail, post_labels(territory, &mail), map->cluster, territory->context->fault);
    point_reply_t reply;
    for (reply_reader_t reader = {.mail = &mail}; ok && replies_next(&reader, &reply);) {
        level_reply_t label;
        memcpy(&label, reply.bytes, sizeof label);
        map->home.choice[reply.point] = label.position;
        map->home.level[reply.point] = label.level;
    }
    mail_free(&mail);
    return ok;
}

bool tiled_levels_search(const tiled_map_t *map, levels_search_t *search, const context_t *context) {
    web_territory_t territory = {.map = map, .context = context};
    bool ok = build_tiles(&territory) && levels_search(search, &territory.mosaic) && send_home(&territory);
    mosaic_free(&territory.mosaic);
    candidates_free(&territory.candidates);
    dealt_free(&territory.dealt);
    pool_release(&territory.pool);
    return ok;
}
