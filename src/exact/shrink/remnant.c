#include "exact/shrink/remnant.h"

#include <stdlib.h>

void remnant_free(remnant_t *remnant) {
    free(remnant->vertex);
    free(remnant->lists);
    free(remnant->log);
    *remnant = (remnant_t){0};
}

static bool make_room(remnant_t *remnant, void *array, size_t *room, size_t needed, size_t size) {
    remnant->failed = remnant->failed || needed > INT32_MAX || !array_reserve(array, room, needed + 1, size);
    return !remnant->failed;
}

uint32_t remnant_new_mark(remnant_t *remnant) {
    return ++remnant->last_mark;
}

static void enqueue(remnant_t *remnant, uint32_t vertex) {
    if (remnant->vertex[vertex].queued) return;
    remnant->vertex[vertex].queued = true;
    if (remnant->queued++)
        remnant->vertex[remnant->queue_last].next = vertex;
    else
        remnant->queue_first = vertex;
    remnant->queue_last = vertex;
}

uint32_t remnant_dequeue(remnant_t *remnant) {
    /* Here no rule is using marks. */
    if (remnant->last_mark > INT32_MAX) {
        for (uint32_t v = 0; v < remnant->vertices; v++) remnant->vertex[v].mark = 0;
        remnant->last_mark = 0;
    }
    uint32_t vertex = remnant->queue_first;
    remnant->queue_first = remnant->vertex[vertex].next;
    remnant->vertex[vertex].queued = false;
    remnant->queued--;
    return vertex;
}

/* Moves the vertex's list to the end of all. */
static bool widen_list(remnant_t *remnant, vertex_t *vertex, uint32_t room) {
    if (!make_room(remnant, &remnant->lists, &remnant->list_room, remnant->listed + room,
                   sizeof *remnant->lists))
        return false;
    memcpy(remnant->lists + remnant->listed, remnant->lists + vertex->first,
           vertex->degree * sizeof *remnant->lists);
    vertex->first = (uint32_t)remnant->listed;
    vertex->room = room;
    remnant->listed += room;
    return true;
}

uint32_t remnant_add_vertex(remnant_t *remnant, int64_t weight, uint32_t room) {
    remnant->failed |= remnant->names == UINT32_MAX;
    if (!make_room(remnant, &remnant->vertex, &remnant->vertex_room, (size_t)remnant->vertices + 1,
                   sizeof *remnant->vertex))
        return NO_VERTEX;
    uint32_t vertex = remnant->vertices++;
    remnant->vertex[vertex] = (vertex_t){.weight = weight, .name = remnant->names++};
    remnant->alive++;
    enqueue(remnant, vertex);
    return widen_list(remnant, remnant->vertex + vertex, room) ? vertex : NO_VERTEX;
}

static void add_neighbour(remnant_t *remnant, vertex_t *vertex, uint32_t neighbour) {
    if (vertex->degree < vertex->room || widen_list(remnant, vertex, 2 * vertex->room + 4))
        remnant->lists[vertex->first + vertex->degree++] = neighbour;
}

void remnant_add_edge(remnant_t *remnant, uint32_t a, uint32_t b) {
    add_neighbour(remnant, remnant->vertex + a, b);
    add_neighbour(remnant, remnant->vertex + b, a);
    remnant->edges++;
}

void remnant_remove(remnant_t *remnant, uint32_t vertex) {
    vertex_t *gone = remnant->vertex + vertex;
    for (uint32_t i = 0; i < gone->degree; i++) {
        uint32_t neighbour = remnant->lists[gone->first + i];
        uint32_t *list = remnant->lists + remnant->vertex[neighbour].first;
        uint32_t last = --remnant->vertex[neighbour].degree, place = last;
        while (list[place] != vertex) place--;
        list[place] = list[last];
        remnant->work += last - place;
        enqueue(remnant, neighbour);
    }
    remnant->edges -= gone->degree;
    remnant->alive--;
    gone->weight = gone->degree = 0;
}

static void log_word(remnant_t *remnant, uint32_t word) {
    if (make_room(remnant, &remnant->log, &remnant->log_room, remnant->logged + 1, sizeof word))
        remnant->log[remnant->logged++] = word;
}

void remnant_log_vertex(remnant_t *remnant, uint32_t vertex, const uint32_t *members, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) log_word(remnant, remnant->vertex[members[i]].name);
    log_word(remnant, count);
    log_word(remnant, remnant->vertex[vertex].name);
}

void remnant_log_centre(remnant_t *remnant, uint32_t centre, uint32_t count) {
    log_word(remnant, count);
    log_word(remnant, remnant->vertex[centre].name);
}

static int64_t worth(const problem_t *problem, point_t point, position_t position) {
    return mask_has(problem->usable[point], position) ? problem_label_score(problem, point, position, 0).value
                                                      : 0;
}

/* To those of the other point's `positions` that are vertices. */
static void add_edges(remnant_t *remnant, uint32_t vertex, const uint32_t *vertex_of, mask_t positions) {
    for (; positions; positions &= positions - 1)
        if (vertex_of[mask_first(positions)] != NO_VERTEX)
            remnant_add_edge(remnant, vertex, vertex_of[mask_first(positions)]);
}

/* The first names go to the candidates that are worth anything, in their order. */
bool remnant_open(remnant_t *remnant, const problem_t *problem, point_t first, point_t end) {
    const graph_t *graph = &problem->graph;
    candidate_t start = graph->first_candidate[first];
    pool_t pool = {0};
    uint32_t *vertex_of = POOL_ROOM(&pool, uint32_t, graph->first_candidate[end] - start);
    *remnant = (remnant_t){.failed = pool.failed};
    for (point_t p = first; p < end; p++) {
        for (position_t i = 0; i < graph_positions(graph, p) && !remnant->failed; i++) {
            uint32_t *own = vertex_of + (graph->first_candidate[p] - start);
            int64_t weight = worth(problem, p, i);
            own[i] = weight > 0 ? remnant_add_vertex(remnant, weight, 8) : NO_VERTEX;
            if (own[i] == NO_VERTEX) continue;
            add_edges(remnant, own[i], own, mask_below(i));
            for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
                if (graph->other[link] < p)
                    add_edges(remnant, own[i],
                              vertex_of + (graph->first_candidate[graph->other[link]] - start),
                              graph_row(graph, link, i));
        }
    }
    pool_release(&pool);
    return !remnant->failed;
}

/* Reads the log backwards. */
static void choose_names(const remnant_t *remnant, bool *chosen) {
    for (size_t at = remnant->logged; at > 0;) {
        uint32_t centre = remnant->log[--at];
        chosen[centre] = true;
        for (uint32_t vertices = remnant->log[--at]; vertices > 0; vertices--) {
            bool is_chosen = chosen[remnant->log[--at]];
            for (uint32_t members = remnant->log[--at]; members > 0; members--)
                chosen[remnant->log[--at]] |= is_chosen;
            if (is_chosen) chosen[centre] = false;
        }
    }
}

bool remnant_lift(const remnant_t *remnant, const position_t *set, const problem_t *problem, point_t first,
                  point_t end, position_t *choice) {
    pool_t pool = {0};
    bool *chosen = POOL_ARRAY(&pool, bool, remnant->names);
    if (!chosen) return false;
    for (uint32_t v = 0, alive = 0; alive < remnant->alive; v++)
        if (remnant->vertex[v].weight) chosen[remnant->vertex[v].name] = set[alive++] != HIDDEN;
    choose_names(remnant, chosen);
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
bool remnant_copy(remnant_t *copy, const remnant_t *from) {
    copy->failed = false;
    if (!make_room(copy, &copy->vertex, &copy->vertex_room, from->vertices, sizeof *copy->vertex) ||
        !make_room(copy, &copy->lists, &copy->list_room, 2 * from->edges, sizeof *copy->lists))
        return false;
    copy->vertices = copy->queued = copy->last_mark = 0;
    copy->listed = copy->logged = 0;
    for (uint32_t v = 0; v < from->vertices; v++) {
        copy->vertex[v] = (vertex_t){.place = copy->vertices};
        copy->vertices += from->vertex[v].weight > 0;
    }
    for (uint32_t v = 0; v < from->vertices; v++) {
        const vertex_t *old = from->vertex + v;
        if (!old->weight) continue;
        vertex_t *new = copy->vertex + copy->vertex[v].place;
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

bool remnant_adopt(remnant_t *remnant, const remnant_t *copy) {
    size_t logged = remnant->logged;
    if (!remnant_copy(remnant, copy)) return false;
    remnant->logged = logged;
    for (size_t i = 0; i < copy->logged; i++) log_word(remnant, copy->log[i]);
    return !remnant->failed;
}
