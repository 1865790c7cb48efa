/* Labels within an area. Spots on a grid are tried from the centre outwards, and those taken lie further
 * apart the further out they are. */
#include <stdlib.h>

#include "candidates/generators.h"

enum { MOST_SPOTS = 3000, MOST_UPRIGHT = 36, MOST_STACKED = 12, MOST_AT_ANGLE = 2 };
enum { FEW_SHAPES = 8, LEADER_TURNS = 24, LEADER_STRIDE = 7, LEADERS_ON_RING = 5 };

/* Costs. */
enum { OFF_CENTRE = 25, STACKED = 12, FAR_OUT = 15, TURNED = POOR_COST + 5, FOR_EACH_TURN = 2, OUTSIDE = 80 };

#define MARGIN 0.5 /* between a label and its area's outline */

typedef struct {
    vertex_t at;
    double distance; /* from the centre */
} grid_point_t;

typedef struct {
    shape_draft_t *draft;
    const surroundings_t *surroundings;
    point_t point;
    site_t site;
    double central; /* the radius within which a label counts as in the middle */
    piece_index_t outline;
    grid_point_t *spots;
    size_t spot_count;
} area_t;

typedef struct {
    bool stacked;
    vertex_t direction;
    double cost;
    uint32_t most;
} form_t;

static int compare_spots(const void *a, const void *b) {
    const grid_point_t *first = a, *second = b;
    if (first->distance != second->distance) return first->distance < second->distance ? -1 : 1;
    if (first->at.y != second->at.y) return first->at.y > second->at.y ? -1 : 1;
    return (first->at.x > second->at.x) - (first->at.x < second->at.x);
}

/* Those with room for at least a letter. */
static bool list_spots(area_t *area, box_t hull) {
    vertex_t centre = {area->site.x, area->site.y};
    double width = hull.x1 - hull.x0, height = hull.y1 - hull.y0;
    double step = fmax(area->site.height / 6,
                       fmax(sqrt(width * height / MOST_SPOTS), fmax(width, height) / MOST_SPOTS));
    step = ceil(step * 64) / 64;
    int west = (int)((hull.x0 - centre.x) / step), east = (int)((hull.x1 - centre.x) / step);
    int south = (int)((hull.y0 - centre.y) / step), north = (int)((hull.y1 - centre.y) / step);
    area->spots = malloc((size_t)(east - west + 1) * (size_t)(north - south + 1) * sizeof *area->spots);
    if (!area->spots) return false;
    for (int row = south; row <= north; row++) {
        for (int column = west; column <= east; column++) {
            vertex_t at = {centre.x + column * step, centre.y + row * step};
            box_t letter = box_grow(box_around(at.x, at.y), area->site.height / 3);
            if (piece_index_covers(&area->outline, at, NULL) &&
                !piece_index_touches(&area->outline, letter, NULL, 0, NULL))
                area->spots[area->spot_count++] = (grid_point_t){at, vertex_distance(centre, at)};
        }
    }
    qsort(area->spots, area->spot_count, sizeof *area->spots, compare_spots);
    return true;
}

static bool is_crowded(const vertex_t *taken, uint32_t count, vertex_t at, double least) {
    for (uint32_t i = 0; i < count; i++)
        if (vertex_distance(taken[i], at) < least) return true;
    return false;
}

static void offer_form(area_t *area, form_t form) {
    const scene_t *scene = area->surroundings->scene;
    double width = form.stacked ? scene->texts.stacked[area->point].width : area->site.width;
    double height = form.stacked ? scene->texts.stacked[area->point].height : area->site.height;
    double nearest = 0;
    vertex_t taken[MAX_POSITIONS];
    uint32_t count = 0;
    for (const grid_point_t *spot = area->spots;
         spot < area->spots + area->spot_count && count < form.most && area->draft->count < MAX_POSITIONS;
         spot++) {
        if (!count) nearest = spot->distance;
        double out = spot->distance - nearest;
        bool is_central = out <= area->central;
        if (is_crowded(taken, count, spot->at, is_central ? 0.15 * area->central + 0.3 * out : 0.7 * out))
            continue;
        ribbon_t ribbon = ribbon_turned(spot->at, form.direction, width, height);
        label_shape_t shape = {ribbon_hull(&ribbon), HIDDEN, false,
                               form.stacked,         0,      form.direction.y != 0 ? &ribbon : NULL};
        if (piece_index_touches(&area->outline, shape.box, shape.ribbon, MARGIN, NULL)) continue;
        if (!surroundings_admit(area->surroundings, area->point, &shape)) continue;
        double cost = form.cost + OFF_CENTRE * fmin(spot->distance / (nearest + area->central), 1);
        if (!is_central) cost = fmax(cost, POOR_COST) + FAR_OUT * (1 - area->central / out);
        shape.cost = cost_rounded(shape.cost + cost);
        draft_add(area->draft, shape);
        taken[count++] = spot->at;
    }
}

/* In steps of 15 degrees, the flattest first. */
static void offer_turned(area_t *area, bool stacked) {
    static const double sines[] = {
        0, 0.25881904510252074, 0.5, 0.7071067811865476, 0.8660254037844386, 0.9659258262890683, 1};
    for (int turn = 1; turn <= 6 && area->draft->count < 2 * FEW_SHAPES; turn++) {
        double cost = TURNED + FOR_EACH_TURN * turn;
        offer_form(area, (form_t){stacked, {sines[6 - turn], sines[turn]}, cost, MOST_AT_ANGLE});
        if (turn < 6)
            offer_form(area, (form_t){stacked, {sines[6 - turn], -sines[turn]}, cost, MOST_AT_ANGLE});
    }
}

static void offer_inside(area_t *area) {
    bool stacks = scene_stacks(area->surroundings->scene, area->point);
    offer_form(area, (form_t){false, {1, 0}, 0, MOST_UPRIGHT});
    if (stacks) offer_form(area, (form_t){true, {1, 0}, STACKED, MOST_STACKED});
    if (area->draft->count >= FEW_SHAPES) return;
    offer_turned(area, false);
    if (stacks && !area->draft->count) offer_turned(area, true);
}

static void offer_outside(area_t *area, double reach) {
    uint32_t turn = 0;
    double distance = fmin(area->site.height / 2, reach);
    for (bool last = false; !last; distance = fmin(1.4 * distance + reach / 100, reach)) {
        last = distance >= reach;
        for (uint32_t tried = 0, taken = 0;
             tried < LEADER_TURNS && taken < LEADERS_ON_RING && area->draft->count < MAX_POSITIONS; tried++) {
            turn = (turn + LEADER_STRIDE) % LEADER_TURNS;
            label_shape_t shape =
                label_shape_at(area->surroundings, area->point, (double)turn / LEADER_TURNS, distance, false);
            if (piece_index_touches(&area->outline, shape.box, NULL, MARGIN, NULL) ||
                piece_index_covers(&area->outline, (vertex_t){shape.box.x0, shape.box.y0}, NULL) ||
                !surroundings_admit(area->surroundings, area->point, &shape))
                continue;
            shape.cost = cost_rounded(OUTSIDE + shape.cost / 5.0);
            draft_add(area->draft, shape);
            taken++;
        }
    }
}

bool generate_in_area(shape_draft_t *draft, const surroundings_t *surroundings, point_t point) {
    const scene_t *scene = surroundings->scene;
    const feature_part_t *part = scene->stack.feature_parts + point;
    const shapes_t *shapes = &part->layer->shapes;
    area_t area = {.draft = draft, .surroundings = surroundings, .point = point, .site = scene->sites[point]};
    area.central = fmax(0.6 * part->radius, 2.5 * area.site.height);
    double reach = scene_layout(scene, point)->leaders;
    bool may_fit = 2.2 * part->radius > fmin(area.site.width, area.site.height);
    if (!may_fit && !(reach > 0)) return true;
    bool ok =
        piece_index_add_shapes(&area.outline, shapes, part->shapes, (piece_source_t){scene, NULL, true}) &&
        piece_index_build(&area.outline, 1);
    if (ok && may_fit) ok = list_spots(&area, shapes_hull(shapes, part->shapes.first));
    if (ok && may_fit) offer_inside(&area);
    if (ok && reach > 0 && draft->count < 2 * FEW_SHAPES) offer_outside(&area, reach);
    piece_index_free(&area.outline);
    free(area.spots);
    return ok;
}
