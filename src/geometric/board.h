/* What the geometric search knows of a page: its labels, what is drawn on it, and the labels as they stand.
 */
#pragma once

#include "base/context.h"
#include "candidates/surroundings.h"
#include "geometric/dots.h"
#include "model/problem.h"

enum { MOST_ON_SPIRAL = 336 }; /* places of one label; more gain little, and each takes 13 bytes */

/* What a block of places does not say of them. */
typedef struct {
    position_t position[BLOCK_PLACES]; /* as in their shapes; of a listed label, the candidate's number */
    uint16_t costed;                   /* those whose cost is complete; the others have their least */
    bool stacked;
} block_notes_t;

/* A label's places, as places.h lists them. The arrays are malloc'd, as one. */
typedef struct {
    place_block_t *blocks; /* NULL until they are listed */
    block_notes_t *notes;
    uint32_t count, first_on_spiral; /* blocks */
} places_t;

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
    bool in_pile;   /* see piles.h */
    places_t places;
    const label_shape_t *wish; /* where it stood earlier, and would rather stay; or NULL */
} board_label_t;

typedef struct {
    const scene_t *scene;
    const problem_t *problem;
    const candidates_t *listed;  /* of a layered scene, else NULL */
    surroundings_t surroundings; /* without the dots */
    dots_t dots;
    uint32_t count;
    board_label_t *labels; /* those without a flaw, in the order of their points */
    double reach;        /* the most by which a label and all around it is away from its dot, along an axis */
    uint32_t spiral;     /* how many places on it are tried for a label */
    bool ordered;        /* some labels take precedence over others */
    bool weights_differ; /* widely, among many labels */
    placed_t *placed;
    pool_t pool;
} board_t;

/* `board` has its first three members and `placed`, in which all labels are hidden. board_free follows, even
 * after a failure. */
bool board_open(board_t *board, int threads);
void board_free(board_t *board);
