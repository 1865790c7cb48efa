#include "shrink/struction.h"

#include "base/bitset.h"

enum {
    MOST_INNER = 128,  /* the centre's neighbours */
    MOST_OUTER = 512,  /* their other neighbours */
    SPARE_OPTIONS = 8, /* while they are listed, since later ones drop earlier ones */
    MOST_OPTIONS = MOST_INNER + MOST_SLACK + SPARE_OPTIONS,
    PLAIN_STEPS = 300, /* independent sets that are looked at; most attempts fail, and should do so soon */
    SLACK_STEPS = 100, /* more for each unit of slack */
    INNER_WORDS = MOST_INNER / 64,
    OUTER_WORDS = MOST_OUTER / 64,
};

typedef struct {
    uint64_t word[INNER_WORDS];
} inner_set_t;

typedef struct {
    uint64_t word[OUTER_WORDS];
} outer_set_t;

/* An independent set of the centre's neighbours. */
typedef struct {
    outer_set_t blocks;
    inner_set_t members;
    int64_t weight;
} struction_option_t;

struct struction {
    reduced_graph_t *reduced;
    int64_t centre_weight;
    uint32_t inner[MOST_INNER], outer[MOST_OUTER], inner_count, outer_count;
    uint32_t outer_mark;
    struction_option_t single[MOST_INNER]; /* each neighbour by itself */
    inner_set_t rivals[MOST_INNER];        /* among the inner ones */
    outer_set_t outer_rivals[MOST_OUTER], has_outer_rivals;
    struction_option_t option[MOST_OPTIONS + 1];
    uint64_t digest[MOST_OPTIONS + 1]; /* the or of the words of its `blocks`: a quick test for subsets */
    uint32_t options, most_options;
    int32_t steps; /* that are left */
};

struction_t *struction_new(pool_t *pool) {
    return POOL_ROOM(pool, struction_t, 1);
}

/* Removes it. Returns UINT32_MAX from an empty set. */
static uint32_t take_first(uint64_t *set, uint32_t words) {
    for (uint32_t w = 0; w < words; w++) {
        if (!set[w]) continue;
        uint32_t bit = mask_first(set[w]);
        set[w] &= set[w] - 1;
        return 64 * w + bit;
    }
    return UINT32_MAX;
}

static bool dominates(const struction_option_t *a, const struction_option_t *b) {
    uint64_t beyond = 0;
    for (uint32_t w = 0; w < OUTER_WORDS; w++) beyond |= a->blocks.word[w] & ~b->blocks.word[w];
    return !beyond && a->weight >= b->weight;
}

static bool survey(struction_t *s, uint32_t centre) {
    reduced_graph_t *reduced = s->reduced;
    graph_vertex_t *vertex = reduced->vertex;
    uint32_t inner_mark = reduced_graph_new_mark(reduced);
    s->outer_mark = reduced_graph_new_mark(reduced);
    s->centre_weight = vertex[centre].weight;
    s->inner_count = vertex[centre].degree;
    s->outer_count = 0;
    for (uint32_t i = 0; i < s->inner_count; i++) {
        s->inner[i] = reduced_graph_neighbours(reduced, centre)[i];
        vertex[s->inner[i]].mark = inner_mark;
        vertex[s->inner[i]].place = i;
    }
    for (uint32_t i = 0; i < s->inner_count; i++) {
        const uint32_t *neighbours = reduced_graph_neighbours(reduced, s->inner[i]);
        uint32_t degree = vertex[s->inner[i]].degree;
        s->single[i] = (struction_option_t){.weight = vertex[s->inner[i]].weight};
        s->rivals[i] = (inner_set_t){0};
        bitset_add(s->single[i].members.word, i);
        for (uint32_t k = 0; k < degree; k++) {
            graph_vertex_t *other = vertex + neighbours[k];
            if (neighbours[k] == centre) continue;
            if (other->mark < inner_mark) {
                if (s->outer_count == MOST_OUTER) return false;
                other->mark = s->outer_mark;
                s->outer[other->place = s->outer_count++] = neighbours[k];
            }
            bitset_add(other->mark == inner_mark ? s->rivals[i].word : s->single[i].blocks.word,
                       other->place);
        }
        reduced->work += degree;
    }
    return true;
}

static void drop_option(struction_t *s, uint32_t i) {
    s->option[i] = s->option[--s->options];
    s->digest[i] = s->digest[s->options];
}

/* Keeps only options that no other is as heavy as while it blocks no more. */
static void add_option(struction_t *s, const struction_option_t *new) {
    uint64_t digest = 0;
    for (uint32_t w = 0; w < OUTER_WORDS; w++) digest |= new->blocks.word[w];
    s->reduced->work += s->options;
    for (uint32_t i = s->options; i-- > 0;)
        if (!(s->digest[i] & ~digest) && dominates(s->option + i, new)) return;
    for (uint32_t i = s->options; i-- > 0;)
        if (!(digest & ~s->digest[i]) && dominates(new, s->option + i)) drop_option(s, i);
    s->digest[s->options] = digest;
    s->option[s->options++] = *new;
}

/* Those that extend `base` by some of `free`. Returns false if they are too many. */
static bool list_options(struction_t *s, const struction_option_t *base, inner_set_t free) {
    for (uint32_t i; (i = take_first(free.word, INNER_WORDS)) != UINT32_MAX;) {
        struction_option_t option = *base;
        inner_set_t rest;
        option.weight += s->single[i].weight;
        bitset_add(option.members.word, i);
        for (uint32_t w = 0; w < OUTER_WORDS; w++) option.blocks.word[w] |= s->single[i].blocks.word[w];
        for (uint32_t w = 0; w < INNER_WORDS; w++) rest.word[w] = free.word[w] & ~s->rivals[i].word[w];
        s->reduced->work += 4;
        if (option.weight > s->centre_weight) add_option(s, &option);
        if (--s->steps < 0 || s->options > s->most_options || !list_options(s, &option, rest)) return false;
    }
    return true;
}

static const outer_set_t *outer_rivals(struction_t *s, uint32_t place) {
    outer_set_t *rivals = s->outer_rivals + place;
    if (bitset_has(s->has_outer_rivals.word, place)) return rivals;
    const graph_vertex_t *vertex = s->reduced->vertex;
    const uint32_t *neighbours = reduced_graph_neighbours(s->reduced, s->outer[place]);
    *rivals = (outer_set_t){0};
    for (uint32_t i = 0; i < vertex[s->outer[place]].degree; i++)
        if (vertex[neighbours[i]].mark == s->outer_mark)
            bitset_add(rivals->word, vertex[neighbours[i]].place);
    bitset_add(s->has_outer_rivals.word, place);
    s->reduced->work += vertex[s->outer[place]].degree;
    return rivals;
}

/* Whether `heavy` gains enough over `light` to pay for whatever else it blocks, by a greedy cover of that
 * with cliques. */
static bool outweighs(struction_t *s, const struction_option_t *heavy, const struction_option_t *light) {
    int64_t spare = heavy->weight - light->weight;
    outer_set_t left;
    for (uint32_t w = 0; w < OUTER_WORDS; w++) left.word[w] = heavy->blocks.word[w] & ~light->blocks.word[w];
    for (int64_t heaviest = 1; heaviest > 0; spare -= heaviest) {
        outer_set_t fitting = left;
        heaviest = 0;
        for (uint32_t place; (place = take_first(fitting.word, OUTER_WORDS)) != UINT32_MAX;) {
            int64_t weight = s->reduced->vertex[s->outer[place]].weight;
            s->reduced->work += 4;
            if (weight > spare) return false;
            if (weight > heaviest) heaviest = weight;
            const outer_set_t *rivals = outer_rivals(s, place);
            left.word[place / 64] ^= mask_of(place % 64);
            for (uint32_t w = 0; w < OUTER_WORDS; w++) fitting.word[w] &= rivals->word[w];
        }
    }
    return true;
}

/* Returns false once more than `most` are sure to stay. */
static bool drop_outweighed(struction_t *s, uint32_t most) {
    s->has_outer_rivals = (outer_set_t){0};
    for (uint32_t i = s->options, kept = 0; i-- > 0;) {
        bool dropped = false;
        for (uint32_t k = 0; k < s->options && !dropped; k++)
            dropped = s->option[k].weight > s->option[i].weight && outweighs(s, s->option + k, s->option + i);
        s->reduced->work += s->options;
        if (dropped) drop_option(s, i);
        if (!dropped && ++kept > most) return false;
    }
    return true;
}

static void add_option_vertex(struction_t *s, struction_option_t option, uint32_t first_new) {
    reduced_graph_t *reduced = s->reduced;
    uint32_t members[MOST_INNER], count = 0, degree = s->options;
    for (uint32_t w = 0; w < OUTER_WORDS; w++) degree += mask_count(option.blocks.word[w]);
    uint32_t vertex = reduced_graph_add_vertex(reduced, option.weight - s->centre_weight, degree);
    if (vertex == NO_VERTEX) return;
    for (uint32_t other = first_new; other < vertex; other++) reduced_graph_add_edge(reduced, vertex, other);
    for (uint32_t place; (place = take_first(option.blocks.word, OUTER_WORDS)) != UINT32_MAX;)
        reduced_graph_add_edge(reduced, vertex, s->outer[place]);
    for (uint32_t i; (i = take_first(option.members.word, INNER_WORDS)) != UINT32_MAX;)
        members[count++] = s->inner[i];
    reduced_graph_log_vertex(reduced, vertex, members, count);
    reduced->work += degree;
}

static void replace(struction_t *s, uint32_t centre) {
    reduced_graph_t *reduced = s->reduced;
    uint32_t first_new = reduced->vertices;
    reduced->taken += s->centre_weight;
    reduced_graph_remove(reduced, centre);
    for (uint32_t i = 0; i < s->inner_count; i++) reduced_graph_remove(reduced, s->inner[i]);
    for (uint32_t i = 0; i < s->options; i++) add_option_vertex(s, s->option[i], first_new);
    reduced_graph_log_centre(reduced, centre, s->options);
}

bool struction_apply(struction_t *room, reduced_graph_t *reduced, uint32_t centre, uint32_t slack) {
    uint32_t degree = reduced->vertex[centre].degree, most = degree + slack;
    room->reduced = reduced;
    if (degree > MOST_INNER || !survey(room, centre)) return false;
    inner_set_t all = {0};
    for (uint32_t i = 0; i < degree; i++) bitset_add(all.word, i);
    room->options = 0;
    room->most_options = most + SPARE_OPTIONS;
    room->steps = PLAIN_STEPS + SLACK_STEPS * (int32_t)slack;
    if (!list_options(room, &(struction_option_t){0}, all) || !drop_outweighed(room, most)) return false;
    replace(room, centre);
    return true;
}
