/* From a scene to its candidates. Stored labelings count them, so their order may never change. */
#include <omp.h>

#include "candidates/draft.h"

enum {
    MOST_SHAPES = 40, /* of a point with leaders: a refinement draws others where these do not do */
    TURNS = 24,       /* tried on each ring */
    TURN_STRIDE = 7,  /* so that those taken point in all directions */
    TAKEN_ON_RING = 5
};
#define RING_GROWTH 1.45

static mask_t pinned_positions(const candidates_t *usual, const scene_t *scene, point_t p) {
    return scene_is_pinned(scene, p) ? mask_of(scene->constraints.pin[p])
                                     : mask_below(candidates_count(usual, p));
}

static mask_t usable_positions(const surroundings_t *surroundings, point_t p) {
    const scene_t *scene = surroundings->scene;
    mask_t usable = scene->flaw[p] ? 0 : pinned_positions(&surroundings->usual, scene, p);
    bool open = !scene->framed && !surroundings->obstacles.count && !surroundings->symbols.count;
    for (mask_t left = open ? 0 : usable; left; left &= left - 1)
        if (!surroundings_admit_box(surroundings, p,
                                    candidates_box(&surroundings->usual, p, mask_first(left))))
            usable ^= mask_of(mask_first(left));
    return usable;
}

typedef struct {
    const surroundings_t *surroundings;
    point_t point;
    label_shape_t *shapes;
    uint32_t count;
    mask_t usable;
} list_t;

static bool offer(list_t *list, label_shape_t shape) {
    if (list->count == MAX_POSITIONS || !surroundings_admit(list->surroundings, list->point, &shape))
        return false;
    list->usable |= mask_of((position_t)list->count);
    list->shapes[list->count++] = shape;
    return true;
}

/* A label of earlier placements may stand anywhere, and keeps that place if its point and size are the same.
 */
static void offer_earlier(list_t *list) {
    const scene_t *scene = list->surroundings->scene;
    const earlier_t *earlier = scene->earlier + list->point;
    site_t site = scene->sites[list->point];
    if (!earlier->found || box_is_empty(earlier->box) ||
        !(fabs(earlier->place.x - site.x) + fabs(earlier->place.y - site.y) < 0.01))
        return;
    double width = earlier->box.x1 - earlier->box.x0,
           distance = box_distance(earlier->box, (vertex_t){site.x, site.y});
    bool stacked = scene_stacks(scene, list->point) && fabs(width - scene->stacked[list->point].width) < 1e-6;
    if ((stacked || fabs(width - site.width) < 1e-6) &&
        (earlier->has_leader ? distance <= scene_layout(scene, list->point)->leaders
                             : earlier->position != HIDDEN))
        offer(list, (label_shape_t){earlier->box, earlier->has_leader ? HIDDEN : earlier->position,
                                    earlier->has_leader, stacked, 0, NULL});
}

static void offer_rings(list_t *list) {
    const surroundings_t *surroundings = list->surroundings;
    double distance = shortest_leader(surroundings, list->point),
           reach = scene_layout(surroundings->scene, list->point)->leaders;
    uint32_t turn = scene_number(surroundings->scene, list->point) % TURNS; /* points on one spot fan out */
    for (bool last = false; !last && list->count < MOST_SHAPES;
         distance = fmin(distance * RING_GROWTH + reach / 100, reach)) {
        last = distance >= reach;
        for (uint32_t tried = 0, taken = 0; tried < TURNS && taken < TAKEN_ON_RING; tried++) {
            turn = (turn + TURN_STRIDE) % TURNS;
            taken +=
                offer(list, label_shape_at(surroundings, list->point, (double)turn / TURNS, distance, false));
        }
    }
}

/* The usual positions keep their numbers, usable or not. */
static uint32_t list_around_point(const surroundings_t *surroundings, point_t p, label_shape_t *shapes,
                                  mask_t *usable) {
    const scene_t *scene = surroundings->scene;
    const layout_t *layout = scene_layout(scene, p);
    list_t list = {surroundings, p, shapes, 0, 0};
    for (position_t i = 0; i < layout->positions; i++)
        if (!offer(&list, label_shape_usual(surroundings, p, i, false)))
            shapes[list.count++] = label_shape_usual(surroundings, p, i, false);
    bool free = !scene_is_pinned(scene, p), has_leaders = layout->leaders > 0;
    if (!free) list.usable &= mask_of(scene->constraints.pin[p]);
    if (free && has_leaders && scene->earlier) offer_earlier(&list);
    for (position_t i = 0; free && scene_stacks(scene, p) && i < layout->positions; i++)
        offer(&list, label_shape_usual(surroundings, p, i, true));
    if (free && has_leaders) offer_rings(&list);
    *usable = list.usable;
    return list.count;
}

typedef struct {
    const surroundings_t *surroundings;
    pool_t *ribbons; /* threads take from it in turn */
    omp_lock_t *lock;
} generator_t;

static uint32_t list_drafted(const generator_t *generator, point_t p, label_shape_t *shapes, mask_t *usable) {
    shape_draft_t draft;
    draft.count = 0;
    bool is_area = scene_placement(generator->surroundings->scene, p) == PLACEMENT_AREA;
    bool ok = (is_area ? draft_area : draft_line)(&draft, generator->surroundings, p);
    size_t turned = 0;
    for (uint32_t i = 0; i < draft.count; i++) turned += draft.shapes[i].ribbon != NULL;
    omp_set_lock(generator->lock);
    ribbon_t *kept = turned ? POOL_ROOM(generator->ribbons, ribbon_t, turned) : NULL;
    generator->ribbons->failed |= !ok;
    omp_unset_lock(generator->lock);
    if (turned && !kept) return 0;
    for (uint32_t i = 0; i < draft.count; i++) {
        shapes[i] = draft.shapes[i];
        if (shapes[i].ribbon && kept) shapes[i].ribbon = memcpy(kept++, draft.ribbons + i, sizeof *kept);
    }
    *usable = mask_below(draft.count);
    return draft.count;
}

static uint32_t list_shapes(const void *user, point_t p, label_shape_t *shapes, mask_t *usable) {
    const generator_t *generator = user;
    if (scene_placement(generator->surroundings->scene, p) != PLACEMENT_POINT)
        return list_drafted(generator, p, shapes, usable);
    return list_around_point(generator->surroundings, p, shapes, usable);
}

static bool generate_shapes(candidates_t *candidates, const surroundings_t *surroundings, int threads) {
    omp_lock_t lock;
    omp_init_lock(&lock);
    bool ok = candidates_list(candidates, surroundings, list_shapes,
                              &(generator_t){surroundings, &candidates->pool, &lock}, threads);
    omp_destroy_lock(&lock);
    return ok && !candidates->pool.failed;
}

static bool generate_usual(candidates_t *candidates, const surroundings_t *surroundings, int threads) {
    *candidates = surroundings->usual;
    mask_t *usable = POOL_ROOM(&candidates->pool, mask_t, candidates->points);
    if (!usable) return false;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 256)
    for (point_t p = 0; p < candidates->points; p++) usable[p] = usable_positions(surroundings, p);
    candidates->usable = usable;
    return true;
}

bool candidates_generate(candidates_t *candidates, const scene_t *scene, int threads) {
    surroundings_t surroundings;
    *candidates = (candidates_t){0};
    bool ok = surroundings_open(&surroundings, scene, threads),
         has_shapes = scene_has_costs(scene) || scene->stacked;
    if (ok)
        ok = has_shapes ? generate_shapes(candidates, &surroundings, threads)
                        : generate_usual(candidates, &surroundings, threads);
    surroundings_free(&surroundings);
    return ok;
}

void candidates_free(candidates_t *candidates) {
    pool_release(&candidates->pool);
    *candidates = (candidates_t){0};
}

flaw_t candidates_flaw(const candidates_t *candidates, const scene_t *scene, point_t point) {
    if (scene->flaw[point] || candidates->usable[point]) return (flaw_t)scene->flaw[point];
    if (scene_placement(scene, point) == PLACEMENT_AREA) return FLAW_AREA;
    if (scene_placement(scene, point) == PLACEMENT_LINE) return FLAW_LINE;
    for (mask_t left =
             pinned_positions(candidates, scene, point) & mask_below(candidates_count(candidates, point));
         left; left &= left - 1)
        if (!scene->framed || box_contains(scene->frame, candidates_box(candidates, point, mask_first(left))))
            return FLAW_OBSTACLE;
    return scene_layout(scene, point)->leaders > 0 && !scene_is_pinned(scene, point) ? FLAW_OBSTACLE
                                                                                     : FLAW_FRAME;
}
