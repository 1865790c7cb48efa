#include "derived/refinement.h"

#include "candidates/conflicts.h"
#include "derived/redraw.h"
#include "derived/standin.h"
#include "parallel/engine.h"
#include "search/runner.h"
#include "search/settle.h"

enum { WANTED_LINES = 6 }; /* around a hidden label's site, within which others try to make room */
enum {
    CLOSING_ROUNDS = 2, /* these and the first move every label */
    MOST_ROUNDS = 24,
    PATIENCE = 10, /* rounds without one more label */
    MOST_ROUNDS_HIDDEN = 12,
    MOST_SLIDES = 20
};

typedef struct {
    const refining_t *refining;
    const context_t *context;
    surroundings_t surroundings;
    bool *held;
    point_t *hidden; /* those of the others that have no label */
    uint32_t hidden_count;
    uint8_t *rounds_hidden; /* per point: the rounds for which it was hidden. It pushes out a label that may
                      fit elsewhere */
    refinement_t *best, trial;
    score_t best_score;
    uint32_t round, patience;
    /* The labeling so far. */
    const candidates_t *candidates;
    const position_t *choice;
} refiner_t;

bool refinement_add_costs(problem_t *problem, const candidates_t *candidates) {
    candidate_t count = candidates->first_box[candidates->points];
    uint8_t *cost = POOL_ROOM(&problem->pool, uint8_t, count);
    for (candidate_t c = 0; cost && c < count; c++) cost[c] = candidates->shapes[c].cost;
    problem->cost = cost;
    return cost != NULL;
}

static bool search(const refiner_t *refiner, const problem_t *problem, uint32_t round, position_t *choice) {
    job_t job = runner_plain_job(&method_auto, problem, refiner->context);
    job.start = choice;
    job.seed = round;
    job.is_refined = true;
    job.control.stop = refiner->refining->control->stop;
    return runner_improve(&method_auto, &job, refiner->refining->control, choice);
}

/* The same steps as lead from the user's problem to the one that is searched. */
static bool choose_among(const refiner_t *refiner, refinement_t *next, bool favours_hidden, score_t *score) {
    problem_t problem = problem_borrow(refiner->refining->problem), ranked = {0}, near = {0}, forced = {0};
    problem.usable = next->candidates.usable;
    bool ok = conflicts_build(&problem.graph, &next->candidates, problem.usable, ANY_LINKS, refiner->context);
    if (ok)
        ok = refinement_add_costs(&problem, &next->candidates) && standin_for_priorities(&ranked, &problem);
    if (ok)
        ok = standin_for_costs(&near, &ranked, favours_hidden ? refiner->rounds_hidden : NULL) &&
             standin_for_requirements(&forced, &near, &(bonus_t){0});
    if (ok)
        ok = search(refiner, &forced, refiner->round, next->choice) &&
             settle_labeling(&near, next->choice, refiner->context->threads);
    problem_t plain = {0}; /* by which rounds are compared */
    if (ok) ok = standin_for_requirements(&plain, &ranked, &(bonus_t){0});
    if (ok) *score = problem_recount(&plain, next->choice, 1).score;
    problem_free(&plain);
    problem_free(&forced);
    problem_free(&near);
    problem_free(&ranked);
    problem_free(&problem);
    return ok;
}

/* Lists new shapes, of which each shown label's is its first. */
static bool open_next(const refiner_t *refiner, refinement_t *next, shapes_fn *fill, const void *user) {
    if (!candidates_list(&next->candidates, &refiner->surroundings, fill, user, refiner->context->threads))
        return false;
    next->choice = POOL_ROOM(&next->candidates.pool, position_t, next->candidates.points);
    for (point_t p = 0; next->choice && p < next->candidates.points; p++)
        next->choice[p] = refiner->choice[p] == HIDDEN ? HIDDEN : 0;
    return next->choice != NULL;
}

/* `place` is the best labeling or the trial. */
static void adopt(refiner_t *refiner, refinement_t *place, const refinement_t *next) {
    candidates_free(&place->candidates);
    *place = *next;
    refiner->candidates = &place->candidates;
    refiner->choice = place->choice;
}

static box_t room_wanted(const void *user, uint32_t index) {
    const refiner_t *refiner = user;
    site_t site = refiner->refining->scene->sites[refiner->hidden[index]];
    return box_grow(box_around(site.x, site.y), WANTED_LINES * site.height);
}

static bool run_round(refiner_t *refiner, bool all_move) {
    int threads = refiner->context->threads;
    refinement_t next = {0};
    label_index_t labels;
    boxtree_t wanted = {0};
    score_t score = {0, 0};
    redraw_t redraw = {
        &refiner->surroundings,       &labels, refiner->held, &wanted, refiner->round++, all_move,
        refiner->refining->candidates};
    refiner->hidden_count = 0;
    for (point_t p = 0; p < refiner->candidates->points; p++)
        if (!refiner->held[p] && refiner->choice[p] == HIDDEN) refiner->hidden[refiner->hidden_count++] = p;
    bool ok = label_index_build(&labels, refiner->candidates, refiner->choice, threads);
    if (ok) ok = boxtree_build(&wanted, refiner->hidden_count, room_wanted, refiner, threads);
    if (ok) ok = open_next(refiner, &next, redraw_shapes, &redraw);
    boxtree_free(&wanted);
    label_index_free(&labels);
    if (ok) ok = choose_among(refiner, &next, !all_move, &score);
    if (score.value > refiner->best_score.value) refiner->patience = PATIENCE;
    bool better = !score_better(refiner->best_score, score);
    if (better) refiner->best_score = score;
    adopt(refiner, better ? refiner->best : &refiner->trial, &next);
    return ok;
}

/* Returns whether any is hidden that has a chance. */
static bool count_rounds_hidden(refiner_t *refiner) {
    bool any = false;
    for (point_t p = 0; p < refiner->candidates->points; p++) {
        if (refiner->held[p] || refiner->choice[p] != HIDDEN || !refiner->candidates->usable[p]) continue;
        refiner->rounds_hidden[p] =
            (uint8_t)(refiner->rounds_hidden[p] + (refiner->rounds_hidden[p] < MOST_ROUNDS_HIDDEN));
        any = true;
    }
    return any;
}

static bool is_content(const refiner_t *refiner) {
    for (point_t p = 0; p < refiner->candidates->points; p++) {
        if (refiner->held[p]) continue;
        if (refiner->choice[p] == HIDDEN || candidates_shape(refiner->candidates, p, refiner->choice[p]).cost)
            return false;
    }
    return true;
}

static bool run_rounds(refiner_t *refiner) {
    const control_t *control = refiner->refining->control;
    bool ok = true;
    if (!control_expired(control) && !is_content(refiner)) ok = run_round(refiner, true);
    while (ok && refiner->round && refiner->round < MOST_ROUNDS && refiner->patience-- &&
           !control_expired(control) && count_rounds_hidden(refiner))
        ok = run_round(refiner, false);
    if (!refiner->round) return ok;
    refiner->candidates = &refiner->best->candidates;
    refiner->choice = refiner->best->choice;
    for (int i = 0; ok && i < CLOSING_ROUNDS && !control_expired(control) && !is_content(refiner); i++)
        ok = run_round(refiner, true);
    refiner->candidates = &refiner->best->candidates;
    refiner->choice = refiner->best->choice;
    return ok;
}

typedef struct {
    const refiner_t *refiner;
    const label_shape_t *placed;
} slid_labels_t;

/* A hidden label keeps the problem's shapes, which tell what is in its way. */
static uint32_t list_outcome(const void *user, point_t p, label_shape_t *shapes, mask_t *usable) {
    const slid_labels_t *outcome = user;
    const candidates_t *first = outcome->refiner->refining->candidates;
    bool shown = outcome->refiner->choice[p] != HIDDEN;
    uint32_t count = shown ? 1 : candidates_count(first, p);
    memcpy(shapes, shown ? outcome->placed + p : first->shapes + first->first_box[p], count * sizeof *shapes);
    *usable = shown ? 1 : first->usable[p];
    return count;
}

static bool slide(refiner_t *refiner, refinement_t *refinement, pool_t *pool) {
    label_shape_t *placed = POOL_ROOM(pool, label_shape_t, refiner->candidates->points);
    label_index_t labels;
    bool ok = label_index_build_with_room(&labels, refiner->candidates, refiner->choice,
                                          refiner->context->threads) &&
              placed;
    redraw_t redraw = {&refiner->surroundings, &labels, refiner->held, NULL, 0, true, NULL};
    for (const point_t *p = labels.points; ok && p < labels.points + labels.count; p++)
        placed[*p] = candidates_shape(refiner->candidates, *p, refiner->choice[*p]);
    bool moved = ok;
    for (int pass = 0; moved && pass < MOST_SLIDES; pass++) {
        moved = false;
        for (const point_t *p = labels.points; p < labels.points + labels.count; p++) {
            label_shape_t nearer = refiner->held[*p] ? placed[*p] : redraw_nearer(&redraw, placed, *p);
            moved |= nearer.box.x0 != placed[*p].box.x0 || nearer.box.y0 != placed[*p].box.y0;
            placed[*p] = nearer;
        }
    }
    label_index_free(&labels);
    refinement_t next = {0};
    if (ok) ok = open_next(refiner, &next, list_outcome, &(slid_labels_t){refiner, placed});
    adopt(refiner, refinement, &next);
    return ok;
}

bool refinement_run(refinement_t *refinement, const refining_t *refining, const context_t *context) {
    const scene_t *scene = refining->scene;
    const mask_t *movable = refining->movable;
    pool_t pool = {0};
    refiner_t refiner = {.refining = refining,
                         .context = context,
                         .candidates = refining->candidates,
                         .choice = refining->choice};
    refiner.held = POOL_ROOM(&pool, bool, scene->points);
    refiner.rounds_hidden = POOL_ARRAY(&pool, uint8_t, scene->points);
    refiner.hidden = POOL_ROOM(&pool, point_t, scene->points);
    refiner.best = refinement;
    refiner.best_score.value = -1;
    bool ok = surroundings_open(&refiner.surroundings, scene, context->threads) && !pool.failed;
    for (point_t p = 0; ok && p < scene->points; p++)
        refiner.held[p] =
            scene->flaw[p] || scene_is_pinned(scene, p) || (movable && mask_count(movable[p]) < 2);
    if (ok && refining->searches && !refining->problem->graph.unlisted) ok = run_rounds(&refiner);
    if (ok) ok = slide(&refiner, refinement, &pool);
    candidates_free(&refiner.trial.candidates);
    surroundings_free(&refiner.surroundings);
    pool_release(&pool);
    return ok;
}

tally_t refinement_tally(const refinement_t *refinement, const problem_t *problem) {
    tally_t tally = {0};
    for (point_t p = 0; p < refinement->candidates.points; p++) {
        if (refinement->choice[p] == HIDDEN) continue;
        tally.score.value += problem_weight(problem, p);
        tally.score.cost +=
            candidates_shape(&refinement->candidates, p, refinement->choice[p]).cost - COST_UNIT;
        tally.free = ++tally.placed;
    }
    return tally;
}
