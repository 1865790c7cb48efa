#include "verify/levels.h"

#include "geometry/mercator.h"
#include "verify/pairs.h"
#include "verify/plane.h"

#define SLACK 1e-3 /* pixels: at the last level, places have few digits to spare */

/* The shown labels, in the order of their levels. */
typedef struct {
    const inspection_t *inspection;
    point_t *point;
    vertex_t *place;                /* at level 0 */
    uint32_t first[LAST_LEVEL + 2]; /* per level: of the labels that come then */
    pool_t pool;
} web_labels_t;

static bool counts(const inspection_t *inspection, point_t point) {
    return placed_is_shown(inspection->placed, point) && !inspection->scene->flaw[point] &&
           inspection->placed->traits[point].level <= LAST_LEVEL;
}

static bool list_labels(web_labels_t *labels) {
    const inspection_t *inspection = labels->inspection;
    const placed_traits_t *traits = inspection->placed->traits;
    uint32_t next[LAST_LEVEL + 1] = {0};
    for (point_t p = 0; p < inspection->scene->points; p++)
        if (counts(inspection, p)) labels->first[traits[p].level + 1]++;
    for (int level = 0; level <= LAST_LEVEL; level++) {
        next[level] = labels->first[level];
        labels->first[level + 1] += labels->first[level];
    }
    uint32_t count = labels->first[LAST_LEVEL + 1];
    labels->point = POOL_ROOM(&labels->pool, point_t, count);
    labels->place = POOL_ROOM(&labels->pool, vertex_t, count);
    if (labels->pool.failed) return false;
    for (point_t p = 0; p < inspection->scene->points; p++)
        if (counts(inspection, p)) labels->point[next[traits[p].level]++] = p;
#pragma omp parallel for num_threads(inspection->threads) schedule(static) if (count > FEW_LABELS)
    for (uint32_t i = 0; i < count; i++)
        labels->place[i] = mercator_project(inspection->scene->coordinates.origin[labels->point[i]]);
    return true;
}

static box_t padded_box(const inspection_t *inspection, point_t point) {
    return box_grow(inspection->placed->box[point], inspection->scene->layout.padding / 2);
}

/* Two boxes that hold their points never meet again once they are apart. */
static box_t room_at(const web_labels_t *labels, uint32_t label, double scale) {
    point_t point = labels->point[label];
    box_t room = box_union(padded_box(labels->inspection, point), box_around(0, 0));
    room = box_union(room, pairs_dot_room(labels->inspection->scene, point));
    double x = labels->place[label].x * scale, y = labels->place[label].y * scale;
    return (box_t){room.x0 + x, room.y0 + y, room.x1 + x, room.y1 + y};
}

/* Whether the box `moving` ever overlaps `still`, as its point goes on from `start` away from that of
 * `still`. It does if its point's path enters `still`, widened by `moving`. */
static bool ever_overlaps(box_t still, box_t moving, vertex_t start) {
    if (box_is_empty(still) || box_is_empty(moving)) return false;
    label_shape_t widened = {
        .box = {still.x0 - moving.x1, still.y0 - moving.y1, still.x1 - moving.x0, still.y1 - moving.y0}};
    double distance = fabs(start.x) + fabs(start.y);
    double beyond = fabs(widened.box.x0) + fabs(widened.box.x1) + fabs(widened.box.y0) + fabs(widened.box.y1);
    double growth = distance > 0 ? 1 + beyond / distance : 1;
    return plane_segment_nears(&widened, (segment_t){start, {growth * start.x, growth * start.y}}, -SLACK);
}

typedef struct {
    const web_labels_t *labels;
    uint32_t label;
    double scale;
    double lap; /* how far east the label is taken to be, where it reaches round the world */
} level_search_t;

static void meet_neighbour(void *user, uint32_t neighbour) {
    const level_search_t *search = user;
    const web_labels_t *labels = search->labels;
    const inspection_t *inspection = labels->inspection;
    if (neighbour == search->label) return;
    point_t own = labels->point[search->label], other = labels->point[neighbour];
    vertex_t start = {(labels->place[neighbour].x - labels->place[search->label].x - search->lap) *
                          search->scale,
                      (labels->place[neighbour].y - labels->place[search->label].y) * search->scale};
    box_t own_box = padded_box(inspection, own), other_box = padded_box(inspection, other);
    bool share_dot = start.x == 0 && start.y == 0;
    box_t own_dot = share_dot ? BOX_EMPTY : pairs_dot_room(inspection->scene, own);
    box_t other_dot = share_dot ? BOX_EMPTY : pairs_dot_room(inspection->scene, other);
    defect_t defect = DEFECT_NONE;
    if (ever_overlaps(own_box, other_box, start))
        defect = DEFECT_OVERLAP;
    else if (ever_overlaps(own_box, other_dot, start))
        defect = DEFECT_DOT;
    else if (ever_overlaps(own_dot, other_box, start) || ever_overlaps(own_dot, other_dot, start))
        defect = DEFECT_DOT_COVERED;
    if (defect) inspection->verdict->hits[own]++;
    verdict_note(inspection->verdict, own, defect, other);
}

static void search_round_the_world(const web_labels_t *labels, const grid_t *grid, uint32_t label,
                                   double scale, double widest) {
    for (int laps = -1; laps <= 1; laps++) {
        level_search_t search = {.labels = labels, .label = label, .scale = scale, .lap = laps * WORLD_SIDE};
        box_t room = grid->box[label];
        room.x0 += search.lap * scale;
        room.x1 += search.lap * scale;
        if (room.x1 >= -widest && room.x0 <= WORLD_SIDE * scale + widest)
            grid_search(grid, room, meet_neighbour, &search);
    }
}

/* The labels that come at this level, against all that are shown then. */
static bool inspect_level(const web_labels_t *labels, int level) {
    uint32_t first = labels->first[level], end = labels->first[level + 1];
    double scale = ldexp(1, level), widest = 0;
    grid_t grid;
    bool ok = grid_open(&grid, end);
#pragma omp parallel for num_threads(labels->inspection->threads) reduction(max                              \
                                                                            : widest) if (end > FEW_LABELS)
    for (uint32_t label = 0; label < (ok ? end : 0); label++) {
        grid.box[label] = room_at(labels, label, scale);
        widest = fmax(widest, grid.box[label].x1 - grid.box[label].x0);
    }
    if (ok) ok = grid_build(&grid);
#pragma omp parallel for num_threads(labels->inspection->threads)                                            \
    schedule(dynamic, 1024) if (end > FEW_LABELS)
    for (uint32_t label = first; label < (ok ? end : 0); label++)
        search_round_the_world(labels, &grid, label, scale, widest);
    grid_free(&grid);
    return ok;
}

bool inspect_levels(const inspection_t *inspection) {
    web_labels_t labels = {.inspection = inspection};
    bool ok = list_labels(&labels);
    for (int level = 0; ok && level <= LAST_LEVEL; level++)
        if (labels.first[level] < labels.first[level + 1]) ok = inspect_level(&labels, level);
    pool_release(&labels.pool);
    return ok;
}
