#include "model/labeling.h"

bool labeling_open(labeling_t *labeling, const problem_t *problem) {
    const graph_t *graph = &problem->graph;
    *labeling = (labeling_t){.problem = problem};
    labeling->choice = POOL_ARRAY(&labeling->pool, position_t, graph->points);
    labeling->hits = POOL_ARRAY(&labeling->pool, uint32_t, graph_candidates(graph));
    labeling->blocked = POOL_ARRAY(&labeling->pool, mask_t, graph->points);
    if (labeling->pool.failed) return false;
    memset(labeling->choice, HIDDEN, graph->points);
    return true;
}

void labeling_free(labeling_t *labeling) {
    pool_release(&labeling->pool);
}

void labeling_assign(labeling_t *labeling, const position_t *choice) {
    for (point_t p = 0; p < labeling->problem->graph.points; p++) labeling_move(labeling, p, choice[p]);
}

static mask_t row_of(const graph_t *graph, link_t link, position_t position) {
    return position == HIDDEN ? 0 : graph_row(graph, link, position);
}

static score_t label_score(const labeling_t *labeling, point_t point, position_t position) {
    return problem_label_score(labeling->problem, point, position, labeling_hits(labeling, point, position));
}

/* The change in score when a point's label gains or loses one overlap. */
static score_t hit_delta(const labeling_t *labeling, point_t point, bool gains) {
    position_t position = labeling->choice[point];
    uint32_t hits = labeling_hits(labeling, point, position);
    return score_subtract(
        problem_label_score(labeling->problem, point, position, gains ? hits + 1 : hits - 1),
        problem_label_score(labeling->problem, point, position, hits));
}

static score_t own_delta(const labeling_t *labeling, point_t point, position_t to) {
    return score_subtract(label_score(labeling, point, to),
                          label_score(labeling, point, labeling->choice[point]));
}

score_t labeling_delta(const labeling_t *labeling, point_t point, position_t to) {
    const graph_t *graph = &labeling->problem->graph;
    position_t from = labeling->choice[point];
    score_t delta = own_delta(labeling, point, to);
    if (!labeling_hits(labeling, point, from) && !labeling_hits(labeling, point, to)) return delta;
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
        point_t other = graph->other[link];
        mask_t after = row_of(graph, link, to), changed = after ^ row_of(graph, link, from);
        if (mask_has(changed, labeling->choice[other]))
            delta = score_add(delta, hit_delta(labeling, other, mask_has(after, labeling->choice[other])));
    }
    return delta;
}

/* Counts a label that now overlaps the point's positions `gained`, and no longer those in `lost`. */
static void update_hits(labeling_t *labeling, point_t point, mask_t gained, mask_t lost) {
    uint32_t *hits = labeling->hits + labeling->problem->graph.first_candidate[point];
    position_t position = labeling->choice[point];
    if (mask_has(gained | lost, position)) {
        bool gains = mask_has(gained, position);
        labeling->tally.score = score_add(labeling->tally.score, hit_delta(labeling, point, gains));
        labeling->tally.free += !gains && hits[position] == 1;
        labeling->tally.free -= gains && hits[position] == 0;
    }
    mask_t blocked = labeling->blocked[point] | gained;
    for (; gained; gained &= gained - 1) hits[mask_first(gained)]++;
    for (; lost; lost &= lost - 1) blocked ^= (mask_t)(--hits[mask_first(lost)] == 0) << mask_first(lost);
    labeling->blocked[point] = blocked;
}

void labeling_move(labeling_t *labeling, point_t point, position_t to) {
    const graph_t *graph = &labeling->problem->graph;
    position_t from = labeling->choice[point];
    if (to == from) return;
    tally_t *tally = &labeling->tally;
    tally->score = score_add(tally->score, own_delta(labeling, point, to));
    tally->placed = tally->placed + (to != HIDDEN) - (from != HIDDEN);
    tally->overlaps =
        tally->overlaps + labeling_hits(labeling, point, to) - labeling_hits(labeling, point, from);
    tally->free -= labeling_is_free(labeling, point);
    labeling->choice[point] = to;
    tally->free += labeling_is_free(labeling, point);
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++) {
        mask_t before = row_of(graph, link, from), after = row_of(graph, link, to);
        if (before != after) update_hits(labeling, graph->other[link], after & ~before, before & ~after);
    }
}

score_t labeling_force_delta(const labeling_t *labeling, point_t point, position_t to) {
    const problem_t *problem = labeling->problem;
    const graph_t *graph = &problem->graph;
    score_t delta = score_subtract(problem_label_score(problem, point, to, 0),
                                   label_score(labeling, point, labeling->choice[point]));
    uint32_t left = labeling_hits(labeling, point, to);
    for (link_t link = graph->first_link[point]; left; link++) {
        point_t other = graph->other[link];
        if (!graph_overlap(graph, link, to, labeling->choice[other])) continue;
        delta = score_subtract(delta, label_score(labeling, other, labeling->choice[other]));
        left--;
    }
    return delta;
}

void labeling_force(labeling_t *labeling, point_t point, position_t to) {
    const graph_t *graph = &labeling->problem->graph;
    for (link_t link = graph->first_link[point]; labeling_hits(labeling, point, to); link++)
        if (graph_overlap(graph, link, to, labeling->choice[graph->other[link]]))
            labeling_move(labeling, graph->other[link], HIDDEN);
    labeling_move(labeling, point, to);
}

bool labeling_is_consistent(const labeling_t *labeling) {
    const problem_t *problem = labeling->problem;
    for (point_t p = 0; p < problem->graph.points; p++) {
        for (position_t i = 0; i < graph_positions(&problem->graph, p); i++) {
            uint32_t hits = problem_hits(problem, labeling->choice, p, i);
            if (hits != labeling_hits(labeling, p, i) || (hits > 0) != mask_has(labeling->blocked[p], i))
                return false;
        }
    }
    tally_t counted = problem_recount(problem, labeling->choice, 1), kept = labeling->tally;
    return counted.score.value == kept.score.value && counted.score.cost == kept.score.cost &&
           counted.placed == kept.placed && counted.free == kept.free && counted.overlaps == kept.overlaps;
}
