#include "geometric/board.h"

#include "geometric/legibility.h"

#define REQUIRED_WORTH 1e6 /* times that of the heaviest label */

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

bool board_open(board_t *board, int threads) {
    const scene_t *scene = board->scene;
    uint32_t count = scene_count_flawed(scene, FLAW_NONE);
    double heaviest = 1;
    for (point_t p = 0; p < scene->points; p++)
        heaviest = fmax(heaviest, (double)problem_weight(board->problem, p));
    board->labels = POOL_ROOM(&board->pool, board_label_t, count);
    uint8_t *numbers = POOL_ROOM(&board->pool, uint8_t, (size_t)count * NUMBERED);
    nudge_t *nudges = POOL_ARRAY(&board->pool, nudge_t, (size_t)count * NUMBERED);
    if (board->pool.failed || !surroundings_open_without_dots(&board->surroundings, scene, threads))
        return false;

    vertex_t mean = {0, 0};
    for (point_t p = 0; p < scene->points; p++) {
        if (scene->flaw[p]) continue;
        board_label_t *label = board->labels + board->count;
        *label = describe_label(board, p, heaviest);
        label->numbers = numbers + (size_t)board->count * NUMBERED;
        label->nudges = nudges + (size_t)board->count * NUMBERED;
        board->reach = fmax(board->reach, reach_of(board, label));
        board->ordered |= label->precedence != board->labels->precedence;
        mean.x += scene->sites[p].width / count;
        mean.y += scene->sites[p].height / count;
        board->count++;
    }
    return !count || dots_build(&board->dots, scene, (vertex_t){mean.x / 4, mean.y});
}

void board_free(board_t *board) {
    surroundings_free(&board->surroundings);
    pool_release(&board->dots.pool);
    pool_release(&board->pool);
}
