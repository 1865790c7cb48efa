/* Under `select`, a component is a graph of weighted candidates, in which the heaviest independent set is
 * wanted. A remnant is what rules have left of that graph, and a log that turns its best set into the
 * component's. */
#pragma once

#include "model/problem.h"

#define NO_VERTEX UINT32_MAX

typedef struct {
    int64_t weight;               /* 0 once it is removed */
    uint32_t first, degree, room; /* of its neighbours in `lists` */
    uint32_t name;                /* in the log; unlike its number, a copy keeps it */
    uint32_t next;                /* in the queue */
    bool queued;
    uint32_t mark, place; /* for any one rule: see remnant_new_mark */
    int64_t against;      /* likewise */
} vertex_t;

/* Starts as {0}; the arrays are malloc'd, and move when a vertex or an edge is added. */
typedef struct {
    vertex_t *vertex;
    uint32_t *lists, *log;
    uint32_t vertices, names;
    size_t listed, logged, vertex_room, list_room, log_room;
    uint32_t alive;
    uint64_t edges;
    int64_t taken;                            /* the component's optimum is this plus the remnant's */
    uint32_t queued, queue_first, queue_last; /* vertices whose surroundings have changed */
    uint32_t last_mark;
    uint64_t work; /* steps of the rules' inner loops */
    bool failed;   /* out of memory; it can then only be freed or copied to */
} remnant_t;

/* The points from `first` to `end` have no links to others. All vertices are queued. */
bool remnant_open(remnant_t *remnant, const problem_t *problem, point_t first, point_t end);
void remnant_free(remnant_t *remnant);

/* Without the removed vertices, the queue, the log and the work. It writes nothing to `from`. */
bool remnant_copy(remnant_t *copy, const remnant_t *from);
/* Goes on from where a copy has got to. */
bool remnant_adopt(remnant_t *remnant, const remnant_t *copy);

/* Writes the component's labeling that goes with an independent set of the remnant, and is worth `taken`
 * more. `set` has an entry for each vertex that is alive, in their order, which is HIDDEN unless it is in the
 * set. */
bool remnant_lift(const remnant_t *remnant, const position_t *set, const problem_t *problem, point_t first,
                  point_t end, position_t *choice);

static inline const uint32_t *remnant_neighbours(const remnant_t *remnant, uint32_t vertex) {
    return remnant->lists + remnant->vertex[vertex].first;
}

/* What is to become small. */
static inline uint64_t remnant_size(const remnant_t *remnant) {
    enum { EDGES_TO_A_VERTEX = 20 };
    return (uint64_t)remnant->alive * EDGES_TO_A_VERTEX + remnant->edges;
}

/* A number above every vertex's mark, so that marks need no clearing. */
uint32_t remnant_new_mark(remnant_t *remnant);

/* The queue is not empty. */
uint32_t remnant_dequeue(remnant_t *remnant);

/* It is queued, and has room for so many edges. NO_VERTEX after a failure. */
uint32_t remnant_add_vertex(remnant_t *remnant, int64_t weight, uint32_t room);
void remnant_add_edge(remnant_t *remnant, uint32_t a, uint32_t b);
/* Its neighbours are queued. */
void remnant_remove(remnant_t *remnant, uint32_t vertex);

/* A struction is logged as each new vertex with those that it stands for, and then its centre, which is
 * chosen unless one of the `count` new ones is. */
void remnant_log_vertex(remnant_t *remnant, uint32_t vertex, const uint32_t *members, uint32_t count);
void remnant_log_centre(remnant_t *remnant, uint32_t centre, uint32_t count);
