#include "mosaic/levels_search.h"

#include "base/rng.h"
#include "mosaic/summit.h"
#include "zoom/sweep.h"

/* A sweep overlooks some rights, and the search must not build on that for long. */
enum { SWEEPS_TO_FILL = 3 };
enum { ENDLESS_SUMMIT_WANDERINGS = 17 };

typedef struct {
    levels_search_t *search;
    const mosaic_t *mosaic;
    bool required_only;
} levels_phase_t;

static bool run_phase(const levels_phase_t *phase);

static void observe(const levels_phase_t *phase) {
    const mosaic_t *mosaic = phase->mosaic;
    if (!phase->search->observe) return;
    int64_t value = 0;
    for (uint32_t i = 0; i < mosaic->count; i++) value += zoom_index_value(&mosaic->tiles[i].index);
    phase->search->observe(phase->search->observer, cluster_total(mosaic->cluster, value));
}

static bool agree(const mosaic_t *mosaic, bool ok) {
    return mosaic->partition ? cluster_agree(mosaic->cluster, ok, mosaic->context->fault) : ok;
}

static bool search_summit(const mosaic_t *summit, const void *user) {
    const levels_phase_t *phase = user;
    levels_search_t search = *phase->search;
    search.observe = NULL;
    if (search.endless) search.wanderings = ENDLESS_SUMMIT_WANDERINGS;
    search.endless = false;
    return run_phase(
        &(levels_phase_t){.search = &search, .mosaic = summit, .required_only = phase->required_only});
}

typedef struct {
    bool required;
    level_t level;
    uint8_t batch;
    bool answers; /* the tiles have had this batch, and only those with news have more to do */
} fill_round_t;

static bool open_filler(const mosaic_t *mosaic, web_tile_t *tile, const void *user, int threads) {
    const fill_round_t *round = user;
    tile->filler = (filler_t){.zoom_index = &tile->index,
                              .ghosts = &tile->ghosts,
                              .number = mosaic->number,
                              .kernels = mosaic->context->kernels,
                              .threads = threads};
    return filler_open(&tile->filler, round->required, mosaic->batches);
}

static bool fill_tile(const mosaic_t *mosaic, web_tile_t *tile, const void *user, int threads) {
    (void)mosaic, (void)threads;
    const fill_round_t *round = user;
    if (round->answers && !tile->ghosts.change_count) return true;
    if (!round->answers) tile->ghosts.change_count = 0; /* those of a sweep clash with nothing */
    if (!round->answers && round->batch == 0) filler_begin_level(&tile->filler, round->level);
    return filler_step(&tile->filler, round->batch);
}

static bool fill_level(const mosaic_t *mosaic, level_t level) {
    for (fill_round_t round = {.level = level}; round.batch < mosaic->batches;) {
        bool has_news = false;
        if (!mosaic_round(mosaic, fill_tile, &round, &has_news)) return false;
        round.answers = has_news;
        if (!has_news) round.batch++;
    }
    return true;
}

/* `is_first` tells that all labels of this kind are hidden. */
static bool fill_kind(const levels_phase_t *phase, bool required, bool is_first) {
    const mosaic_t *mosaic = phase->mosaic;
    bool ok = agree(mosaic, mosaic_work(mosaic, open_filler, &(fill_round_t){.required = required}));
    bool awaits_summit = is_first && mosaic->partition;
    for (level_t level = mosaic->rules.first; ok && level < mosaic->rules.never; level++) {
        ok = fill_level(mosaic, level);
        if (!ok || !awaits_summit || !summit_is_reached(mosaic, level)) continue;
        awaits_summit = false;
        ok = summit_improve(mosaic, search_summit, phase);
    }
    for (uint32_t i = 0; i < mosaic->count; i++) pool_release(&mosaic->tiles[i].filler.pool);
    return ok;
}

static bool fill(const levels_phase_t *phase, bool is_first) {
    if (phase->mosaic->rules.has_required && !fill_kind(phase, true, is_first && phase->required_only))
        return false;
    return phase->required_only || fill_kind(phase, false, is_first);
}

/* In one round, all tiles may change labels that reach over the same two of their sides, such as north and
 * east. Of two labels that could meet across a border, one reaches south or west, and so stays. */
enum { QUARTERS = 4 };

static box_t open_room(box_t room, uint64_t quarter) {
    static const struct {
        bool east, north;
    } sides[QUARTERS] = {{true, true}, {false, false}, {false, true}, {true, false}};
    bool east = sides[quarter % QUARTERS].east, north = sides[quarter % QUARTERS].north;
    return (box_t){.x0 = east ? room.x0 : -INFINITY,
                   .y0 = north ? room.y0 : -INFINITY,
                   .x1 = east ? INFINITY : room.x1,
                   .y1 = north ? INFINITY : room.y1};
}

typedef struct {
    sweep_t sweep;
    uint64_t quarter;
} sweep_round_t;

static bool sweep_tile(const mosaic_t *mosaic, web_tile_t *tile, const void *user, int threads) {
    const sweep_round_t *round = user;
    sweep_t sweep = round->sweep;
    sweep.threads = threads;
    if (mosaic->partition) {
        sweep.room = open_room(tile->index.room, round->quarter);
        sweep.seed = rng_stream(sweep.seed, tile->number, round->quarter).state;
    }
    tile->ghosts.change_count = 0;
    return sweep_spots(&tile->index, tile->unswept, &tile->unswept_count, &sweep);
}

static bool list_unswept(const mosaic_t *mosaic, pool_t *pool) {
    for (web_tile_t *tile = mosaic->tiles; tile < mosaic->tiles + mosaic->count; tile++) {
        tile->unswept = POOL_ROOM(pool, uint32_t, tile->index.count);
        if (!tile->unswept) return false;
        tile->unswept_count = sweep_list_spots(&tile->index, tile->unswept);
    }
    return true;
}

static bool sweep(const levels_phase_t *phase, sweep_kind_t kind, const control_t *control) {
    const mosaic_t *mosaic = phase->mosaic;
    uint64_t serial = phase->search->sweeps++;
    uint64_t seed = rng_stream(phase->search->seed, serial, 0).state;
    sweep_round_t round = {.sweep = {.kind = kind, .control = control, .room = EVERYWHERE, .seed = seed}};
    pool_t pool = {0};
    bool ok = agree(mosaic, list_unswept(mosaic, &pool));
    for (uint64_t i = 0; ok && i < (mosaic->partition ? QUARTERS : 1); i++) {
        bool has_news = false;
        round.quarter = 2 * serial + i;
        ok = mosaic_round(mosaic, sweep_tile, &round, &has_news);
    }
    pool_release(&pool);
    if (ok) observe(phase);
    return ok;
}

static bool has_expired(const levels_phase_t *phase, const control_t *control) {
    return cluster_total(phase->mosaic->cluster, control_expired(control)) > 0;
}

/* The search leaves time for what follows it, which takes no longer than all before it did. */
static bool run_phase(const levels_phase_t *phase) {
    levels_search_t *search = phase->search;
    const mosaic_t *mosaic = phase->mosaic;
    for (uint32_t i = 0; i < mosaic->count; i++) mosaic->tiles[i].index.required_only = phase->required_only;
    if (!fill(phase, true)) return false;
    observe(phase);
    double spent = clock_now() - search->started;
    control_t control = {.deadline = search->deadline - spent, .stop = search->stop};
    control_t wandering = {.deadline = control.deadline - spent, .stop = control.stop};
    bool endless = search->endless && !phase->required_only;
    uint64_t wanted = search->wanderings, done = 0;
    search->finished = !has_expired(phase, &control);
    /* The summit's search knew only some of the spots. */
    if (!search->finished) return !mosaic->partition || fill(phase, false);

    bool ok = sweep(phase, SWEEP_LIFT, &control);
    for (; ok && (endless || done < wanted) && !has_expired(phase, &wandering); done++) {
        ok = sweep(phase, SWEEP_WANDER, &wandering);
        if (ok && done % SWEEPS_TO_FILL == SWEEPS_TO_FILL - 1) ok = fill(phase, false);
    }
    if (ok && done) ok = sweep(phase, SWEEP_TIDY, &control);
    if (!ok) return false;
    search->finished = !endless && !has_expired(phase, wanted ? &wandering : &control);
    return fill(phase, false);
}

bool levels_search(levels_search_t *search, const mosaic_t *mosaic) {
    levels_phase_t phase = {.search = search, .mosaic = mosaic, .required_only = true};
    if (mosaic->rules.has_required && !run_phase(&phase)) return false;
    phase.required_only = false;
    return run_phase(&phase);
}
