/* Labels around a point. */
#include "candidates/generators.h"

enum {
    MOST_SHAPES = 40, /* of a point with leaders: the geometric search finds others */
    TURNS = 24,       /* tried on each ring */
    TURN_STRIDE = 7,  /* so that those taken point in all directions */
    TAKEN_ON_RING = 5
};
#define RING_GROWTH 1.45

typedef struct {
    const surroundings_t *surroundings;
    point_t point;
    shape_draft_t *draft;
} list_t;

static bool offer(list_t *list, label_shape_t shape) {
    if (list->draft->count >= MAX_POSITIONS || !surroundings_admit(list->surroundings, list->point, &shape))
        return false;
    draft_add(list->draft, shape);
    return true;
}

/* Only for a checkpoint of the second release, whose candidates had the label of earlier placements among
 * them. */
static void offer_earlier(list_t *list) {
    const scene_t *scene = list->surroundings->scene;
    const earlier_t *earlier = scene->start.earlier + list->point;
    site_t site = scene->sites[list->point];
    if (!earlier->found || box_is_empty(earlier->box) ||
        !(fabs(earlier->place.x - site.x) + fabs(earlier->place.y - site.y) < 0.01))
        return;
    double width = earlier->box.x1 - earlier->box.x0,
           distance = box_distance(earlier->box, (vertex_t){site.x, site.y});
    bool stacked =
        scene_stacks(scene, list->point) && fabs(width - scene->texts.stacked[list->point].width) < 1e-6;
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
    for (bool last = false; !last && list->draft->count < MOST_SHAPES;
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
bool generate_around_point(shape_draft_t *draft, const surroundings_t *surroundings, point_t point) {
    const scene_t *scene = surroundings->scene;
    const layout_t *layout = scene_layout(scene, point);
    list_t list = {.surroundings = surroundings, .point = point, .draft = draft};
    for (position_t i = 0; i < layout->positions.count; i++) {
        label_shape_t usual = label_shape_usual(surroundings, point, i, false);
        if (!offer(&list, usual)) draft->shapes[draft->count++] = usual;
    }
    if (scene_is_pinned(scene, point)) {
        draft->usable &= mask_of(scene->constraints.pin[point]);
        return true;
    }
    if (layout->leaders > 0 && scene->start.earlier && scene->start.is_listed) offer_earlier(&list);
    for (position_t i = 0; scene_stacks(scene, point) && i < layout->positions.count; i++)
        offer(&list, label_shape_usual(surroundings, point, i, true));
    if (layout->leaders > 0) offer_rings(&list);
    return true;
}
