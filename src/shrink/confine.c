/* Suppose that every best set has the vertex, and call what they all have *held*. A *rival* is a neighbour of
 * something held. If it weighs as much as its held neighbours do, it could take their place, unless the set
 * has one of its *further* neighbours, those that are neither held nor rivals. With only one of those, that
 * is held too. If they weigh too little to matter, the supposition was wrong. */
#include "shrink/confine.h"

enum { MOST_HELD = 20, MOST_RIVALS = 1024, MOST_FURTHER = 64 };

typedef struct {
    reduced_graph_t *reduced;
    uint32_t mark; /* of those held and their rivals; a rival's `against` is its held neighbours' weight */
    uint32_t rivals[MOST_RIVALS], count;
} supposition_t;

static bool hold(supposition_t *s, uint32_t held) {
    graph_vertex_t *vertex = s->reduced->vertex;
    const uint32_t *neighbours = reduced_graph_neighbours(s->reduced, held);
    if (s->count + vertex[held].degree > MOST_RIVALS) return false;
    vertex[held].mark = s->mark;
    for (uint32_t i = 0; i < vertex[held].degree; i++) {
        graph_vertex_t *rival = vertex + neighbours[i];
        if (rival->mark != s->mark) {
            rival->mark = s->mark;
            rival->against = 0;
            s->rivals[s->count++] = neighbours[i];
        }
        rival->against += vertex[held].weight;
    }
    s->reduced->work += vertex[held].degree;
    return true;
}

/* Returns how many, or more than MOST_FURTHER once there are several and one alone outweighs `spare`. */
static uint32_t list_further(const supposition_t *s, uint32_t rival, int64_t spare, uint32_t *further) {
    const graph_vertex_t *vertex = s->reduced->vertex;
    const uint32_t *neighbours = reduced_graph_neighbours(s->reduced, rival);
    uint32_t count = 0, i = vertex[rival].degree;
    bool heavy = false;
    while (i > 0 && count <= MOST_FURTHER) {
        if (vertex[neighbours[--i]].mark == s->mark) continue;
        heavy |= vertex[neighbours[i]].weight > spare;
        further[count++] = neighbours[i];
        if (heavy && count > 1) count = MOST_FURTHER + 1;
    }
    s->reduced->work += vertex[rival].degree - i;
    return count;
}

/* Returns how many of `list` are neighbours of the vertex; they come first then. */
static uint32_t gather_neighbours(reduced_graph_t *reduced, uint32_t vertex, uint32_t *list, uint32_t count) {
    const uint32_t *neighbours = reduced_graph_neighbours(reduced, vertex);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) reduced->vertex[list[i]].place = 0;
    for (uint32_t i = 0; count && i < reduced->vertex[vertex].degree; i++)
        reduced->vertex[neighbours[i]].place = 1;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t other = list[i];
        if (!reduced->vertex[other].place) continue;
        list[i] = list[kept];
        list[kept++] = other;
    }
    reduced->work += count + reduced->vertex[vertex].degree;
    return kept;
}

/* Whether no independent set of them outweighs `spare`, by a greedy cover with cliques. */
static bool are_light(reduced_graph_t *reduced, uint32_t *list, uint32_t count, int64_t spare) {
    for (uint32_t done = 0; done < count && spare >= 0;) {
        int64_t heaviest = 0;
        for (uint32_t fitting = count - done; fitting > 0 && heaviest <= spare;) {
            uint32_t member = list[done++];
            if (reduced->vertex[member].weight > heaviest) heaviest = reduced->vertex[member].weight;
            fitting = gather_neighbours(reduced, member, list + done, fitting - 1);
        }
        spare -= heaviest;
    }
    return spare >= 0;
}

bool is_unconfined(reduced_graph_t *reduced, uint32_t vertex) {
    supposition_t s;
    s.reduced = reduced;
    s.mark = reduced_graph_new_mark(reduced);
    s.count = 0;
    for (uint32_t held = 0; vertex != NO_VERTEX && held < MOST_HELD && hold(&s, vertex); held++) {
        vertex = NO_VERTEX;
        for (const uint32_t *rival = s.rivals; rival < s.rivals + s.count; rival++) {
            int64_t spare = reduced->vertex[*rival].weight - reduced->vertex[*rival].against;
            if (spare < 0) continue;
            uint32_t further[MOST_FURTHER + 1], count = list_further(&s, *rival, spare, further);
            if (count <= MOST_FURTHER && are_light(reduced, further, count, spare)) return true;
            if (count == 1) vertex = further[0];
        }
    }
    return false;
}
