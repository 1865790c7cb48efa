#include "geometric/piles.h"

#include <stdlib.h>

enum { MOST_BESIDE_A_SPOT = 4, SPOTS_PER_HEIGHT = 16 };

typedef struct {
    vertex_t spot;
    board_label_t *label;
} spot_label_t;

static int compare_spots(const void *a, const void *b) {
    vertex_t first = ((const spot_label_t *)a)->spot, second = ((const spot_label_t *)b)->spot;
    if (first.x != second.x) return first.x < second.x ? -1 : 1;
    return (first.y > second.y) - (first.y < second.y);
}

/* Whether its usual positions touch its dot, while its leader is long enough to do better. */
static bool would_block_leaders(const board_t *board, const board_label_t *label) {
    if (!label->shifts) return false;
    double offset = candidates_rim_offset(&board->surroundings.usual, label->point);
    return offset <= label->margin + LEADER_CLEARANCE &&
           label->farthest >= label->margin + board->scene->sites[label->point].height;
}

bool piles_mark(board_t *board) {
    spot_label_t *list = malloc(((size_t)board->count + 1) * sizeof *list);
    if (!list) return false;
    uint32_t count = 0;
    double step = INFINITY;
    for (board_label_t *label = board->labels; label < board->labels + board->count; label++) {
        if (!would_block_leaders(board, label)) continue;
        list[count++].label = label;
        step = fmin(step, board->scene->sites[label->point].height / SPOTS_PER_HEIGHT);
    }
    for (uint32_t i = 0; i < count; i++)
        list[i].spot = (vertex_t){round(list[i].label->dot.x / step), round(list[i].label->dot.y / step)};
    qsort(list, count, sizeof *list, compare_spots);

    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && compare_spots(list + first, list + end) == 0) end++;
        for (uint32_t i = first; i < end; i++) list[i].label->in_pile = end - first > MOST_BESIDE_A_SPOT;
    }
    free(list);
    return true;
}

void piles_unmark(board_t *board) {
    for (board_label_t *label = board->labels; label < board->labels + board->count; label++) {
        if (!label->in_pile) continue;
        label->in_pile = false;
        free(label->places.blocks);
        label->places = (places_t){0};
    }
}
