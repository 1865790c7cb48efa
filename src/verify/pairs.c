#include "verify/pairs.h"

#include "verify/plane.h"

box_t pairs_dot_room(const scene_t *scene, point_t point) {
    const layout_t *layout = scene_layout(scene, point);
    if (!scene->sites || layout_keeps_dots(layout)) return BOX_EMPTY;
    double symbol = scene_symbol(scene, point);
    bool has_sizes = scene->symbol_size && !scene->stack.layers; /* a dot of size 0 then has padding too */
    if (!(symbol > 0) && !has_sizes) return BOX_EMPTY;
    vertex_t dot = scene_dot(scene, point);
    return box_grow(box_around(dot.x, dot.y), symbol / 2 + layout->padding);
}

static uint32_t name_of(const scene_t *scene, point_t point) {
    return scene->texts.name ? scene->texts.name[point] : 0;
}

static box_t room_of(const scene_t *scene, const placed_t *placed, point_t point) {
    const layout_t *layout = scene_layout(scene, point);
    box_t room = box_grow(placed->box[point], layout->padding / 2);
    if (name_of(scene, point)) room = box_grow(room, layout->distinct / 2);
    if (placed->traits[point].has_leader)
        room = box_union(room, segment_hull(placed_leader(placed, scene, point)));
    return box_union(room, pairs_dot_room(scene, point));
}

bool pairs_index(grid_t *labels, const inspection_t *inspection) {
    const scene_t *scene = inspection->scene;
    if (!grid_open(labels, scene->points)) return false;
#pragma omp parallel for num_threads(inspection->threads) schedule(static) if (scene->points > FEW_LABELS)
    for (point_t p = 0; p < scene->points; p++) {
        bool counts = placed_is_shown(inspection->placed, p) && !scene->flaw[p];
        labels->box[p] = counts ? room_of(scene, inspection->placed, p) : BOX_EMPTY;
    }
    if (!grid_build(labels)) return false;
    grid_mark_touching(labels, scene->points > FEW_LABELS ? inspection->threads : 1);
    return true;
}

typedef struct {
    point_t point;
    label_shape_t shape;
    double margin; /* half its padding */
} party_t;

static party_t party_at(const inspection_t *inspection, point_t point) {
    return (party_t){.point = point,
                     .shape = placed_shape(inspection->placed, point),
                     .margin = scene_layout(inspection->scene, point)->padding / 2};
}

/* Where overlaps are counted, the least one counts, as it does for a search. */
static double slack_for(const inspection_t *inspection, const party_t *own) {
    return inspection->may_overlap ? 0 : plane_slack(own->shape.box);
}

static bool are_near(const party_t *a, const party_t *b, double slack) {
    if (!plane_boxes_overlap(box_grow(a->shape.box, a->margin), box_grow(b->shape.box, b->margin), slack))
        return false;
    return (!a->shape.ribbon && !b->shape.ribbon) ||
           plane_labels_near(&a->shape, &b->shape, a->margin + b->margin);
}

static bool covers_room(const party_t *label, box_t room, double slack) {
    return are_near(label, &(party_t){.shape.box = room}, slack);
}

static bool are_close_namesakes(const scene_t *scene, const party_t *a, const party_t *b, double slack) {
    if (!name_of(scene, a->point) || name_of(scene, a->point) != name_of(scene, b->point)) return false;
    double half = scene_layout(scene, a->point)->distinct / 2;
    return plane_boxes_overlap(box_grow(a->shape.box, half), box_grow(b->shape.box, half), slack);
}

static defect_t compare_leaders(const inspection_t *inspection, const party_t *own, const party_t *other) {
    segment_t first = {0}, second = {0};
    if (own->shape.has_leader) {
        first = placed_leader(inspection->placed, inspection->scene, own->point);
        if (plane_segment_nears(&other->shape, first, other->margin)) return DEFECT_LEADER_THROUGH;
    }
    if (other->shape.has_leader) {
        second = placed_leader(inspection->placed, inspection->scene, other->point);
        if (plane_segment_nears(&own->shape, second, own->margin)) return DEFECT_ON_LEADER;
    }
    bool cross = own->shape.has_leader && other->shape.has_leader &&
                 plane_segments_cross(first, second, plane_slack(own->shape.box));
    return cross ? DEFECT_LEADERS_CROSS : DEFECT_NONE;
}

/* Points on the very same spot share one dot. */
static defect_t compare_dots(const scene_t *scene, const party_t *own, const party_t *other, double slack) {
    vertex_t first = scene_dot(scene, own->point), second = scene_dot(scene, other->point);
    if (first.x == second.x && first.y == second.y) return DEFECT_NONE;
    box_t own_room = pairs_dot_room(scene, own->point), other_room = pairs_dot_room(scene, other->point);
    if (covers_room(own, other_room, slack)) return DEFECT_DOT;
    if (covers_room(other, own_room, slack) || plane_boxes_overlap(own_room, other_room, slack))
        return DEFECT_DOT_COVERED;
    return DEFECT_NONE;
}

static defect_t compare(const inspection_t *inspection, const party_t *own, const party_t *other) {
    const scene_t *scene = inspection->scene;
    double slack = slack_for(inspection, own);
    if (are_near(own, other, slack)) return DEFECT_OVERLAP;
    if (are_close_namesakes(scene, own, other, slack)) return DEFECT_NAMESAKE;
    if (!scene->sites) return DEFECT_NONE;
    defect_t defect = compare_leaders(inspection, own, other);
    return defect ? defect : compare_dots(scene, own, other, slack);
}

typedef struct {
    const inspection_t *inspection;
    point_t point;
} pair_search_t;

static void meet_neighbour(void *user, uint32_t neighbour) {
    const pair_search_t *search = user;
    const inspection_t *inspection = search->inspection;
    if (neighbour == search->point) return;
    party_t own = party_at(inspection, search->point), other = party_at(inspection, neighbour);
    defect_t defect = compare(inspection, &own, &other);
    if (defect) inspection->verdict->hits[own.point]++;
    if (!inspection->may_overlap) verdict_note(inspection->verdict, own.point, defect, neighbour);
}

void inspect_pairs(const inspection_t *inspection, const grid_t *labels) {
#pragma omp parallel for num_threads(inspection->threads)                                                    \
    schedule(dynamic, 1024) if (labels->count > FEW_LABELS)
    for (point_t p = 0; p < labels->count; p++)
        if (labels->touches[p])
            grid_search(labels, labels->box[p], meet_neighbour, &(pair_search_t){inspection, p});
}
