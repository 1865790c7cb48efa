#include "geometric/places.h"

#include <float.h>
#include <stdlib.h>

#include "candidates/sides.h"
#include "geometric/choices.h"
#include "geometric/legibility.h"

/* From one place's distance to the next one's, so that they never line up. */
#define GOLDEN_STEP 0.6180339887498949
/* Between the spirals of two points, so that those on one spot differ. */
#define POINTS_STEP 0.7548776662466927
/* Distances grow with the square of a place's number, but for this share, which grows evenly. */
#define EVEN_SHARE 0.12

enum {
    TURNS = 3, /* of a spiral */
    MOST_NUDGES = 4,
    MOST_BLOCKS = MAX_POSITIONS + MOST_ON_SPIRAL / BLOCK_PLACES + 2
};

static uint32_t on_one_line(const board_t *board, const board_label_t *label) {
    return sides_count(scene_layout(board->scene, label->point));
}

uint32_t places_usual_count(const board_t *board, const board_label_t *label) {
    if (label->listed) return candidates_count(board->listed, label->point);
    if (!label->shifts) return 1;
    const positions_t *positions = &scene_layout(board->scene, label->point)->positions;
    uint32_t stacked = positions->is_list ? positions->count : NAMED_POSITIONS;
    return on_one_line(board, label) + (scene_stacks(board->scene, label->point) ? stacked : 0);
}

static label_shape_t usual_shape(const board_t *board, const board_label_t *label, position_t position,
                                 bool stacked) {
    site_t site = scene_site(board->scene, label->point, stacked);
    return (label_shape_t){.box =
                               candidates_rim_box(&board->surroundings.usual, label->point, site, position),
                           .position = position,
                           .stacked = stacked};
}

bool places_usual(const board_t *board, const board_label_t *label, uint32_t number, label_shape_t *shape) {
    if (label->listed) {
        *shape = candidates_shape(board->listed, label->point, (position_t)number);
        return mask_has(board->listed->usable[label->point], (position_t)number);
    }
    if (label->in_pile) return false;
    if (!label->shifts) number = board->scene->constraints.pin[label->point];
    bool stacked = number >= on_one_line(board, label);
    *shape = usual_shape(board, label, (position_t)(stacked ? number - on_one_line(board, label) : number),
                         stacked);
    return choices_admit(board, label, shape);
}

/* `x` and `y` are those of a block. */
static label_shape_t shape_at(const board_t *board, const board_label_t *label, float x, float y,
                              bool stacked) {
    site_t site = scene_site(board->scene, label->point, stacked);
    box_t box = {site.x + x, site.y + y, site.x + x + site.width, site.y + y + site.height};
    return (label_shape_t){.box = box, .position = HIDDEN, .has_leader = true, .stacked = stacked};
}

/* The places of one label, while they are listed. */
typedef struct {
    const board_t *board;
    const board_label_t *label;
    double grain;           /* a power of two; steps of it add without error, and print short */
    uint32_t count, filled; /* blocks, and the places in the last */
    place_block_t blocks[MOST_BLOCKS];
    block_notes_t notes[MOST_BLOCKS];
} lister_t;

static void open_block(lister_t *lister, float width, float height, float leader_square, bool stacked) {
    place_block_t *block = lister->blocks + lister->count;
    *block = (place_block_t){.width = width, .height = height, .leader_square = leader_square};
    for (size_t i = 0; i < BLOCK_PLACES; i++) block->cost[i] = INFINITY;
    lister->notes[lister->count++] = (block_notes_t){.stacked = stacked};
    lister->filled = 0;
}

static void add_place(lister_t *lister, const label_shape_t *shape, position_t position, float x, float y) {
    const board_label_t *label = lister->label;
    double after = scene_layout(lister->board->scene, label->point)->leader_after;
    float leader_square = !isnan(after) ? (float)(after * after) : shape->has_leader ? 0 : INFINITY;
    float width = (float)(shape->box.x1 - shape->box.x0), height = (float)(shape->box.y1 - shape->box.y0);
    place_block_t *block = lister->blocks + lister->count - (lister->count > 0);
    if (lister->filled == BLOCK_PLACES || block->leader_square != leader_square ||
        fabsf(block->width - width) + fabsf(block->height - height) > height / 64)
        open_block(lister, width, height, leader_square, shape->stacked);
    block = lister->blocks + lister->count - 1;
    block->x[lister->filled] = x;
    block->y[lister->filled] = y;
    block->cost[lister->filled] = (float)choices_least_cost(label, shape);
    lister->notes[lister->count - 1].position[lister->filled++] = position;
    float aside = (float)(label->margin + legible_gap(height) / 2);
    hull_t hull = block->hull;
    block->hull = (hull_t){fminf(hull.x0, x - aside), fminf(hull.y0, y - aside),
                           fmaxf(hull.x1, x + width + aside), fmaxf(hull.y1, y + height + aside)};
}

static void add_usual(lister_t *lister) {
    const board_label_t *label = lister->label;
    for (uint32_t number = 0; number < places_usual_count(lister->board, label); number++) {
        label_shape_t shape;
        if (places_usual(lister->board, label, number, &shape))
            add_place(lister, &shape, label->listed ? (position_t)number : shape.position,
                      (float)(shape.box.x0 - label->dot.x), (float)(shape.box.y0 - label->dot.y));
    }
}

/* Adds the shortest move along one axis that takes a box off a dot. */
static void nudge_off(vertex_t *corner, box_t box, const dot_t *dot, double grain) {
    box_t rim = box_grow(box_around(dot->at.x, dot->at.y), dot->radius + grain);
    double left = rim.x0 - box.x1, right = rim.x1 - box.x0, down = rim.y0 - box.y1, up = rim.y1 - box.y0;
    double x = -left < right ? left : right, y = -down < up ? down : up;
    bool sideways = fabs(x) < 2 * fabs(y); /* labels are wide */
    corner->x += sideways ? x : 0;
    corner->y += sideways ? 0 : y;
}

static float in_grains(double length, double grain) {
    return (float)(trunc(length / grain) * grain);
}

/* Among dense dots few places are clear as they are. Nudges find the gaps beside them. */
static void add_nudged(lister_t *lister, vertex_t corner, bool stacked) {
    const board_t *board = lister->board;
    const board_label_t *label = lister->label;
    for (int nudges = 0; nudges <= MOST_NUDGES; nudges++) {
        float x = in_grains(corner.x, lister->grain), y = in_grains(corner.y, lister->grain);
        label_shape_t shape = shape_at(board, label, x, y, stacked);
        const dot_t *dot = dots_under(&board->dots, shape.box, (vertex_t){NAN, NAN});
        if (dot) {
            corner = (vertex_t){x, y};
            nudge_off(&corner, shape.box, dot, lister->grain);
            continue;
        }
        if (choices_within_reach(label, &shape) && choices_admit_off_dots(board, label, &shape))
            add_place(lister, &shape, HIDDEN, x, y);
        return;
    }
}

static double fraction_of(double number) {
    return number - (double)(int64_t)number;
}

/* Each turn has its own band of distances, so that a block's hull is small. */
static void add_spiral(lister_t *lister, uint32_t count, bool stacked) {
    const board_t *board = lister->board;
    const board_label_t *label = lister->label;
    double first = fraction_of(scene_number(board->scene, label->point) * POINTS_STEP);
    uint32_t in_turn = count / TURNS;
    for (uint32_t step = 0; step < TURNS * in_turn; step++) {
        uint32_t turn = step / in_turn;
        double share = (turn + fraction_of(first + step * GOLDEN_STEP)) / TURNS;
        share *= EVEN_SHARE + (1 - EVEN_SHARE) * share;
        double distance = label->visible + (label->farthest - label->visible) * share;
        double direction = (step % in_turn + first) / in_turn;
        box_t box = label_shape_at(&board->surroundings, label->point, direction, distance, stacked).box;
        add_nudged(lister, (vertex_t){box.x0 - label->dot.x, box.y0 - label->dot.y}, stacked);
    }
}

/* Fine beside the label's height, but so coarse that a float holds each of its places exactly. Otherwise the
 * place that is tested may not be the one that is stored: GCC 12 can drop a rounding to float in vector code.
 */
static double grain_for(const board_t *board, const board_label_t *label) {
    site_t site = board->scene->sites[label->point];
    site_t tallest = scene_site(board->scene, label->point, scene_stacks(board->scene, label->point));
    double longest = fmax(site.width, tallest.height);
    double grain = 1.0 / 64;
    while (grain > site.height / 64) grain /= 2;
    while (grain < FLT_EPSILON * (label->farthest + longest)) grain *= 2;
    return grain;
}

bool places_list(const board_t *board, board_label_t *label) {
    places_t *places = &label->places;
    if (places->blocks) return true;
    lister_t lister;
    lister.board = board;
    lister.label = label;
    lister.count = 0;
    lister.filled = BLOCK_PLACES;
    lister.grain = grain_for(board, label);
    add_usual(&lister);

    places->first_on_spiral = lister.count;
    lister.filled = BLOCK_PLACES;
    bool stacks = scene_stacks(board->scene, label->point);
    if (label->shifts) add_spiral(&lister, stacks ? board->spiral / 2 : board->spiral, false);
    if (label->shifts && stacks) add_spiral(&lister, board->spiral / 2, true);

    places->blocks = malloc(lister.count * (sizeof *places->blocks + sizeof *places->notes) + 1);
    if (!places->blocks) return false;
    places->count = lister.count;
    places->notes = (block_notes_t *)(places->blocks + lister.count);
    memcpy(places->blocks, lister.blocks, lister.count * sizeof *places->blocks);
    memcpy(places->notes, lister.notes, lister.count * sizeof *places->notes);
    return true;
}

label_shape_t places_shape(const board_t *board, const board_label_t *label, uint32_t place) {
    const place_block_t *block = label->places.blocks + place / BLOCK_PLACES;
    const block_notes_t *notes = label->places.notes + place / BLOCK_PLACES;
    uint32_t i = place % BLOCK_PLACES;
    if (label->listed) return candidates_shape(board->listed, label->point, notes->position[i]);
    label_shape_t shape = notes->position[i] == HIDDEN
                              ? shape_at(board, label, block->x[i], block->y[i], notes->stacked)
                              : usual_shape(board, label, notes->position[i], notes->stacked);
    if (label->has_rules) sides_admit(board->scene, label->point, &shape);
    return shape;
}

double places_cost(const board_t *board, board_label_t *label, uint32_t place, const label_shape_t *shape) {
    float *cost = label->places.blocks[place / BLOCK_PLACES].cost + place % BLOCK_PLACES;
    uint16_t *costed = &label->places.notes[place / BLOCK_PLACES].costed,
             bit = (uint16_t)(1U << place % BLOCK_PLACES);
    if (!(*costed & bit)) *cost = (float)choices_cost(board, label, shape);
    *costed |= bit;
    return *cost;
}
