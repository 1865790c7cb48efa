#include "geometric/piles.h"

#include <stdlib.h>

enum { MOST_BESIDE_A_SPOT = 4 };

typedef struct {
    vertex_t spot; /* the column and row of its dot, in a grid */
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

/* The first label of a sorted list whose spot is not before `spot`. */
static uint32_t first_from(const spot_label_t *list, uint32_t count, vertex_t spot) {
    uint32_t low = 0, high = count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (compare_spots(list + middle, &(spot_label_t){.spot = spot}) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The labels on a spot and on the eight around it, since a pile may lie across the lines of the grid. */
static uint32_t count_around(const spot_label_t *list, uint32_t count, vertex_t spot) {
    uint32_t around = 0;
    for (int column = -1; column <= 1; column++)
        around += first_from(list, count, (vertex_t){spot.x + column, spot.y + 2}) -
                  first_from(list, count, (vertex_t){spot.x + column, spot.y - 1});
    return around;
}

bool piles_mark(board_t *board) {
    spot_label_t *list = malloc(((size_t)board->count + 1) * sizeof *list);
    if (!list) return false;
    uint32_t count = 0;
    double step = INFINITY;
    for (board_label_t *label = board->labels; label < board->labels + board->count; label++) {
        if (!would_block_leaders(board, label)) continue;
        list[count++].label = label;
        double blocked = label->margin + LEADER_CLEARANCE; /* around a label, for others' leaders */
        step = fmin(step, fmin(blocked, board->scene->sites[label->point].height / 2));
    }
    for (uint32_t i = 0; i < count; i++)
        list[i].spot = (vertex_t){round(list[i].label->dot.x / step), round(list[i].label->dot.y / step)};
    qsort(list, count, sizeof *list, compare_spots);

    for (uint32_t i = 0; i < count; i++)
        list[i].label->in_pile = count_around(list, count, list[i].spot) > MOST_BESIDE_A_SPOT;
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
