#include "zoom/blocker_cache.h"

#define ROUNDING 1e-5 /* boxes lose this much, so that those which only touch never overlap here */

static void add_box(blocker_cache_t *cache, box_t box, const nearby_t *nearby) {
    const zoom_index_t *zoom_index = cache->zoom_index;
    double x = nearby->step.x * level_scale(cache->level), y = nearby->step.y * level_scale(cache->level);
    box = box_grow((box_t){box.x0 + x, box.y0 + y, box.x1 + x, box.y1 + y}, -ROUNDING);
    if (cache->count == BLOCKER_CACHE_BOXES || !box_is_sound(box)) return;
    if (!zoom_index->rules.ranked || zoom_index->level[nearby->spot] < cache->level)
        cache->certain |= mask_of(cache->count);
    octet_set(cache->boxes + cache->count / 8, cache->count % 8, box);
    cache->owner[cache->count++] = nearby->spot;
}

void blocker_cache_note(blocker_cache_t *cache, const survey_t *survey, uint32_t spot) {
    const zoom_index_t *zoom_index = cache->zoom_index;
    cache->origin = (vertex_t){zoom_index->spots[spot].site.x, zoom_index->spots[spot].site.y};
    cache->count = 0;
    cache->certain = 0;
    for (size_t i = 0; i < survey->nearby.count; i++) {
        const nearby_t *nearby = survey->nearby.items + i;
        const spot_t *other = zoom_index->spots + nearby->spot;
        if (zoom_index->level[nearby->spot] > cache->level ||
            other->required < zoom_index->spots[spot].required)
            continue;
        add_box(cache, other->box, nearby);
        add_box(cache, box_grow(box_around(0, 0), other->symbol), nearby);
    }
}

/* Of these boxes, whether one has the right of way. A symbol does not count on its own spot, so nothing there
 * does. */
static inline bool any_counts(const blocker_cache_t *cache, mask_t boxes, uint32_t spot) {
    const zoom_index_t *zoom_index = cache->zoom_index;
    const site_t *site = &zoom_index->spots[spot].site;
    if (!zoom_index->candidates->symbols_conflict && (boxes & cache->certain)) return true;
    for (boxes &= mask_below(cache->count); boxes; boxes &= boxes - 1) {
        uint32_t owner = cache->owner[mask_first(boxes)];
        const site_t *its = &zoom_index->spots[owner].site;
        bool shares_symbol =
            zoom_index->candidates->symbols_conflict && its->x == site->x && its->y == site->y;
        if (!shares_symbol && has_right_of_way(zoom_index, owner, spot, cache->level)) return true;
    }
    return false;
}

bool blocker_cache_blocks(const blocker_cache_t *cache, uint32_t spot) {
    const box_t everywhere = EVERYWHERE;
    const zoom_index_t *zoom_index = cache->zoom_index;
    const spot_t *own = zoom_index->spots + spot;
    if (!cache->count) return false;
    site_t site = {(own->site.x - cache->origin.x) * level_scale(cache->level),
                   (own->site.y - cache->origin.y) * level_scale(cache->level), own->site.width,
                   own->site.height};
    box_octet_t boxes;
    size_t octets = cache->count > BLOCKER_CACHE_BOXES / 2
                        ? BLOCKER_CACHE_OCTETS
                        : BLOCKER_CACHE_OCTETS / 2; /* the kernel is fastest on these */
    mask_t rows[NAMED_POSITIONS];
    candidates_named_boxes(zoom_index->candidates, own->point, site, &boxes);
    mask_t hit = cache->kernels->boxes_overlap_rows(&boxes, 1, cache->boxes, octets, &everywhere, rows),
           open = own->usable;
    while (open && mask_has(hit, mask_first(open)) && any_counts(cache, rows[mask_first(open)], spot))
        open &= open - 1;
    if (!open || !zoom_index->candidates->symbols_conflict) return !open;
    octet_set(&boxes, 0, box_grow(box_around(site.x, site.y), own->symbol));
    return (cache->kernels->boxes_overlap_rows(&boxes, 1, cache->boxes, octets, &everywhere, rows) & 1) &&
           any_counts(cache, rows[0], spot);
}
