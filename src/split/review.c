#include "split/review.h"

#include "candidates/conflicts.h"
#include "candidates/restore.h"
#include "explain/explain.h"
#include "split/visit.h"
#include "verify/verify.h"

enum { SUM_VALUE, SUM_COST, SUM_PLACED, SUM_FREE, SUM_HITS, SUM_MAGNITUDE };
#define MAGNITUDE_STEP 0x1p30 /* the value in such steps tells whether its sum has overflowed */

typedef struct {
    candidates_t candidates;
    placed_t placed;
} tile_labels_t;

static bool place_labels(tile_labels_t *labels, const share_t *excerpt) {
    *labels = (tile_labels_t){0};
    bool ok = share_candidates(&labels->candidates, excerpt) &&
              placed_from_choice(&labels->placed, &excerpt->scene, &labels->candidates, excerpt->choice, 1);
    if (ok && excerpt->level) placed_set_levels(&labels->placed, excerpt->level);
    return ok;
}

static void free_labels(tile_labels_t *labels) {
    placed_free(&labels->placed);
    candidates_free(&labels->candidates);
}

static bool count_labels(tile_visit_t *visit, const problem_t *problem, const verdict_t *verdict) {
    const scene_t *scene = &visit->excerpt.scene;
    double magnitude = 0;
    for (point_t p = 0; p < scene->points; p++) {
        if (verdict->defect[p]) {
            char text[DEFECT_TEXT];
            verdict_describe(verdict, scene, p, text);
            return FAIL(visit->context.fault, PLACARD_INTERNAL, "%s: %s; this is a bug in placard",
                        scene->path ? scene->path : "the map", text);
        }
        if (visit->excerpt.choice[p] == HIDDEN || !visit_owns(visit, p)) continue;
        score_t score = problem_label_score(problem, p, visit->excerpt.choice[p], verdict->hits[p]);
        if (visit->excerpt.level)
            score = (score_t){.value = problem_weight(problem, p) *
                                       (scene->page.zoom.last + 1 - visit->excerpt.level[p])};
        magnitude += fabs((double)score.value);
        if (magnitude < 0x1p62) visit->sums[SUM_VALUE] += score.value;
        visit->sums[SUM_COST] += score.cost;
        visit->sums[SUM_PLACED]++;
        visit->sums[SUM_FREE] += verdict->hits[p] == 0;
        visit->sums[SUM_HITS] += verdict->hits[p];
    }
    visit->sums[SUM_MAGNITUDE] = (int64_t)(magnitude / MAGNITUDE_STEP);
    return true;
}

static bool verify_tile(const void *user, tile_visit_t *visit) {
    const tiled_map_t *map = user;
    bool shows_all = map->objective != OBJECTIVE_SELECT;
    tile_labels_t labels;
    problem_t problem = {0};
    verdict_t verdict = {0};
    bool ok = place_labels(&labels, &visit->excerpt) &&
              conflicts_open(&problem.graph, &labels.candidates, visit->context.fault) &&
              tiled_map_add_values(map, &problem, &visit->excerpt, visit->context.fault);
    inspection_t inspection = {.scene = &visit->excerpt.scene,
                               .placed = &labels.placed,
                               .may_overlap = shows_all,
                               .must_show = shows_all ? labels.candidates.usable : NULL,
                               .threads = 1,
                               .verdict = &verdict};
    if (ok) ok = verify_labels(&inspection) && count_labels(visit, &problem, &verdict);
    verdict_free(&verdict);
    problem_free(&problem);
    free_labels(&labels);
    return ok;
}

/* No visit reads these, so they need not travel. */
static tiled_map_t without_precedence(const tiled_map_t *map) {
    tiled_map_t lean = *map;
    lean.home.scene.constraints.priority = NULL;
    lean.home.scene.constraints.required = NULL;
    lean.home.marks = NULL;
    return lean;
}

static int64_t count_shown(const share_t *home) {
    int64_t shown = 0;
    for (point_t p = 0; p < home->scene.points; p++) shown += home->choice[p] != HIDDEN;
    return shown;
}

bool review_verify(const tiled_map_t *map, tally_t *tally, const context_t *context) {
    tiled_map_t lean = without_precedence(map);
    findings_t findings;
    bool ok = visit_tiles(&findings, &lean, &(visitor_t){.visit = verify_tile, .user = map}, context);
    mail_free(&findings.replies);
    if (!ok) return false;
    const int64_t *sums = findings.sums;
    if (sums[SUM_PLACED] != cluster_total(map->cluster, count_shown(&map->home)))
        return FAIL(context->fault, PLACARD_INTERNAL, "a label lies in no tile; this is a bug in placard");
    if ((double)sums[SUM_MAGNITUDE] * MAGNITUDE_STEP > 0x1p61)
        return FAIL(context->fault, PLACARD_BAD_INPUT,
                    "the weights are too large to sum exactly; scale them down");
    *tally = (tally_t){.score = {sums[SUM_VALUE], sums[SUM_COST]},
                       .placed = (uint64_t)sums[SUM_PLACED],
                       .free = (uint64_t)sums[SUM_FREE],
                       .overlaps = (uint64_t)sums[SUM_HITS] / 2};
    return true;
}

static bool explain_own(tile_visit_t *visit, const labelled_t *labelled) {
    explainer_t explainer;
    bool ok = explainer_open(&explainer, labelled, 1);
    for (point_t p = 0; ok && p < labelled->scene->points; p++) {
        placed_traits_t traits = labelled->placed->traits[p];
        if ((traits.shown && !traits.overlapped) || !visit_owns(visit, p)) continue;
        explanation_t why;
        ok = explain(&explainer, p, &why);
        if (ok && *why.blocked_by) ok = visit_reply(visit, p, why.blocked_by, strlen(why.blocked_by) + 1);
    }
    explainer_close(&explainer);
    return ok;
}

static bool explain_tile(const void *user, tile_visit_t *visit) {
    const tiled_map_t *map = user;
    tile_labels_t labels;
    bool ok = place_labels(&labels, &visit->excerpt);
    for (point_t p = 0; ok && map->objective != OBJECTIVE_SELECT && p < labels.placed.points; p++)
        labels.placed.traits[p].overlapped = placed_is_shown(&labels.placed, p); /* or may be */
    labelled_t labelled = {
        .scene = &visit->excerpt.scene, .placed = &labels.placed, .candidates = &labels.candidates};
    zoom_index_t zoom_index = {0};
    if (ok && visit->excerpt.level) {
        const scene_t *scene = labelled.scene;
        zoom_points_t points = {.candidates = &labels.candidates, .origin = scene->coordinates.origin};
        labelled.zoom_index = &zoom_index;
        ok = zoom_index_of_placed(&zoom_index, &points, scene->page.zoom, &labels.placed, 1);
    }
    if (ok) ok = explain_own(visit, &labelled);
    zoom_index_free(&zoom_index);
    free_labels(&labels);
    return ok;
}

static bool list_texts(blocked_t *blocked, const mail_t *texts, uint32_t points) {
    point_reply_t reply;
    if (!blocked_open(blocked, points)) return false;
    for (reply_reader_t reader = {.mail = texts}; replies_next(&reader, &reply);)
        blocked_count(blocked, reply.point);
    if (!blocked_make_room(blocked, points)) return false;
    for (reply_reader_t reader = {.mail = texts}; replies_next(&reader, &reply);)
        blocked_add(blocked, reply.point, reply.bytes);
    return true;
}

bool review_explain(explanations_t *explanations, const tiled_map_t *map, const context_t *context) {
    tiled_map_t lean = without_precedence(map);
    lean.home.scene.constraints.weight = NULL;
    findings_t findings;
    bool ok = visit_tiles(&findings, &lean,
                          &(visitor_t){.visit = explain_tile, .user = map, .needs_ids = true}, context);
    *explanations = (explanations_t){.texts = findings.replies};
    return ok &&
           cluster_agree(map->cluster,
                         list_texts(&explanations->blocked, &explanations->texts, map->home.scene.points),
                         context->fault);
}

void explanations_free(explanations_t *explanations) {
    blocked_free(&explanations->blocked);
    mail_free(&explanations->texts);
}
