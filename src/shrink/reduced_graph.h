/* Under `select`, a component is a graph of weighted candidates, in which the heaviest independent set is
 * wanted. A reduced graph is what rules have left of that graph, and a log that turns its best set into the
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
    uint32_t mark, place; /* for any one rule: see reduced_graph_new_mark */
    int64_t against;      /* likewise */
} graph_vertex_t;

/* Starts as {0}; the arrays are malloc'd, and move when a vertex or an edge is added. */
typedef struct {
    graph_vertex_t *vertex;
    uint32_t *lists, *log;
    uint32_t vertices, names;
    size_t listed, logged, vertex_room, list_room, log_room;
    uint32_t alive;
    uint64_t edges;
    int64_t taken;                            /* the component's optimum is this plus the reduced graph's */
    uint32_t queued, queue_first, queue_last; /* vertices whose surroundings have changed */
    uint32_t last_mark;
    uint64_t work; /* steps of the rules' inner loops */
    bool failed;   /* out of memory; it can then only be freed or copied to */
} reduced_graph_t;

/* The points from `first` to `end` have no links to others. All vertices are queued. */
bool reduced_graph_open(reduced_graph_t *reduced, const problem_t *problem, point_t first, point_t end);
void reduced_graph_free(reduced_graph_t *reduced);

/* Without the removed vertices, the queue, the log and the work. It writes nothing to `from`. */
bool reduced_graph_copy(reduced_graph_t *copy, const reduced_graph_t *from);
/* Goes on from where a copy has got to. */
bool reduced_graph_adopt(reduced_graph_t *reduced, const reduced_graph_t *copy);

/* Writes the component's labeling that goes with an independent set of the reduced graph, and is worth
 * `taken` more. `set` has an entry for each vertex that is alive, in their order, which is HIDDEN unless it
 * is in the set. */
bool reduced_graph_lift(const reduced_graph_t *reduced, const position_t *set, const problem_t *problem,
                        point_t first, point_t end, position_t *choice);

static inline const uint32_t *reduced_graph_neighbours(const reduced_graph_t *reduced, uint32_t vertex) {
    return reduced->lists + reduced->vertex[vertex].first;
}

/* What is to become small. */
static inline uint64_t reduced_graph_size(const reduced_graph_t *reduced) {
    enum { EDGES_TO_A_VERTEX = 20 };
    return (uint64_t)reduced->alive * EDGES_TO_A_VERTEX + reduced->edges;
}

/* A number above every vertex's mark, so that marks need no clearing. */
uint32_t reduced_graph_new_mark(reduced_graph_t *reduced);

/* The queue is not empty. */
uint32_t reduced_graph_dequeue(reduced_graph_t *reduced);

/* It is queued, and has room for so many edges. NO_VERTEX after a failure. */
uint32_t reduced_graph_add_vertex(reduced_graph_t *reduced, int64_t weight, uint32_t room);
void reduced_graph_add_edge(reduced_graph_t *reduced, uint32_t a, uint32_t b);
/* Its neighbours are queued. */
void reduced_graph_remove(reduced_graph_t *reduced, uint32_t vertex);

/* A struction is logged as each new vertex with those that it stands for, and then its centre, which is
 * chosen unless one of the `count` new ones is. */
void reduced_graph_log_vertex(reduced_graph_t *reduced, uint32_t vertex, const uint32_t *members,
                              uint32_t count);
void reduced_graph_log_centre(reduced_graph_t *reduced, uint32_t centre, uint32_t count);
