/* What the geometric search knows of a page: its labels, what is drawn on it, and the labels as they stand.
 */
#pragma once

#include "base/context.h"
#include "candidates/surroundings.h"
#include "geometric/dots.h"
#include "model/problem.h"

/* A label that moves freely has this many numbered candidates: see choices.h. */
enum { NUMBERED = 256 };

/* How far a candidate was moved to be clear of dots, in steps of a small share of the label's height. */
typedef struct {
    int8_t x, y;
} nudge_t;

typedef enum {
    ROLE_MOVES,
    ROLE_FILLS, /* it is hidden, and only takes a place that is free at the end */
    ROLE_HELD
} role_t;

typedef struct {
    point_t point;
    uint32_t precedence;
    double worth; /* of showing it, beside the worth of others */
    vertex_t dot;
    double radius;            /* of its dot */
    double margin;            /* half its padding */
    double nearest, farthest; /* the lengths that its leader may have */
    double visible;           /* and the least that is plain to see */
    float waited;             /* how much more it counts, for having been hidden */
    float cost;               /* of its present shape by itself */
    uint8_t role;
    bool shifts;    /* it may leave its candidates */
    bool listed;    /* it has only the candidates that the board lists */
    bool has_rules; /* those of candidates/sides.h may turn down any of its shapes */
    bool plain;     /* it is a box and perhaps a leader, with no dot or name that others must keep off */
    /* The numbers of its candidates, rising, without those that were found not to be clear of all that is
     * drawn. */
    uint8_t *numbers;
    uint32_t unrefuted;            /* how many they are */
    uint64_t clear[NUMBERED / 64]; /* those that were found to be */
    nudge_t *nudges;               /* by number */
    const label_shape_t *wish;     /* where it stood earlier, and would rather stay; or NULL */
} board_label_t;

typedef struct {
    const scene_t *scene;
    const problem_t *problem;
    const candidates_t *listed;  /* of a layered scene, else NULL */
    surroundings_t surroundings; /* without the dots */
    dots_t dots;
    uint32_t count;
    board_label_t *labels; /* those without a flaw, in the order of their points */
    double reach; /* the most by which a label and all around it is away from its dot, along an axis */
    bool ordered; /* some labels take precedence over others */
    placed_t *placed;
    pool_t pool;
} board_t;

/* `board` has its first three members and `placed`, in which all labels are hidden. board_free follows, even
 * after a failure. */
bool board_open(board_t *board, int threads);
void board_free(board_t *board);
