#include "writers/tile_batches.h"

#include <stdlib.h>

#include "base/threads.h"
#include "writers/tile_walk.h"
#include "writers/vector_tile.h"

enum { BATCHES = 3, LABELS_PER_THREAD = 8192 }; /* in a batch, which also has the whole of its last tile */

typedef struct {
    tile_entry_t entry;
    bool is_news; /* to the statistics, as they were before this batch */
} batch_label_t;

typedef struct {
    tile_address_t address;
    size_t first_label, label_count;
    void *bytes; /* gzipped, and malloc'd */
    size_t size;
} batch_tile_t;

/* Both arrays are malloc'd. */
typedef struct {
    batch_tile_t *tiles;
    batch_label_t *labels;
    size_t tile_count, tile_room, label_count, label_room;
} tile_batch_t;

/* What a thread has of its own. */
typedef struct {
    placements_t placements;
    layer_rows_t rows;
    tile_value_t *values; /* per field */
    vector_tile_t encoder;
    void *compressor;
} tile_maker_t;

typedef struct {
    const tiles_module_t *module;
    tiles_database_t *database;
    tile_stats_t *stats;
    tile_walk_t walk;
    tile_batch_t batches[BATCHES];
    tile_maker_t *makers;
    int threads;
    pool_t pool;
} tile_pipeline_t;

static bool open_maker(tile_maker_t *maker, const layer_rows_t *rows, const tiles_module_t *module) {
    placements_t *own = &maker->placements;
    if (!placements_borrow(own, rows->placements) || !layer_rows_borrow(&maker->rows, rows, own))
        return false;
    maker->values = POOL_ARRAY(&own->pool, tile_value_t, own->fields);
    maker->compressor = module->open_compressor();
    return maker->compressor && vector_tile_open(&maker->encoder, own->names, own->fields, &own->pool);
}

static void close_maker(tile_maker_t *maker, const tiles_module_t *module) {
    module->close_compressor(maker->compressor);
    vector_tile_close(&maker->encoder);
    placements_close(&maker->placements);
}

static bool load_label(tile_maker_t *maker, tile_entry_t entry) {
    if (!layer_rows_load(&maker->rows, entry.number)) return false;
    tile_values_load(maker->values, &maker->rows);
    return true;
}

static void empty_batch(tile_batch_t *batch) {
    for (size_t i = 0; i < batch->tile_count; i++) free(batch->tiles[i].bytes);
    batch->tile_count = batch->label_count = 0;
}

static bool list_batch(tile_pipeline_t *pipeline, tile_batch_t *batch) {
    size_t enough = (size_t)pipeline->threads * LABELS_PER_THREAD;
    tile_step_t step;
    while (batch->label_count < enough && tile_walk_next(&pipeline->walk, &step)) {
        size_t labels = batch->label_count + step.count;
        if (!array_reserve(&batch->tiles, &batch->tile_room, batch->tile_count + 1, sizeof *batch->tiles) ||
            !array_reserve(&batch->labels, &batch->label_room, labels, sizeof *batch->labels))
            return false;
        batch->tiles[batch->tile_count++] = (batch_tile_t){
            .address = step.address, .first_label = batch->label_count, .label_count = step.count};
        for (size_t i = 0; i < step.count; i++)
            batch->labels[batch->label_count++] = (batch_label_t){.entry = step.entries[i]};
    }
    return !pipeline->walk.failed;
}

/* The statistics have met a label already, unless this is its first level. */
static bool is_news(const tile_maker_t *maker, const tile_stats_t *stats, int level) {
    const tile_value_t *first_level = maker->values + maker->placements.extra[EXTRA_MINZOOM];
    return first_level->whole == level && tile_stats_lack(stats, maker->values);
}

static bool compress_tile(const tiles_module_t *module, const tile_maker_t *maker, batch_tile_t *tile) {
    const buffer_t *plain = &maker->encoder.tile;
    size_t room = module->compressed_bound(maker->compressor, plain->size);
    tile->bytes = malloc(room);
    if (!tile->bytes) return false;
    tile->size = module->compress(maker->compressor, plain->bytes, plain->size, tile->bytes, room);
    return true;
}

static bool make_tile(const tile_pipeline_t *pipeline, tile_batch_t *batch, batch_tile_t *tile) {
    tile_maker_t *maker = pipeline->makers + thread_number();
    vector_tile_t *encoder = &maker->encoder;
    if (!vector_tile_begin(encoder, tile->label_count)) return false;
    batch_label_t *labels = batch->labels + tile->first_label;
    for (batch_label_t *label = labels; label < labels + tile->label_count; label++) {
        if (!load_label(maker, label->entry)) return false;
        vertex_t place = maker->rows.corners[0];
        if (label->entry.is_copy) place.x -= 360;
        vector_tile_add(encoder, tile_point(place, tile->address), maker->values);
        label->is_news = is_news(maker, pipeline->stats, tile->address.level);
    }
    return vector_tile_finish(encoder) && compress_tile(pipeline->module, maker, tile);
}

static bool store_batch(const tile_pipeline_t *pipeline, tile_batch_t *batch) {
    for (size_t i = 0; i < batch->tile_count; i++) {
        const batch_tile_t *tile = batch->tiles + i;
        if (!pipeline->module->add_tile(pipeline->database, tile->address, tile->bytes, tile->size))
            return false;
    }
    empty_batch(batch);
    return true;
}

/* In the order of the walk, on one thread. Once each field has its sample, few labels are news. */
static bool count_news(tile_pipeline_t *pipeline, const tile_batch_t *batch) {
    tile_maker_t *maker = pipeline->makers;
    for (size_t i = 0; i < batch->label_count; i++) {
        if (!batch->labels[i].is_news) continue;
        if (!load_label(maker, batch->labels[i].entry)) return false;
        if (!tile_stats_add(pipeline->stats, maker->values)) return false;
    }
    return true;
}

static bool run_round(tile_pipeline_t *pipeline, tile_batch_t *made, tile_batch_t *listed,
                      tile_batch_t *next) {
    bool ok = true;
#pragma omp parallel num_threads(pipeline->threads) reduction(&& : ok)
    {
#pragma omp single nowait
        ok = store_batch(pipeline, made);
#pragma omp single nowait
        ok = ok && list_batch(pipeline, next);
#pragma omp for schedule(dynamic) nowait
        for (size_t i = 0; i < listed->tile_count; i++)
            ok = ok && make_tile(pipeline, listed, listed->tiles + i);
    }
    return ok && count_news(pipeline, listed);
}

static bool run_rounds(tile_pipeline_t *pipeline) {
    for (size_t round = 0;; round++) {
        tile_batch_t *made = pipeline->batches + round % BATCHES;
        tile_batch_t *listed = pipeline->batches + (round + 1) % BATCHES;
        tile_batch_t *next = pipeline->batches + (round + 2) % BATCHES;
        if (!run_round(pipeline, made, listed, next)) return false;
        if (!listed->tile_count && !next->tile_count) return true;
    }
}

bool tile_batches_write(const layer_rows_t *rows, tile_stats_t *stats, const tiles_module_t *module,
                        tiles_database_t *database) {
    const placements_t *placements = rows->placements;
    int threads = placements->threads;
    tile_pipeline_t pipeline = {.module = module, .database = database, .stats = stats, .threads = threads};
    pipeline.makers = POOL_ARRAY(&pipeline.pool, tile_maker_t, (size_t)threads);
    if (!pipeline.makers) return false;
    bool ok = tile_walk_open(&pipeline.walk, placements->scene, placements->placed, threads);
    for (int i = 0; ok && i < threads; i++) ok = open_maker(pipeline.makers + i, rows, module);
    ok = ok && run_rounds(&pipeline);
    for (tile_batch_t *batch = pipeline.batches; batch < pipeline.batches + BATCHES; batch++) {
        empty_batch(batch);
        free(batch->tiles);
        free(batch->labels);
    }
    for (int i = 0; i < threads; i++) close_maker(pipeline.makers + i, module);
    tile_walk_close(&pipeline.walk);
    pool_release(&pipeline.pool);
    return ok;
}
