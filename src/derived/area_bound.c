#include "derived/area_bound.h"

#include <stdlib.h>

typedef struct {
    double area;
    int64_t value;
    point_t point;
} packed_label_t;

static int compare_by_yield(const void *a, const void *b) {
    const packed_label_t *first = a, *second = b;
    double one = (double)first->value / first->area, other = (double)second->value / second->area;
    if (one != other) return one > other ? -1 : 1;
    return (first->point > second->point) - (first->point < second->point);
}

/* In a scene, a bent label may cover less than its text, and turned ones keep no square padding. */
static double least_area(const scene_t *scene, point_t point) {
    double padding = scene->stack.layers ? 0 : scene->layout.padding;
    site_t plain = scene->sites[point], stacked = scene_site(scene, point, scene_stacks(scene, point));
    double area = fmin((plain.width + padding) * (plain.height + padding),
                       (stacked.width + padding) * (stacked.height + padding));
    return scene_has_dot(scene, point) ? area : area / 2;
}

static box_t room_of(const scene_t *scene, point_t point) {
    const layout_t *layout = scene_layout(scene, point);
    site_t site = scene->sites[point];
    double height = scene_site(scene, point, scene_stacks(scene, point)).height;
    double reach = fmax(layout->leaders, 1.01 * fmax(layout->offset, scene_symbol(scene, point)));
    box_t room =
        box_grow((box_t){site.x - site.width, site.y - height, site.x + site.width, site.y + height}, reach);
    box_t frame = scene->page.frame;
    if (scene->stack.layers) return frame;
    if (scene->page.framed)
        room = (box_t){fmax(room.x0, frame.x0), fmax(room.y0, frame.y0), fmin(room.x1, frame.x1),
                       fmin(room.y1, frame.y1)};
    return room.x0 < room.x1 && room.y0 < room.y1 ? box_grow(room, layout->padding / 2) : BOX_EMPTY;
}

bool area_bound(const problem_t *problem, const scene_t *scene, int64_t *bound) {
    packed_label_t *labels = malloc(((size_t)scene->points + 1) * sizeof *labels);
    if (!labels) return false;
    size_t count = 0;
    box_t room = BOX_EMPTY;
    for (point_t p = 0; p < scene->points; p++) {
        if (scene->flaw[p] || !(scene_moves_freely(scene, p) || problem->usable[p]) ||
            box_is_empty(room_of(scene, p)))
            continue;
        room = box_union(room, room_of(scene, p));
        labels[count++] =
            (packed_label_t){.area = least_area(scene, p), .value = problem_weight(problem, p), .point = p};
    }
    qsort(labels, count, sizeof *labels, compare_by_yield);
    double left = (room.x1 - room.x0) * (room.y1 - room.y0) * (1 + 1e-6); /* rounding errs on the safe side */
    *bound = 0;
    for (size_t i = 0; i < count && left > 0; i++) {
        *bound += labels[i].area <= left ? labels[i].value
                                         : (int64_t)((double)labels[i].value * left / labels[i].area);
        left -= labels[i].area;
    }
    free(labels);
    return true;
}
