#include "geometric/board.h"

#include <stdlib.h>

#include "geometric/legibility.h"

#define ROUNDED_DOWN (1 - 1e-9) /* so that each usual position counts as far enough from the dot */
#define REQUIRED_WORTH 1e6      /* times that of the heaviest label */

/* As with derived/standin.h, worth falls with the root of a label's place in the order of priorities. */
static double worth_of(const problem_t *problem, point_t point, double heaviest) {
    double worth = (double)problem_weight(problem, point) / heaviest;
    if (problem->rank) worth /= sqrt(problem->graph.points - problem->rank[point]);
    if (problem_requires(problem, point)) worth += REQUIRED_WORTH;
    return fmax(worth, 1e-30);
}

static board_label_t describe_label(const board_t *board, point_t point, double heaviest) {
    const scene_t *scene = board->scene;
    const layout_t *layout = scene_layout(scene, point);
    bool has_namesakes = scene->texts.name && scene->texts.name[point];
    return (board_label_t){.point = point,
                           .precedence = problem_precedence(board->problem, point),
                           .worth = worth_of(board->problem, point, heaviest),
                           .dot = scene_dot(scene, point),
                           .radius = scene_symbol(scene, point) / 2,
                           .margin = layout->padding / 2,
                           .listed = board->listed && !scene_moves_freely(scene, point),
                           .has_rules = layout->positions.is_list || !isnan(layout->leader_after),
                           .plain =
                               scene_has_dot(scene, point) && layout_keeps_dots(layout) && !has_namesakes};
}

/* The frame; or without one, the points with as much room all round as their labels could fill. */
static box_t room_for_labels(const scene_t *scene) {
    if (scene->page.framed) return scene->page.frame;
    box_t hull = BOX_EMPTY;
    double area = 0;
    for (point_t p = 0; p < scene->points; p++) {
        if (scene->flaw[p]) continue;
        site_t site = scene->sites[p];
        const layout_t *layout = scene_layout(scene, p);
        double around = scene_symbol(scene, p) + fmax(layout->offset, 0) + layout->padding;
        hull = box_union(hull, box_grow(box_around(site.x, site.y), around));
        area += (site.width + layout->padding) * (site.height + layout->padding);
    }
    return box_grow(hull, 2 * sqrt(area));
}

/* The places of a label are spread up to this distance, so it must not be far beyond the room. */
static double longest_leader(const scene_t *scene, point_t point, box_t room) {
    room = box_union(room, box_around(scene->sites[point].x, scene->sites[point].y));
    double diagonal = vertex_distance((vertex_t){room.x0, room.y0}, (vertex_t){room.x1, room.y1});
    return fmin(scene_layout(scene, point)->leaders, diagonal);
}

static void let_move(const board_t *board, board_label_t *label, box_t room) {
    double height = board->scene->sites[label->point].height;
    double offset = candidates_rim_offset(&board->surroundings.usual, label->point);
    label->shifts = true;
    label->farthest = longest_leader(board->scene, label->point, room);
    label->nearest = fmax(ROUNDED_DOWN * offset, height / 16);
    label->visible = fmin(label->nearest + height / 3, label->farthest);
}

static double reach_of(const board_t *board, const board_label_t *label) {
    const scene_t *scene = board->scene;
    const layout_t *layout = scene_layout(scene, label->point);
    site_t site = scene->sites[label->point];
    double height = scene_site(scene, label->point, scene_stacks(scene, label->point)).height;
    double around = label->margin + layout->distinct / 2 + legible_gap(height);
    if (!label->listed)
        return fmax(layout->leaders, fmax(layout->offset, 2 * label->radius)) + fmax(site.width, height) +
               around;
    box_t hull = candidates_hull(board->listed, label->point, board->listed->usable[label->point]);
    return fmax(0, fmax(fmax(site.x - hull.x0, hull.x1 - site.x), fmax(site.y - hull.y0, hull.y1 - site.y))) +
           around;
}

/* Each label is compared with the one half the list away, since the rows may be sorted by weight. */
static bool weights_differ(const board_t *board) {
    uint32_t pairs = board->count / 2, differing = 0;
    for (uint32_t i = 0; i < pairs; i++) {
        double first = (double)problem_weight(board->problem, board->labels[i].point);
        double second = (double)problem_weight(board->problem, board->labels[i + pairs].point);
        differing += fmax(first, second) > 1.4 * fmin(first, second);
    }
    return differing > pairs / 3;
}

bool board_open(board_t *board, int threads) {
    const scene_t *scene = board->scene;
    uint32_t count = scene_count_flawed(scene, FLAW_NONE);
    double heaviest = 1;
    for (point_t p = 0; p < scene->points; p++)
        heaviest = fmax(heaviest, (double)problem_weight(board->problem, p));
    board->labels = POOL_ROOM(&board->pool, board_label_t, count);
    if (board->pool.failed || !surroundings_open_without_dots(&board->surroundings, scene, threads))
        return false;

    vertex_t mean = {0, 0};
    box_t room = room_for_labels(scene);
    for (point_t p = 0; p < scene->points; p++) {
        if (scene->flaw[p]) continue;
        board_label_t *label = board->labels + board->count;
        *label = describe_label(board, p, heaviest);
        if (!label->listed && !scene_is_pinned(scene, p)) let_move(board, label, room);
        board->reach = fmax(board->reach, reach_of(board, label));
        board->ordered |= label->precedence != board->labels->precedence;
        mean.x += scene->sites[p].width / count;
        mean.y += scene->sites[p].height / count;
        board->count++;
    }
    board->weights_differ = weights_differ(board);
    return !count || dots_build(&board->dots, scene, (vertex_t){mean.x / 4, mean.y});
}

void board_free(board_t *board) {
    for (uint32_t i = 0; i < board->count; i++) free(board->labels[i].places.blocks);
    surroundings_free(&board->surroundings);
    pool_release(&board->dots.pool);
    pool_release(&board->pool);
}
