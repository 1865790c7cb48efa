#include "split/deal.h"

#include "split/mail.h"

enum { BATCH = 1 << 14 };   /* points of each home */
enum { MOST_BATCHES = 16 }; /* a larger home has larger ones, since all ranks wait for each */
enum { MANY_RANKS = 32, LARGE_BATCH = 1 << 17 }; /* among more ranks, a batch costs far more waiting */

/* A packet has the number of its points; which they are at home; each of their columns; and their ids. */
typedef struct {
    dealt_t *dealt;
    const share_t *home;
    const binning_t *ranks_of;
    bool with_ids;
    cluster_t *cluster;
    const context_t *context;
    bins_t going;
    point_t *next_from; /* per rank: the place for its next point */
    char *next_id;
    size_t point_size; /* in a packet, without the id */
} dealer_t;

typedef struct {
    uint64_t points, id_bytes;
} deal_size_t;

static size_t size_of_ids(const dealer_t *dealer, const point_t *points, size_t count) {
    size_t size = 0;
    id_room_t room;
    for (size_t i = 0; dealer->with_ids && i < count; i++)
        size += strlen(scene_id(&dealer->home->scene, points[i], &room)) + 1;
    return size;
}

static bool announce(const dealer_t *dealer, mail_t *mail) {
    for (uint32_t rank = 0; rank < dealer->cluster->ranks; rank++) {
        uint32_t count = bins_count(&dealer->going, rank);
        if (!count) continue;
        deal_size_t *size = mail_add(mail, rank, sizeof *size);
        if (!size) return false;
        *size = (deal_size_t){count,
                              size_of_ids(dealer, dealer->going.points + dealer->going.first[rank], count)};
    }
    return true;
}

static bool make_room(dealer_t *dealer, const share_form_t *form, const mail_t *announced) {
    dealt_t *dealt = dealer->dealt;
    uint32_t ranks = dealer->cluster->ranks;
    deal_size_t all = {0};
    for (packet_t packet = {0}; mail_next(announced, &packet);) {
        const deal_size_t *size = (const void *)packet.bytes;
        all.points += size->points;
        all.id_bytes += size->id_bytes;
    }
    if (!graph_check_points((size_t)all.points, dealer->context->fault)) return false;
    if (!share_make(&dealt->share, form, &dealer->home->scene, (size_t)all.points)) return false;
    scene_t *scene = &dealt->share.scene;
    dealt->first_from = POOL_ARRAY(&scene->pool, point_t, (size_t)ranks + 1);
    dealt->home_point = POOL_ROOM(&scene->pool, point_t, scene->points);
    dealer->next_from = POOL_ROOM(&scene->pool, point_t, ranks);
    dealer->next_id = POOL_ROOM(&scene->pool, char, (size_t)all.id_bytes);
    if (dealer->with_ids) scene->attributes.id = POOL_ROOM(&scene->pool, const char *, scene->points);
    if (scene->pool.failed) return false;
    for (packet_t packet = {0}; mail_next(announced, &packet);)
        dealt->first_from[packet.from + 1] =
            (point_t)((const deal_size_t *)(const void *)packet.bytes)->points;
    for (uint32_t rank = 0; rank < ranks; rank++) dealt->first_from[rank + 1] += dealt->first_from[rank];
    memcpy(dealer->next_from, dealt->first_from, ranks * sizeof *dealer->next_from);
    share_column_t columns[SHARE_COLUMNS];
    share_list_columns(&dealt->share, columns);
    dealer->point_size = sizeof(point_t);
    for (size_t c = 0; c < SHARE_COLUMNS; c++) dealer->point_size += columns[c].items ? columns[c].size : 0;
    return true;
}

static char *put(char *at, const void *bytes, size_t size) {
    return (char *)memcpy(at, bytes, size) + size;
}

static bool pack(const dealer_t *dealer, mail_t *mail, uint32_t rank, const point_t *points, uint32_t count) {
    char *at =
        mail_add(mail, rank, sizeof count + count * dealer->point_size + size_of_ids(dealer, points, count));
    if (!at) return false;
    at = put(at, &count, sizeof count);
    at = put(at, points, count * sizeof *points);
    share_column_t columns[SHARE_COLUMNS];
    share_list_columns(dealer->home, columns);
    for (size_t c = 0; c < SHARE_COLUMNS; c++) {
        if (!columns[c].items) continue;
        share_column_gather(at, columns[c], points, count);
        at += count * columns[c].size;
    }
    for (uint32_t i = 0; dealer->with_ids && i < count; i++) {
        id_room_t room;
        const char *id = scene_id(&dealer->home->scene, points[i], &room);
        at = put(at, id, strlen(id) + 1);
    }
    return true;
}

static const char *take(void *items, const char *at, size_t size) {
    memcpy(items, at, size);
    return at + size;
}

static void unpack(dealer_t *dealer, packet_t packet) {
    dealt_t *dealt = dealer->dealt;
    point_t first = dealer->next_from[packet.from];
    uint32_t count = 0;
    const char *at = take(&count, packet.bytes, sizeof count);
    dealer->next_from[packet.from] += count;
    at = take(dealt->home_point + first, at, count * sizeof(point_t));
    share_column_t columns[SHARE_COLUMNS];
    share_list_columns(&dealt->share, columns);
    for (size_t c = 0; c < SHARE_COLUMNS; c++)
        if (columns[c].items)
            at = take(columns[c].items + first * columns[c].size, at, count * columns[c].size);
    take(dealer->next_id, at, (size_t)(packet.bytes + packet.size - at));
    for (uint32_t i = 0; dealer->with_ids && i < count; i++) {
        dealt->share.scene.attributes.id[first + i] = dealer->next_id;
        dealer->next_id += strlen(dealer->next_id) + 1;
    }
}

/* Each batch has a like share of the points for each rank, however the input is sorted. */
static bool pack_batch(const dealer_t *dealer, mail_t *mail, uint64_t batch, uint64_t batches) {
    for (uint32_t rank = 0; rank < dealer->cluster->ranks; rank++) {
        uint64_t count = bins_count(&dealer->going, rank);
        uint32_t first = (uint32_t)(count * batch / batches), end = (uint32_t)(count * (batch + 1) / batches);
        const point_t *points = dealer->going.points + dealer->going.first[rank];
        if (first < end && !pack(dealer, mail, rank, points + first, end - first)) return false;
    }
    return true;
}

static bool send_batches(dealer_t *dealer, mail_t *mail) {
    double size = dealer->cluster->ranks > MANY_RANKS ? LARGE_BATCH : BATCH;
    double batches = fmin(ceil((double)dealer->home->scene.points / size), MOST_BATCHES);
    cluster_widen(dealer->cluster, &batches, 1);
    for (uint64_t batch = 0; batch < (uint64_t)batches; batch++) {
        mail->size = 0;
        bool ok = pack_batch(dealer, mail, batch, (uint64_t)batches);
        if (!mail_route(mail, ok, dealer->cluster, dealer->context->fault)) return false;
        for (packet_t packet = {0}; mail_next(mail, &packet);) unpack(dealer, packet);
    }
    return true;
}

static bool borrow_home(dealt_t *dealt, const share_t *home) {
    dealt->share = *home;
    dealt->share.scene.pool = (pool_t){0};
    dealt->first_from = POOL_ARRAY(&dealt->share.scene.pool, point_t, 2);
    if (dealt->first_from) dealt->first_from[1] = home->scene.points;
    return dealt->first_from != NULL;
}

bool deal_points(dealt_t *dealt, const share_t *home, const binning_t *ranks_of, bool with_ids,
                 cluster_t *cluster, const context_t *context) {
    *dealt = (dealt_t){0};
    if (cluster_ranks(cluster) == 1) return borrow_home(dealt, home);
    dealer_t dealer = {.dealt = dealt,
                       .home = home,
                       .ranks_of = ranks_of,
                       .with_ids = with_ids,
                       .cluster = cluster,
                       .context = context};
    share_form_t form = share_form(home);
    cluster->broadcast(cluster, &form, sizeof form); /* only rank 0 is sure to have read the map */
    mail_t mail = {0};
    bool ok = bins_fill(&dealer.going, ranks_of, 0, home->scene.points, context->threads) &&
              announce(&dealer, &mail);
    ok = mail_route(&mail, ok, cluster, context->fault);
    if (ok) ok = cluster_agree(cluster, make_room(&dealer, &form, &mail), context->fault);
    if (ok) ok = send_batches(&dealer, &mail);
    bins_free(&dealer.going);
    mail_free(&mail);
    return ok;
}

void dealt_free(dealt_t *dealt) {
    share_free(&dealt->share);
    *dealt = (dealt_t){0};
}

uint32_t dealt_home(const dealt_t *dealt, uint32_t ranks, point_t point) {
    uint32_t rank = 0;
    for (uint32_t left = ranks; left > 1; left -= left / 2)
        rank += dealt->first_from[rank + left / 2] <= point ? left / 2 : 0;
    return rank;
}
