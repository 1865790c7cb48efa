#include "candidates/restore.h"

#include "candidates/sides.h"

#define SAME_BOX 0.01 /* page units, or the share of a small label: people round what they type */

bool placed_from_choice(placed_t *placed, const scene_t *scene, const candidates_t *candidates,
                        const position_t *choice, int threads) {
    if (!placed_open(placed, scene)) return false;
#pragma omp parallel for num_threads(threads) schedule(static) if (scene->points > 4096)
    for (point_t p = 0; p < scene->points; p++) {
        if (choice[p] == HIDDEN) continue;
        label_shape_t shape = candidates_shape(candidates, p, choice[p]);
        if (scene->layout.leaders > 0 && scene_moves_freely(scene, p))
            shape.cost = free_label_cost(scene, p, &shape);
        placed_show(placed, scene, p, &shape);
    }
    return true;
}

double boxes_distance(box_t a, box_t b) {
    return fmax(fmax(fabs(a.x0 - b.x0), fabs(a.y0 - b.y0)), fmax(fabs(a.x1 - b.x1), fabs(a.y1 - b.y1)));
}

static bool is_same_box(box_t a, box_t b) {
    return boxes_distance(a, b) <= SAME_BOX * fmin(1, fmin(a.x1 - a.x0, a.y1 - a.y0));
}

/* Two labels that are turned up and down by one angle have the same box. */
position_t candidates_nearest(const candidates_t *candidates, point_t point, box_t box, double angle) {
    mask_t usable = candidates->usable ? candidates->usable[point] : 0;
    position_t best = HIDDEN;
    double least = INFINITY;
    for (mask_t left = usable ? usable : mask_below(candidates_count(candidates, point)); left;
         left &= left - 1) {
        label_shape_t shape = candidates_shape(candidates, point, mask_first(left));
        double distance = boxes_distance(box, shape.box);
        if (shape.ribbon && !isnan(angle)) distance += fabs(ribbon_angle(shape.ribbon) - angle) / 360;
        if (!(distance < least)) continue;
        least = distance;
        best = mask_first(left);
    }
    return best;
}

position_t candidates_position_of(const candidates_t *candidates, const scene_t *scene, point_t point,
                                  box_t box, bool stacked) {
    uint32_t count = scene_has_dot(scene, point) ? sides_count(scene_layout(scene, point)) : 0;
    if (scene->boxes) count = scene_positions(scene, point);
    position_t best = HIDDEN;
    double least = INFINITY;
    for (position_t i = 0; i < count && least > 0; i++) {
        box_t usual = scene->boxes
                          ? scene->boxes[scene->first_box[point] + i]
                          : candidates_usual_box(candidates, point, scene_site(scene, point, stacked), i);
        if (scene->sites && scene_layout(scene, point)->leaders > 0 && !is_same_box(usual, box))
            usual = candidates_rim_box(candidates, point, scene_site(scene, point, stacked), i);
        if (!is_same_box(usual, box) || boxes_distance(usual, box) >= least) continue;
        least = boxes_distance(usual, box);
        best = i;
    }
    return best;
}

/* From the ribbon's own hull to the box, if that has the same size; else NaN. */
static vertex_t shift_into(const ribbon_t *ribbon, box_t box) {
    box_t hull = ribbon_hull(ribbon);
    vertex_t shift = {box.x0 - hull.x0, box.y0 - hull.y0};
    return is_same_box(box_moved(hull, shift), box) ? shift : (vertex_t){NAN, NAN};
}

static bool is_moved_copy(const ribbon_t *ribbon, const ribbon_t *original) {
    if (!original || original->steps != ribbon->steps) return false;
    vertex_t shift = {ribbon->foot[0].x - original->foot[0].x, ribbon->foot[0].y - original->foot[0].y};
    for (uint32_t i = 0; i <= ribbon->steps; i++)
        if (vertex_distance(ribbon->foot[i], vertex_along(original->foot[i], shift, 1)) > SAME_BOX ||
            vertex_distance(ribbon->head[i], vertex_along(original->head[i], shift, 1)) > SAME_BOX)
            return false;
    return true;
}

position_t candidates_bent_alike(const candidates_t *candidates, point_t point, const ribbon_t *ribbon,
                                 position_t nearest) {
    if (nearest == HIDDEN || is_moved_copy(ribbon, candidates_shape(candidates, point, nearest).ribbon))
        return nearest;
    for (position_t i = 0; i < candidates_count(candidates, point); i++)
        if (is_moved_copy(ribbon, candidates_shape(candidates, point, i).ribbon)) return i;
    return HIDDEN;
}

static const ribbon_t *keep_ribbon(placed_t *placed, const ribbon_t *ribbon, box_t box) {
    ribbon_t *kept = POOL_ROOM(&placed->pool, ribbon_t, 1);
    if (!kept) return NULL;
    *kept = *ribbon;
    vertex_t shift = shift_into(ribbon, box);
    for (uint32_t i = 0; !isnan(shift.x) && i <= kept->steps; i++) {
        kept->foot[i] = vertex_along(kept->foot[i], shift, 1);
        kept->head[i] = vertex_along(kept->head[i], shift, 1);
    }
    return kept;
}

bool restore_label(placed_t *placed, const scene_t *scene, const candidates_t *candidates, point_t point,
                   label_shape_t stored, position_t nearest) {
    label_shape_t listed =
        nearest == HIDDEN ? (label_shape_t){0} : candidates_shape(candidates, point, nearest);
    bool leader_is_by_distance = !isnan(scene_layout(scene, point)->leader_after);
    bool may_be_usual = (!stored.has_leader || leader_is_by_distance) && !stored.ribbon &&
                        (!stored.stacked || scene_stacks(scene, point));
    stored.position =
        may_be_usual ? candidates_position_of(candidates, scene, point, stored.box, stored.stacked) : HIDDEN;
    /* Two given boxes may be equal. */
    if (scene->boxes && stored.position != HIDDEN && is_same_box(listed.box, stored.box))
        stored.position = nearest;
    stored.cost = scene_moves_freely(scene, point) ? free_label_cost(scene, point, &stored) : listed.cost;
    if (!stored.ribbon && listed.ribbon && !isnan(shift_into(listed.ribbon, stored.box).x))
        stored.ribbon = listed.ribbon;
    if (stored.ribbon) stored.ribbon = keep_ribbon(placed, stored.ribbon, stored.box);
    placed_show(placed, scene, point, &stored);
    return !placed->pool.failed;
}

static box_t box_number(const double *boxes, size_t number) {
    return (box_t){boxes[4 * number], boxes[4 * number + 1], boxes[4 * number + 2], boxes[4 * number + 3]};
}

static bool stands_for_none(box_t box) {
    return isnan(box.x0) || (box.x0 == box.x1 && box.y0 == box.y1);
}

/* A box tells by its size whether its text was stacked, and by its place whether it had a leader. */
static earlier_t earlier_from_box(const scene_t *scene, const candidates_t *usual, point_t point, box_t box) {
    earlier_t earlier = {
        .found = isnan(box.x0), .place = {NAN, NAN}, .box = BOX_EMPTY, .angle = NAN, .position = HIDDEN};
    if (stands_for_none(box) || scene->flaw[point]) return earlier;
    earlier.found = true;
    earlier.box = box;
    earlier.stacked =
        scene_stacks(scene, point) && fabs(box.y1 - box.y0 - scene->texts.stacked[point].height) < SAME_BOX;
    position_t position = candidates_position_of(usual, scene, point, box, earlier.stacked);
    earlier.position = scene_standard_position(scene, point, position);
    earlier.has_leader = position == HIDDEN;
    return earlier;
}

bool start_from_boxes(scene_t *scene, const double *boxes, fault_t *fault) {
    for (size_t number = 0; number < scene->points; number++)
        if (!stands_for_none(box_number(boxes, number)) && !box_is_sound(box_number(boxes, number)))
            return FAIL(fault, PLACARD_BAD_INPUT,
                        "the earlier box of point %zu is not finite with x0 < x1 and y0 < y1", number + 1);
    if (!scene->start.earlier) scene->start.earlier = POOL_ROOM(&scene->pool, earlier_t, scene->points);
    if (!scene->start.earlier) return false;
    candidates_t usual = candidates_usual(scene);
    for (point_t p = 0; p < scene->points; p++)
        scene->start.earlier[p] =
            earlier_from_box(scene, &usual, p, box_number(boxes, scene_number(scene, p)));
    scene->start.vacated_count = 0;
    return true;
}
