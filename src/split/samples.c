/* A point's work depends on how crowded its surroundings are. Each cell of a grid has a rank, which counts
 * the samples in it and tells their homes. On a web map every point is crowded up to some level, and all
 * count alike. */
#include "split/samples.h"

#include "derived/cells.h"
#include "split/bins.h"
#include "split/mail.h"

enum {
    SPARSEST = 8,      /* one point in so many is taken */
    ENOUGH = 1 << 15,  /* samples */
    CELL_REACHES = 8,  /* on a side; a point is linked to those in a quarter of that area */
    AREA_STEPS = 4096, /* to a label */
    WORK_STEPS = 16    /* to one unit of work */
};

typedef struct {
    samples_t *samples;
    vertex_t cell;
    uint32_t ranks;
} census_t;

static bool is_taken(const share_t *home, point_t point, uint64_t one_in) {
    return rng_mix(home->scene.order.first_number + point) % SPARSEST < SPARSEST / one_in &&
           share_open_positions(home, point);
}

static bool take_samples(samples_t *samples, const share_t *home, uint64_t one_in) {
    size_t count = 0;
    for (point_t p = 0; p < home->scene.points; p++) count += is_taken(home, p, one_in);
    samples->items = POOL_ROOM(&samples->pool, sample_t, count);
    for (point_t p = 0; samples->items && p < home->scene.points; p++)
        if (is_taken(home, p, one_in))
            samples->items[samples->count++] =
                (sample_t){.place = share_place(home, p), .work = 1, .node = 1};
    return samples->items != NULL;
}

/* The few cells that share a name count as one. */
static uint32_t cell_at(const census_t *census, point_t sample) {
    vertex_t place = census->samples->items[sample].place;
    return (uint32_t)grid_key(floor(place.x / census->cell.x), floor(place.y / census->cell.y));
}

static uint32_t rank_of_cell(const void *user, point_t sample, uint32_t *ranks) {
    const census_t *census = user;
    *ranks = cell_at(census, sample) % census->ranks;
    return 1;
}

static bool ask(const census_t *census, const bins_t *asked, mail_t *questions) {
    for (uint32_t rank = 0; rank < census->ranks; rank++) {
        uint32_t count = bins_count(asked, rank);
        uint32_t *cells = count ? mail_add(questions, rank, count * sizeof *cells) : NULL;
        if (count && !cells) return false;
        for (uint32_t i = 0; i < count; i++)
            cells[i] = cell_at(census, asked->points[asked->first[rank] + i]);
    }
    return true;
}

typedef struct {
    uint32_t cell, samples;
} cell_count_t;

typedef struct {
    cell_count_t *slots;
    size_t count; /* more than there are cells */
} cell_table_t;

static cell_count_t *slot_for(const cell_table_t *table, uint32_t cell) {
    size_t slot = (size_t)((uint64_t)cell * table->count >> 32);
    while (table->slots[slot].samples && table->slots[slot].cell != cell)
        slot = slot + 1 < table->count ? slot + 1 : 0;
    table->slots[slot].cell = cell;
    return table->slots + slot;
}

static bool answer(const mail_t *questions, mail_t *answers) {
    pool_t scratch = {0};
    cell_table_t table = {.count = questions->size / sizeof(uint32_t) * 5 / 4 + 1};
    table.slots = POOL_ARRAY(&scratch, cell_count_t, table.count);
    bool ok = table.slots != NULL;
    for (packet_t packet = {0}; ok && mail_next(questions, &packet);) {
        const uint32_t *cells = (const void *)packet.bytes;
        for (size_t i = 0; i < packet.size / sizeof *cells; i++) slot_for(&table, cells[i])->samples++;
    }
    for (packet_t packet = {0}; ok && mail_next(questions, &packet);) {
        const uint32_t *cells = (const void *)packet.bytes;
        uint32_t *counts = mail_add(answers, packet.from, packet.size);
        ok = counts != NULL;
        for (size_t i = 0; ok && i < packet.size / sizeof *cells; i++)
            counts[i] = slot_for(&table, cells[i])->samples;
    }
    pool_release(&scratch);
    return ok;
}

/* Sums are of whole numbers, so that they do not depend on the ranks. */
static void weigh(samples_t *samples, const bins_t *asked, const mail_t *answers, uint64_t one_in,
                  objective_t objective, cluster_t *cluster) {
    enum { LINKS, AREA, SUMS };
    int64_t sums[SUMS] = {0};
    for (packet_t packet = {0}; mail_next(answers, &packet);) {
        const uint32_t *counts = (const void *)packet.bytes;
        const point_t *asking = asked->points + asked->first[packet.from];
        for (size_t i = 0; i < packet.size / sizeof *counts; i++) {
            double links = (double)((counts[i] - 1) * one_in) / 4;
            samples->items[asking[i]].work = (uint32_t)(WORK_STEPS * tiles_point_work(links, objective));
            sums[LINKS] += (int64_t)tiles_listed_links(links, objective);
            sums[AREA] += (int64_t)(AREA_STEPS * tiles_area_of(links));
        }
    }
    cluster_sum(cluster, sums, SUMS);
    samples->load.links = (double)sums[LINKS] * (double)one_in;
    samples->load.area = (double)sums[AREA] * (double)one_in / AREA_STEPS;
}

bool samples_draw(samples_t *samples, const share_t *home, uint64_t points, vertex_t reach,
                  objective_t objective, cluster_t *cluster, const context_t *context) {
    *samples = (samples_t){.load.points = points};
    uint64_t one_in = 1;
    while (one_in < SPARSEST && points / one_in > 2 * (uint64_t)ENOUGH) one_in *= 2;
    if (cluster_total(cluster, home->scene.page.zoom.on))
        return cluster_agree(cluster, take_samples(samples, home, one_in), context->fault);
    census_t census = {.samples = samples,
                       .cell = {CELL_REACHES * reach.x, CELL_REACHES * reach.y},
                       .ranks = cluster_ranks(cluster)};
    binning_t binning = {rank_of_cell, &census, census.ranks};
    bins_t asked = {0};
    mail_t questions = {0}, answers = {0};
    bool ok = take_samples(samples, home, one_in) &&
              bins_fill(&asked, &binning, 0, (point_t)samples->count, context->threads) &&
              ask(&census, &asked, &questions);
    ok = mail_route(&questions, ok, cluster, context->fault) && ok;
    if (ok) ok = mail_route(&answers, answer(&questions, &answers), cluster, context->fault);
    if (ok) weigh(samples, &asked, &answers, one_in, objective, cluster);
    mail_free(&questions);
    mail_free(&answers);
    bins_free(&asked);
    return ok;
}
