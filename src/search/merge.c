#include "search/merge.h"

#include <assert.h>
#include <stdlib.h>

#define NO_ARC UINT32_MAX
#define CUT UINT32_MAX /* as a search number: on the donor's side of the cut, for good */
#define UNLIMITED (INT64_MAX / 2)

/* A point's two labels. Flow runs from the source to donor labels, on to kept labels, and to the sink. */
struct merge_node {
    int64_t surplus; /* above 0: what the source can still send to the donor label; below: room to the sink */
    int64_t across;  /* flow from the donor label to the kept one */
    uint32_t merge;  /* the other fields belong to this merge */
    uint32_t first_arc;             /* of the flow into the kept label from other points */
    uint32_t first_outflow;         /* the first arc from the donor label to other points */
    uint32_t donor_seen, kept_seen; /* the last search that reached each label */
    point_t kept_from;              /* the donor label from which that search reached the kept one */
    uint32_t donor_from; /* the arc against which it reached the donor label; NO_ARC for `across` */
};

struct merge_arc {
    int64_t flow;
    point_t donor, kept;
    uint32_t next, next_outflow;
};

typedef struct merge_node node_t;

typedef struct {
    merger_t *merger;
    const problem_t *problem;
    const position_t *kept, *donor;
    const uint8_t *kept_flags, *donor_flags;
    int64_t unit; /* of value, which outweighs all position costs together; 0 if they do not count */
    uint32_t cut_count;
} cut_t;

static bool make_room(merger_t *merger, uint32_t points) {
    /* A merge takes at most a search for each augmenting path; start over long before the numbers wrap. */
    if (points < merger->room && merger->searches < UINT32_MAX / 2 && merger->merges < UINT32_MAX)
        return true;
    merger_free(merger);
    size_t room = (size_t)points + points / 2 + 1;
    merger->node = POOL_ARRAY(&merger->pool, node_t, room);
    merger->queue = POOL_ROOM(&merger->pool, point_t, room);
    merger->near = POOL_ROOM(&merger->pool, point_t, room);
    merger->changed = POOL_ROOM(&merger->pool, point_t, 2 * room);
    merger->room = merger->pool.failed ? 0 : room;
    return !merger->pool.failed;
}

void merger_free(merger_t *merger) {
    pool_release(&merger->pool);
    free(merger->arc);
    *merger = (merger_t){0};
}

static inline int64_t worth(const cut_t *cut, point_t point, position_t position, uint8_t flag) {
    if (position == HIDDEN) return 0;
    int64_t value = flag * problem_value(cut->problem, point, position);
    if (!cut->unit) return value;
    return value * cut->unit + COST_UNIT - problem_cost(cut->problem, point, position);
}

/* Starts with as much flow as can go straight from a point's donor label to its kept one. Under `free` that
 * is without limit, which is what keeps every point labelled. */
static inline node_t *node_of(const cut_t *cut, point_t point) {
    node_t *node = cut->merger->node + point;
    if (node->merge == cut->merger->merges) return node;
    int64_t kept = worth(cut, point, cut->kept[point], cut->kept_flags[point]);
    int64_t donor = worth(cut, point, cut->donor[point], cut->donor_flags[point]);
    int64_t across = cut->problem->objective == OBJECTIVE_FREE ? UNLIMITED : kept < donor ? kept : donor;
    *node = (node_t){.surplus = donor - kept,
                     .across = across,
                     .merge = cut->merger->merges,
                     .first_arc = NO_ARC,
                     .first_outflow = NO_ARC};
    return node;
}

static inline bool add_flow(merger_t *merger, point_t donor, point_t kept, int64_t flow) {
    node_t *node = merger->node + kept;
    if (donor == kept) {
        node->across += flow;
        return true;
    }
    uint32_t a = node->first_arc;
    while (a != NO_ARC && merger->arc[a].donor != donor) a = merger->arc[a].next;
    if (a != NO_ARC) {
        merger->arc[a].flow += flow;
        return true;
    }
    if (merger->arcs == merger->arc_room &&
        !array_reserve(&merger->arc, &merger->arc_room, (size_t)merger->arcs + 1, sizeof *merger->arc))
        return false;
    merger->arc[merger->arcs] =
        (struct merge_arc){flow, donor, kept, node->first_arc, merger->node[donor].first_outflow};
    node->first_arc = merger->node[donor].first_outflow = merger->arcs++;
    return true;
}

/* The flow that the search went against to reach a donor label; `kept` gets the label that it came from. */
static int64_t *flow_behind(merger_t *merger, point_t donor, point_t *kept) {
    uint32_t a = merger->node[donor].donor_from;
    *kept = a == NO_ARC ? donor : merger->arc[a].kept;
    return a == NO_ARC ? &merger->node[donor].across : &merger->arc[a].flow;
}

static bool augment(merger_t *merger, point_t source, point_t sink) {
    node_t *node = merger->node;
    int64_t flow = node[source].surplus < -node[sink].surplus ? node[source].surplus : -node[sink].surplus;
    for (point_t kept = sink; node[kept].kept_from != source;) {
        int64_t limit = *flow_behind(merger, node[kept].kept_from, &kept);
        if (limit < flow) flow = limit;
    }
    node[source].surplus -= flow;
    node[sink].surplus += flow;
    for (point_t kept = sink;;) {
        point_t donor = node[kept].kept_from;
        if (!add_flow(merger, donor, kept, flow)) return false;
        if (donor == source) return true;
        *flow_behind(merger, donor, &kept) -= flow;
    }
}

typedef struct {
    uint32_t number, queued, reached;
} path_search_t;

static inline void reach_donor(merger_t *merger, path_search_t *search, point_t point, uint32_t arc) {
    node_t *node = merger->node + point;
    if (node->donor_seen >= search->number) return;
    node->donor_seen = search->number;
    node->donor_from = arc;
    merger->queue[search->queued++] = point;
}

/* Returns whether the kept label has room to the sink. */
static inline bool reach_kept(const cut_t *cut, path_search_t *search, point_t point, point_t from) {
    merger_t *merger = cut->merger;
    node_t *node = node_of(cut, point);
    if (node->kept_seen >= search->number) return false;
    node->kept_seen = search->number;
    node->kept_from = from;
    if (node->surplus < 0) return true;
    merger->changed[cut->cut_count + search->reached++] = point;
    if (node->across > 0) reach_donor(merger, search, point, NO_ARC);
    for (uint32_t a = node->first_arc; a != NO_ARC; a = merger->arc[a].next)
        if (merger->arc[a].flow > 0) reach_donor(merger, search, merger->arc[a].donor, a);
    return false;
}

/* Lists the points whose label in `others` overlaps the point's own, and returns how many. Most of a merge's
 * time goes here, and the links that count cannot be foreseen, so it has no branch for them. */
static inline uint32_t list_overlapped(const graph_t *graph, point_t point, position_t position,
                                       const position_t *others, point_t *restrict listed) {
    uint32_t count = 0;
    link_t link = graph->first_link[point], end = position == HIDDEN ? link : graph->first_link[point + 1];
    for (; !graph->blocks && link < end; link++) {
        listed[count] = graph->other[link];
        uint32_t row = (uint32_t)matrix_row(graph->matrices[link], position);
        count += row >> others[graph->other[link]] % 32 & 1; /* HIDDEN shifts all of it out */
    }
    for (; link < end; link++) {
        listed[count] = graph->other[link];
        count += graph_overlap(graph, link, position, others[graph->other[link]]);
    }
    return count;
}

/* Breadth first through the residual graph. If there is no sink, all that was reached is on the donor's side.
 */
static point_t find_sink(cut_t *cut, point_t source) {
    merger_t *merger = cut->merger;
    const graph_t *graph = &cut->problem->graph;
    path_search_t search = {.number = ++merger->searches};
    reach_donor(merger, &search, source, NO_ARC);
    for (uint32_t next = 0; next < search.queued; next++) {
        point_t p = merger->queue[next];
        if (reach_kept(cut, &search, p, p)) return p;
        uint32_t count = list_overlapped(graph, p, cut->donor[p], cut->kept, merger->near);
        for (const point_t *q = merger->near; q < merger->near + count; q++)
            if ((cut->donor_flags[p] | cut->kept_flags[*q]) && reach_kept(cut, &search, *q, p)) return *q;
    }
    for (uint32_t i = 0; i < search.queued; i++) merger->node[merger->queue[i]].donor_seen = CUT;
    for (uint32_t i = 0; i < search.reached; i++)
        merger->node[merger->changed[cut->cut_count++]].kept_seen = CUT;
    return NO_POINT;
}

/* Most surplus goes straight to a kept label that the donor's overlaps, which needs no search. */
static bool drain_nearby(cut_t *cut, point_t source, node_t *node) {
    const graph_t *graph = &cut->problem->graph;
    uint32_t count = list_overlapped(graph, source, cut->donor[source], cut->kept, cut->merger->near);
    for (uint32_t i = 0; i < count; i++) {
        point_t q = cut->merger->near[i];
        if (!cut->kept_flags[q]) continue;
        node_t *sink = node_of(cut, q);
        if (sink->surplus >= 0) continue;
        int64_t flow = node->surplus < -sink->surplus ? node->surplus : -sink->surplus;
        node->surplus -= flow;
        sink->surplus += flow;
        if (!add_flow(cut->merger, source, q, flow)) return false;
        if (!node->surplus) break;
    }
    return true;
}

static bool drain(cut_t *cut, point_t source) {
    node_t *node = node_of(cut, source);
    if (node->surplus > 0 && node->donor_seen != CUT && !drain_nearby(cut, source, node)) return false;
    while (node->surplus > 0 && node->donor_seen != CUT) {
        point_t sink = find_sink(cut, source);
        if (sink != NO_POINT && !augment(cut->merger, source, sink)) return false;
    }
    return true;
}

/* Where all of a point's positions are worth the same, only a label that is free in one parent alone is
 * better than the other's. Flags can then be compared eight at a time. */
static bool differs_by_flags_alone(const cut_t *cut) {
    return !cut->unit && !cut->problem->value && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
}

/* Bit 8i is set if flags[i] is and others[i] is not. */
static uint64_t flags_beyond(const uint8_t *flags, const uint8_t *others) {
    uint64_t own_word, other_word;
    memcpy(&own_word, flags, sizeof own_word);
    memcpy(&other_word, others, sizeof other_word);
    return own_word & ~other_word;
}

static bool drain_all(cut_t *cut) {
    uint32_t points = cut->problem->graph.points;
    point_t p = 0;
    for (; differs_by_flags_alone(cut) && p + 8 <= points; p += 8) {
        for (uint64_t better = flags_beyond(cut->donor_flags + p, cut->kept_flags + p); better;
             better &= better - 1)
            if (!drain(cut, p + mask_first(better) / 8U)) return false;
    }
    for (; p < points; p++)
        if ((cut->donor[p] != cut->kept[p] || cut->donor_flags[p] > cut->kept_flags[p]) && !drain(cut, p))
            return false;
    return true;
}

/* Lists a donor label that can reach the sink. */
static inline void trace_donor(cut_t *cut, point_t point, uint32_t search) {
    node_t *node = node_of(cut, point);
    if (node->donor_seen >= search) return;
    node->donor_seen = search;
    cut->merger->changed[cut->cut_count++] = point;
}

static void trace_kept(cut_t *cut, point_t point, uint32_t search) {
    const graph_t *graph = &cut->problem->graph;
    node_t *node = node_of(cut, point);
    if (node->kept_seen >= search) return;
    node->kept_seen = search;
    trace_donor(cut, point, search);
    point_t *near = cut->merger->near;
    uint32_t count = list_overlapped(graph, point, cut->kept[point], cut->donor, near);
    for (uint32_t i = 0; i < count; i++)
        if (cut->kept_flags[point] | cut->donor_flags[near[i]]) trace_donor(cut, near[i], search);
}

/* Backwards through the residual graph, from the kept labels that still have room to the sink. */
static void trace_from_sink(cut_t *cut, uint32_t search) {
    merger_t *merger = cut->merger;
    uint32_t points = cut->problem->graph.points;
    point_t p = 0;
    for (; differs_by_flags_alone(cut) && p + 8 <= points; p += 8) {
        for (uint64_t better = flags_beyond(cut->kept_flags + p, cut->donor_flags + p); better;
             better &= better - 1)
            if (node_of(cut, p + mask_first(better) / 8U)->surplus < 0)
                trace_kept(cut, p + mask_first(better) / 8U, search);
    }
    for (; p < points; p++)
        if ((cut->donor[p] != cut->kept[p] || cut->kept_flags[p] > cut->donor_flags[p]) &&
            node_of(cut, p)->surplus < 0)
            trace_kept(cut, p, search);
    for (uint32_t next = 0; next < cut->cut_count; next++) {
        const node_t *node = merger->node + merger->changed[next];
        if (node->across > 0) trace_kept(cut, merger->changed[next], search);
        for (uint32_t a = node->first_outflow; a != NO_ARC; a = merger->arc[a].next_outflow)
            if (merger->arc[a].flow > 0) trace_kept(cut, merger->arc[a].kept, search);
    }
}

/* What the points of a group score, less what a link between two of them would count twice. */
static int64_t group_value(const problem_t *problem, const point_t *group, uint32_t count,
                           const position_t *choice, const position_t *other_parent) {
    const graph_t *graph = &problem->graph;
    int64_t value = 0;
    for (uint32_t i = 0; i < count; i++) {
        point_t p = group[i];
        value += problem_label_score(problem, p, choice[p], 0).value;
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            point_t q = graph->other[link];
            if (!graph_overlap(graph, link, choice[p], choice[q])) continue;
            value -= problem_overlap_loss(problem, p, choice[p]);
            if (choice[q] == other_parent[q]) value -= problem_overlap_loss(problem, q, choice[q]);
        }
    }
    return value;
}

/* The positions that the two parents give a point, if those differ. */
static mask_t differing_positions(position_t kept, position_t donor) {
    return kept == donor || kept == HIDDEN || donor == HIDDEN ? 0 : mask_of(kept) | mask_of(donor);
}

static void merge_groups(merger_t *merger, const problem_t *problem, position_t *kept,
                         const position_t *donor) {
    const graph_t *graph = &problem->graph;
    point_t *group = merger->queue, *taken = merger->changed;
    uint32_t taken_count = 0;
    for (point_t first = 0; first < graph->points; first++) {
        if (kept[first] == donor[first] || merger->node[first].merge == merger->merges) continue;
        uint32_t count = 0;
        merger->node[group[count++] = first].merge = merger->merges;
        for (uint32_t next = 0; next < count; next++) {
            point_t p = group[next];
            for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
                point_t q = graph->other[link];
                mask_t others = differing_positions(kept[q], donor[q]);
                if (!others || merger->node[q].merge == merger->merges) continue;
                if (graph_touch(graph, link, differing_positions(kept[p], donor[p]), others))
                    merger->node[group[count++] = q].merge = merger->merges;
            }
        }
        if (group_value(problem, group, count, donor, kept) <=
            group_value(problem, group, count, kept, donor))
            continue;
        memcpy(taken + taken_count, group, count * sizeof *group);
        taken_count += count;
    }
    for (uint32_t i = 0; i < taken_count; i++) kept[taken[i]] = donor[taken[i]];
    merger->changes = taken_count;
}

#ifndef NDEBUG
static bool flags_are_true(const problem_t *problem, const position_t *choice, const uint8_t *flags) {
    for (point_t p = 0; p < problem->graph.points; p++)
        if (flags[p] && (choice[p] == HIDDEN || problem_hits(problem, choice, p, choice[p]))) return false;
    return true;
}

static int64_t value_of(const problem_t *problem, const position_t *choice) {
    return problem_recount(problem, choice, 1).score.value;
}
#endif

/* Ties are left unbroken where values are so large that a capacity could not hold both them and costs. */
static int64_t unit_of_value(const problem_t *problem) {
    if (!problem->cost) return 0;
    int64_t unit = (int64_t)COST_UNIT * problem->graph.points + 1;
    for (point_t p = 0; problem->weight && p < problem->graph.points; p++)
        if (problem->weight[p] > UNLIMITED / 2 / unit) return 0;
    return unit;
}

bool merge_flagged(merger_t *merger, const problem_t *problem, position_t *kept, uint8_t *kept_flags,
                   const position_t *donor, const uint8_t *donor_flags) {
    uint32_t points = problem->graph.points;
    if (!make_room(merger, points)) return false;
    merger->merges++;
    merger->arcs = 0;
    if (problem->objective == OBJECTIVE_OVERLAPS) {
        merge_groups(merger, problem, kept, donor);
        return true;
    }
    cut_t cut = {merger, problem, kept, donor, kept_flags, donor_flags, unit_of_value(problem), 0};
    if (!drain_all(&cut)) return false;
    for (uint32_t i = 0; i < cut.cut_count; i++) {
        point_t p = merger->changed[i];
        bool taken = merger->node[p].donor_seen == CUT;
        kept[p] = taken ? donor[p] : HIDDEN;
        kept_flags[p] = taken && donor_flags[p];
    }
    merger->changes = cut.cut_count;
    assert(flags_are_true(problem, kept, kept_flags));
    return true;
}

bool merge_back(merger_t *merger, const problem_t *problem, const position_t *kept, const uint8_t *kept_flags,
                position_t *donor, uint8_t *donor_flags) {
    if (problem->objective == OBJECTIVE_OVERLAPS)
        return merge_flagged(merger, problem, donor, donor_flags, kept, kept_flags);
    cut_t cut = {merger, problem, kept, donor, kept_flags, donor_flags, unit_of_value(problem), 0};
    uint32_t search = ++merger->searches;
    trace_from_sink(&cut, search);
    merger->changes = cut.cut_count;
    for (uint32_t i = 0; i < merger->changes; i++) {
        point_t p = merger->changed[i];
        bool taken = merger->node[p].kept_seen == search;
        donor[p] = taken ? kept[p] : HIDDEN;
        donor_flags[p] = taken && kept_flags[p];
    }
    assert(flags_are_true(problem, donor, donor_flags));
    return true;
}

void merge_set_flags(const problem_t *problem, const position_t *choice, uint8_t *flags) {
    bool select = problem->objective == OBJECTIVE_SELECT;
    for (point_t p = 0; p < problem->graph.points; p++)
        flags[p] = choice[p] != HIDDEN && (select || (!problem_burden(problem, p, choice[p]) &&
                                                      !problem_hits(problem, choice, p, choice[p])));
}

bool merge_choices(merger_t *merger, const problem_t *problem, position_t *kept, const position_t *donor) {
    uint32_t points = problem->graph.points;
    uint8_t *flags = malloc(2 * (size_t)points + 1);
    if (!flags) return false;
    assert(problem_find_breach(problem, kept) == NO_POINT && problem_find_breach(problem, donor) == NO_POINT);
    DEBUG_ONLY(int64_t before = value_of(problem, kept));
    merge_set_flags(problem, kept, flags);
    merge_set_flags(problem, donor, flags + points);
    bool ok = merge_flagged(merger, problem, kept, flags, donor, flags + points);
    free(flags);
    assert(!ok || problem_find_breach(problem, kept) == NO_POINT);
    assert(!ok || (value_of(problem, kept) >= before && value_of(problem, kept) >= value_of(problem, donor)));
    return ok;
}
