/* From a scene to its candidates. */
#include "candidates/candidates.h"
#include "candidates/clearance.h"

/* The positions that the point's pin and the frame leave it. */
static mask_t framed_positions(const candidates_t *candidates, const scene_t *scene, point_t p) {
    const position_t *pin = scene->constraints.pin;
    mask_t positions =
        pin && pin[p] != HIDDEN ? mask_of(pin[p]) : mask_below(candidates_count(candidates, p));
    for (mask_t left = scene->framed ? positions : 0; left; left &= left - 1)
        if (!box_contains(scene->frame, candidates_box(candidates, p, mask_first(left))))
            positions ^= mask_of(mask_first(left));
    return positions;
}

static mask_t usable_positions(const candidates_t *candidates, const scene_t *scene,
                               const piece_index_t *obstacles, const piece_index_t *symbols, point_t p) {
    mask_t usable = scene->flaw[p] ? 0 : framed_positions(candidates, scene, p);
    for (mask_t left = obstacles->count || symbols->count ? usable : 0; left; left &= left - 1) {
        box_t box = candidates_box(candidates, p, mask_first(left));
        /* A label stands just off its own symbol, so symbols get no padding. */
        if (piece_index_obstructs(symbols, box, 0) ||
            piece_index_obstructs(obstacles, box, candidates->padding / 2))
            usable ^= mask_of(mask_first(left));
    }
    return usable;
}

bool candidates_generate(candidates_t *candidates, const scene_t *scene, int threads) {
    const layout_t *layout = &scene->layout;
    bool has_symbols = scene->sites && layout->symbol_size > 0;
    *candidates = (candidates_t){.points = scene->points,
                                 .boxes = scene->boxes,
                                 .first_box = scene->first_box,
                                 .sites = scene->sites,
                                 .positions = layout->positions,
                                 .offset = layout->offset,
                                 .padding = layout->padding,
                                 .symbol = layout->symbol_size,
                                 .symbols_conflict = has_symbols && !layout->draws_unlabelled};
    mask_t *usable = POOL_ROOM(&candidates->pool, mask_t, scene->points);
    if (!usable) return false;
    piece_index_t obstacles, symbols = {0};
    bool ok = piece_index_of_obstacles(&obstacles, scene, threads);
    if (ok && has_symbols && layout->draws_unlabelled) ok = piece_index_of_symbols(&symbols, scene, threads);
    if (ok) {
#pragma omp parallel for num_threads(threads) schedule(dynamic, 256)
        for (point_t p = 0; p < scene->points; p++)
            usable[p] = usable_positions(candidates, scene, &obstacles, &symbols, p);
        candidates->usable = usable;
    }
    piece_index_free(&obstacles);
    piece_index_free(&symbols);
    return ok;
}

void candidates_free(candidates_t *candidates) {
    pool_release(&candidates->pool);
    *candidates = (candidates_t){0};
}

flaw_t candidates_flaw(const candidates_t *candidates, const scene_t *scene, point_t point) {
    if (scene->flaw[point] || candidates->usable[point]) return (flaw_t)scene->flaw[point];
    return framed_positions(candidates, scene, point) ? FLAW_OBSTACLE : FLAW_FRAME;
}
