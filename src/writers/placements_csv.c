/* Placements as CSV. */
#include "io/csv.h"
#include "writers/placements.h"

enum { BLOCK_ROWS = 4096 }; /* that a thread spells out at a time */

/* A large map is held in another order than it is written in, so each row would wait for memory several
 * times. A row's text can be asked for only once its place has come. */
static void prefetch_rows(const placements_t *placements, uint32_t number) {
    enum { AHEAD = 16 };
    const scene_t *scene = placements->scene;
    if (!scene->order.point_at || number + AHEAD >= scene->points) return;
    point_t far = scene->order.point_at[number + AHEAD], near = scene->order.point_at[number + AHEAD / 2];
    __builtin_prefetch(scene->sites + far);
    __builtin_prefetch(scene->order.number + far);
    __builtin_prefetch(scene->flaw + far);
    __builtin_prefetch(placements->placed->traits + far);
    __builtin_prefetch(placements->placed->box + far);
    if (scene->coordinates.origin) __builtin_prefetch(scene->coordinates.origin + far);
    if (!scene->attributes.table.rows) return;
    __builtin_prefetch(scene->attributes.table.row + far);
    __builtin_prefetch(scene->attributes.table.text + table_offset(&scene->attributes.table, near));
}

static bool write_block(placements_t *placements, uint32_t first, sink_t *sink) {
    for (uint32_t number = first; number < first + BLOCK_ROWS && number < placements->scene->points;
         number++) {
        prefetch_rows(placements, number);
        if (!placements_load(placements, scene_point_at(placements->scene, number))) return false;
        csv_write_row(sink, placements->cells, placements->fields);
    }
    return sink_flush(sink);
}

bool placements_write_csv(placements_t *placements, bool header, sink_t *sink) {
    uint32_t rows = placements->scene->points;
    bool ok = true;
    if (header) csv_write_row(sink, placements->names, placements->fields);
#pragma omp parallel num_threads(placements->threads) if (rows > BLOCK_ROWS) reduction(&& : ok)
    {
        placements_t own;
        sink_t text;
        sink_open_memory(&text, sink->path);
        ok = placements_borrow(&own, placements);
#pragma omp for ordered schedule(static, 1)
        for (uint32_t first = 0; first < rows; first += BLOCK_ROWS) {
            text.kept_size = 0;
            ok = ok && write_block(&own, first, &text);
#pragma omp ordered
            if (ok) sink_bytes(sink, text.kept, text.kept_size);
        }
        sink_discard(&text);
        placements_close(&own);
    }
    return ok;
}

void sites_write_csv(const scene_t *scene, sink_t *sink) {
    sink_text(sink, "id,x,y,width,height\n");
    for (point_t p = 0; p < scene->points; p++) {
        site_t site = scene->sites[p];
        const double numbers[] = {p + 1.0, site.x, site.y, site.width, site.height};
        for (int i = 0; i < 5; i++) {
            sink_real(sink, numbers[i]);
            sink_char(sink, i < 4 ? ',' : '\n');
        }
    }
}
