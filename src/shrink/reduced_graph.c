#include "shrink/reduced_graph.h"

#include <stdlib.h>

void reduced_graph_free(reduced_graph_t *reduced) {
    free(reduced->vertex);
    free(reduced->lists);
    free(reduced->log);
    *reduced = (reduced_graph_t){0};
}

static bool make_room(reduced_graph_t *reduced, void *array, size_t *room, size_t needed, size_t size) {
    reduced->failed = reduced->failed || needed > INT32_MAX || !array_reserve(array, room, needed + 1, size);
    return !reduced->failed;
}

uint32_t reduced_graph_new_mark(reduced_graph_t *reduced) {
    return ++reduced->last_mark;
}

static void enqueue(reduced_graph_t *reduced, uint32_t vertex) {
    if (reduced->vertex[vertex].queued) return;
    reduced->vertex[vertex].queued = true;
    if (reduced->queued++)
        reduced->vertex[reduced->queue_last].next = vertex;
    else
        reduced->queue_first = vertex;
    reduced->queue_last = vertex;
}

uint32_t reduced_graph_dequeue(reduced_graph_t *reduced) {
    /* Here no rule is using marks. */
    if (reduced->last_mark > INT32_MAX) {
        for (uint32_t v = 0; v < reduced->vertices; v++) reduced->vertex[v].mark = 0;
        reduced->last_mark = 0;
    }
    uint32_t vertex = reduced->queue_first;
    reduced->queue_first = reduced->vertex[vertex].next;
    reduced->vertex[vertex].queued = false;
    reduced->queued--;
    return vertex;
}

/* Moves the vertex's list to the end of all. */
static bool widen_list(reduced_graph_t *reduced, graph_vertex_t *vertex, uint32_t room) {
    if (!make_room(reduced, &reduced->lists, &reduced->list_room, reduced->listed + room,
                   sizeof *reduced->lists))
        return false;
    memcpy(reduced->lists + reduced->listed, reduced->lists + vertex->first,
           vertex->degree * sizeof *reduced->lists);
    vertex->first = (uint32_t)reduced->listed;
    vertex->room = room;
    reduced->listed += room;
    return true;
}

uint32_t reduced_graph_add_vertex(reduced_graph_t *reduced, int64_t weight, uint32_t room) {
    reduced->failed |= reduced->names == UINT32_MAX;
    if (!make_room(reduced, &reduced->vertex, &reduced->vertex_room, (size_t)reduced->vertices + 1,
                   sizeof *reduced->vertex))
        return NO_VERTEX;
    uint32_t vertex = reduced->vertices++;
    reduced->vertex[vertex] = (graph_vertex_t){.weight = weight, .name = reduced->names++};
    reduced->alive++;
    enqueue(reduced, vertex);
    return widen_list(reduced, reduced->vertex + vertex, room) ? vertex : NO_VERTEX;
}

static void add_neighbour(reduced_graph_t *reduced, graph_vertex_t *vertex, uint32_t neighbour) {
    if (vertex->degree < vertex->room || widen_list(reduced, vertex, 2 * vertex->room + 4))
        reduced->lists[vertex->first + vertex->degree++] = neighbour;
}

void reduced_graph_add_edge(reduced_graph_t *reduced, uint32_t a, uint32_t b) {
    add_neighbour(reduced, reduced->vertex + a, b);
    add_neighbour(reduced, reduced->vertex + b, a);
    reduced->edges++;
}

void reduced_graph_remove(reduced_graph_t *reduced, uint32_t vertex) {
    graph_vertex_t *gone = reduced->vertex + vertex;
    for (uint32_t i = 0; i < gone->degree; i++) {
        uint32_t neighbour = reduced->lists[gone->first + i];
        uint32_t *list = reduced->lists + reduced->vertex[neighbour].first;
        uint32_t last = --reduced->vertex[neighbour].degree, place = last;
        while (list[place] != vertex) place--;
        list[place] = list[last];
        reduced->work += last - place;
        enqueue(reduced, neighbour);
    }
    reduced->edges -= gone->degree;
    reduced->alive--;
    gone->weight = gone->degree = 0;
}

static void log_word(reduced_graph_t *reduced, uint32_t word) {
    if (make_room(reduced, &reduced->log, &reduced->log_room, reduced->logged + 1, sizeof word))
        reduced->log[reduced->logged++] = word;
}

void reduced_graph_log_vertex(reduced_graph_t *reduced, uint32_t vertex, const uint32_t *members,
                              uint32_t count) {
    for (uint32_t i = 0; i < count; i++) log_word(reduced, reduced->vertex[members[i]].name);
    log_word(reduced, count);
    log_word(reduced, reduced->vertex[vertex].name);
}

void reduced_graph_log_centre(reduced_graph_t *reduced, uint32_t centre, uint32_t count) {
    log_word(reduced, count);
    log_word(reduced, reduced->vertex[centre].name);
}

static int64_t worth(const problem_t *problem, point_t point, position_t position) {
    return mask_has(problem->usable[point], position) ? problem_label_score(problem, point, position, 0).value
                                                      : 0;
}

/* To those of the other point's `positions` that are vertices. */
static void add_edges(reduced_graph_t *reduced, uint32_t vertex, const uint32_t *vertex_of,
                      mask_t positions) {
    for (; positions; positions &= positions - 1)
        if (vertex_of[mask_first(positions)] != NO_VERTEX)
            reduced_graph_add_edge(reduced, vertex, vertex_of[mask_first(positions)]);
}

/* The first names go to the candidates that are worth anything, in their order. */
bool reduced_graph_open(reduced_graph_t *reduced, const problem_t *problem, point_t first, point_t end) {
    const graph_t *graph = &problem->graph;
    candidate_t start = graph->first_candidate[first];
    pool_t pool = {0};
    uint32_t *vertex_of = POOL_ROOM(&pool, uint32_t, graph->first_candidate[end] - start);
    *reduced = (reduced_graph_t){.failed = pool.failed};
    for (point_t p = first; p < end; p++) {
        for (position_t i = 0; i < graph_positions(graph, p) && !reduced->failed; i++) {
            uint32_t *own = vertex_of + (graph->first_candidate[p] - start);
            int64_t weight = worth(problem, p, i);
            own[i] = weight > 0 ? reduced_graph_add_vertex(reduced, weight, 8) : NO_VERTEX;
            if (own[i] == NO_VERTEX) continue;
            add_edges(reduced, own[i], own, mask_below(i));
            for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
                if (graph->other[link] < p)
                    add_edges(reduced, own[i],
                              vertex_of + (graph->first_candidate[graph->other[link]] - start),
                              graph_row(graph, link, i));
        }
    }
    pool_release(&pool);
    return !reduced->failed;
}

static uint32_t read_backwards(const reduced_graph_t *reduced, size_t *unread) {
    *unread -= 1;
    return reduced->log[*unread];
}

/* Undoes the structions, the last first. A vertex that is chosen hands that on to its members. */
static void choose_names(const reduced_graph_t *reduced, bool *chosen) {
    for (size_t unread = reduced->logged; unread > 0;) {
        uint32_t centre = read_backwards(reduced, &unread);
        uint32_t vertices = read_backwards(reduced, &unread);
        chosen[centre] = true;
        for (uint32_t i = 0; i < vertices; i++) {
            uint32_t vertex = read_backwards(reduced, &unread);
            uint32_t members = read_backwards(reduced, &unread);
            for (uint32_t j = 0; j < members; j++) {
                uint32_t member = read_backwards(reduced, &unread);
                if (chosen[vertex]) chosen[member] = true;
            }
            if (chosen[vertex]) chosen[centre] = false;
        }
    }
}

bool reduced_graph_lift(const reduced_graph_t *reduced, const position_t *set, const problem_t *problem,
                        point_t first, point_t end, position_t *choice) {
    pool_t pool = {0};
    bool *chosen = POOL_ARRAY(&pool, bool, reduced->names);
    if (!chosen) return false;
    for (uint32_t v = 0, alive = 0; alive < reduced->alive; v++)
        if (reduced->vertex[v].weight) chosen[reduced->vertex[v].name] = set[alive++] != HIDDEN;
    choose_names(reduced, chosen);
    uint32_t name = 0;
    for (point_t p = first; p < end; p++) {
        choice[p] = HIDDEN;
        for (position_t i = 0; i < graph_positions(&problem->graph, p); i++)
            if (worth(problem, p, i) > 0 && chosen[name++]) choice[p] = i;
    }
    pool_release(&pool);
    return true;
}

/* Each vertex's `place` in the copy is first used for the new number of the vertex that had its own. */
bool reduced_graph_copy(reduced_graph_t *copy, const reduced_graph_t *from) {
    copy->failed = false;
    if (!make_room(copy, &copy->vertex, &copy->vertex_room, from->vertices, sizeof *copy->vertex) ||
        !make_room(copy, &copy->lists, &copy->list_room, 2 * (size_t)from->edges, sizeof *copy->lists))
        return false;
    copy->vertices = copy->queued = copy->last_mark = 0;
    copy->listed = copy->logged = 0;
    for (uint32_t v = 0; v < from->vertices; v++) {
        copy->vertex[v] = (graph_vertex_t){.place = copy->vertices};
        copy->vertices += from->vertex[v].weight > 0;
    }
    for (uint32_t v = 0; v < from->vertices; v++) {
        const graph_vertex_t *old = from->vertex + v;
        if (!old->weight) continue;
        graph_vertex_t *new = copy->vertex + copy->vertex[v].place;
        new->weight = old->weight;
        new->name = old->name;
        new->first = (uint32_t)copy->listed;
        new->degree = new->room = old->degree;
        for (uint32_t i = 0; i < old->degree; i++)
            copy->lists[copy->listed++] = copy->vertex[from->lists[old->first + i]].place;
    }
    copy->names = from->names;
    copy->alive = from->alive;
    copy->edges = from->edges;
    copy->taken = from->taken;
    copy->work = copy->listed;
    return true;
}

bool reduced_graph_adopt(reduced_graph_t *reduced, const reduced_graph_t *copy) {
    size_t logged = reduced->logged;
    if (!reduced_graph_copy(reduced, copy)) return false;
    reduced->logged = logged;
    for (size_t i = 0; i < copy->logged; i++) log_word(reduced, copy->log[i]);
    return !reduced->failed;
}
