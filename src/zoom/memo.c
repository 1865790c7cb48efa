#include "zoom/memo.h"

#define ROUNDING 1e-5 /* boxes lose this much, so that those which only touch never overlap here */

static void add_box(memo_t *memo, box_t box, const nearby_t *nearby) {
    const planet_t *planet = memo->planet;
    double x = nearby->step.x * level_scale(memo->level), y = nearby->step.y * level_scale(memo->level);
    box = box_grow((box_t){box.x0 + x, box.y0 + y, box.x1 + x, box.y1 + y}, -ROUNDING);
    if (memo->count == MEMO_BOXES || !box_is_sound(box)) return;
    if (!planet->ranked || planet->level[nearby->spot] < memo->level) memo->certain |= mask_of(memo->count);
    octet_set(memo->boxes + memo->count / 8, memo->count % 8, box);
    memo->owner[memo->count++] = nearby->spot;
}

void memo_note(memo_t *memo, const survey_t *survey, uint32_t spot) {
    const planet_t *planet = memo->planet;
    memo->origin = (vertex_t){planet->spots[spot].site.x, planet->spots[spot].site.y};
    memo->count = 0;
    memo->certain = 0;
    for (size_t i = 0; i < survey->nearby.count; i++) {
        const nearby_t *nearby = survey->nearby.items + i;
        const spot_t *other = planet->spots + nearby->spot;
        if (planet->level[nearby->spot] > memo->level || other->required < planet->spots[spot].required)
            continue;
        add_box(memo, other->box, nearby);
        add_box(memo, box_grow(box_around(0, 0), other->symbol), nearby);
    }
}

/* Of these boxes, whether one has the right of way. A symbol does not count on its own spot, so nothing there
 * does. */
static inline bool any_counts(const memo_t *memo, mask_t boxes, uint32_t spot) {
    const planet_t *planet = memo->planet;
    const site_t *site = &planet->spots[spot].site;
    if (!planet->candidates->symbols_conflict && (boxes & memo->certain)) return true;
    for (boxes &= mask_below(memo->count); boxes; boxes &= boxes - 1) {
        uint32_t owner = memo->owner[mask_first(boxes)];
        const site_t *its = &planet->spots[owner].site;
        bool shares_symbol = planet->candidates->symbols_conflict && its->x == site->x && its->y == site->y;
        if (!shares_symbol && has_right_of_way(planet, owner, spot, memo->level)) return true;
    }
    return false;
}

bool memo_blocks(const memo_t *memo, uint32_t spot) {
    static const box_t everywhere = {-INFINITY, -INFINITY, INFINITY, INFINITY};
    const planet_t *planet = memo->planet;
    const spot_t *own = planet->spots + spot;
    if (!memo->count) return false;
    site_t site = {(own->site.x - memo->origin.x) * level_scale(memo->level),
                   (own->site.y - memo->origin.y) * level_scale(memo->level), own->site.width,
                   own->site.height};
    box_octet_t boxes;
    size_t octets =
        memo->count > MEMO_BOXES / 2 ? MEMO_OCTETS : MEMO_OCTETS / 2; /* the kernel is fastest on these */
    mask_t rows[NAMED_POSITIONS];
    candidates_named_boxes(planet->candidates, own->point, site, &boxes);
    mask_t hit = memo->kernels->boxes_overlap_rows(&boxes, 1, memo->boxes, octets, &everywhere, rows),
           open = own->usable;
    while (open && mask_has(hit, mask_first(open)) && any_counts(memo, rows[mask_first(open)], spot))
        open &= open - 1;
    if (!open || !planet->candidates->symbols_conflict) return !open;
    octet_set(&boxes, 0, box_grow(box_around(site.x, site.y), own->symbol));
    return (memo->kernels->boxes_overlap_rows(&boxes, 1, memo->boxes, octets, &everywhere, rows) & 1) &&
           any_counts(memo, rows[0], spot);
}
