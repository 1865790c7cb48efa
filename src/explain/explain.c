#include "explain/explain.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_BLOCKERS = 1000 }; /* that are listed for one position */

static bool has_blocked_labels(const labelled_t *labelled) {
    for (point_t p = 0; p < labelled->scene->points; p++) {
        placed_traits_t traits = labelled->placed->traits[p];
        if (traits.overlapped || (!traits.shown && !labelled->scene->flaw[p])) return true;
    }
    return false;
}

bool explainer_open(explainer_t *explainer, const labelled_t *labelled, int threads) {
    *explainer = (explainer_t){.labelled = *labelled};
    if (labelled->blocked || labelled->zoom_index || !has_blocked_labels(labelled)) return true;
    if (!labelled->candidates) {
        explainer->labelled.candidates = &explainer->of_hidden;
        if (!candidates_generate_for_hidden(&explainer->of_hidden, labelled->scene, labelled->placed,
                                            threads))
            return false;
    }
    return label_index_of_placed(&explainer->shown, explainer->labelled.candidates, labelled->placed,
                                 threads);
}

void explainer_borrow(explainer_t *own, const explainer_t *explainer) {
    *own = (explainer_t){.labelled = explainer->labelled, .shown = explainer->shown};
    own->shown.pool = own->shown.tree.pool = (pool_t){0};
}

void explainer_close(explainer_t *explainer) {
    label_index_free(&explainer->shown);
    candidates_free(&explainer->of_hidden);
    survey_free(&explainer->survey);
    free(explainer->blockers);
    free(explainer->text);
}

static bool add_blocker(explainer_t *explainer, point_t blocker) {
    if (!array_reserve(&explainer->blockers, &explainer->blocker_room, explainer->blocker_count + 1,
                       sizeof blocker))
        return false;
    explainer->blockers[explainer->blocker_count++] = blocker;
    return true;
}

static bool add_blockers_of(explainer_t *explainer, point_t point, label_shape_t shape) {
    point_t blocker = 0;
    blockers_t blockers = label_index_blockers(&explainer->shown, point, shape);
    for (int listed = 0; listed < MOST_BLOCKERS && blockers_next(&blockers, &blocker); listed++)
        if (!add_blocker(explainer, blocker)) return false;
    return true;
}

/* One search finds the labels near any of its positions. */
static bool add_blockers_of_hidden(explainer_t *explainer, point_t point) {
    const candidates_t *candidates = explainer->labelled.candidates;
    label_shape_t own[MAX_POSITIONS];
    box_t hulls[MAX_POSITIONS], all = BOX_EMPTY;
    uint32_t count = 0;
    for (mask_t left = candidates->usable[point]; left; left &= left - 1) {
        own[count] = candidates_shape(candidates, point, mask_first(left));
        hulls[count] = label_shape_hull(candidates, point, own + count);
        all = box_union(all, hulls[count++]);
    }
    point_t other = 0;
    boxtree_search_t search = label_index_search(&explainer->shown, all);
    while (explainer->blocker_count < (size_t)count * MOST_BLOCKERS &&
           label_index_next(&explainer->shown, &search, &other)) {
        label_shape_t theirs = placed_shape(explainer->labelled.placed, other);
        box_t hull = label_shape_hull(candidates, other, &theirs);
        mask_t near = 0;
        for (uint32_t i = 0; i < count; i++) near |= (mask_t)box_touches(hulls[i], hull) << i;
        while (near && !label_shapes_conflict(candidates, point, own + mask_first(near), other, &theirs))
            near &= near - 1;
        if (near && !add_blocker(explainer, other)) return false;
    }
    return true;
}

static bool add_blockers_at_last_level(explainer_t *explainer, point_t point) {
    const zoom_index_t *index = explainer->labelled.zoom_index;
    survey_t *survey = &explainer->survey;
    if (index->spot_of[point] == NO_SPOT) return true;
    survey_take(survey, index, index->tree.root, index->spot_of[point], index->rules.never - 1);
    for (size_t i = 0; i < survey->count; i++)
        if (!add_blocker(explainer, index->spots[survey->rivals[i].nearby.spot].point)) return false;
    return !survey->nearby.failed;
}

static bool find_blockers(explainer_t *explainer, point_t point) {
    const labelled_t *labelled = &explainer->labelled;
    explainer->blocker_count = 0;
    if (labelled->zoom_index) return add_blockers_at_last_level(explainer, point);
    if (placed_is_shown(labelled->placed, point))
        return add_blockers_of(explainer, point, placed_shape(labelled->placed, point));
    return add_blockers_of_hidden(explainer, point);
}

static void append(char *text, size_t *length, const char *piece) {
    memcpy(text + *length, piece, strlen(piece) + 1);
    *length += strlen(piece);
}

/* Their ids in the order of the input, with | between them. In a scene, each has its layer's name and a colon
 * before it. */
static const char *name_blockers(explainer_t *explainer) {
    const scene_t *scene = explainer->labelled.scene;
    size_t length = 0;
    uint32_t *numbers = explainer->blockers;
    for (size_t i = 0; i < explainer->blocker_count; i++)
        numbers[i] = scene_number(scene, explainer->blockers[i]);
    points_sort(numbers, (uint32_t)explainer->blocker_count);
    for (size_t i = 0; i < explainer->blocker_count; i++) {
        if (i && numbers[i] == numbers[i - 1]) continue;
        point_t blocker = scene_point_at(scene, numbers[i]);
        id_room_t room;
        const char *id = scene_id(scene, blocker, &room), *layer = scene_layer_name(scene, blocker);
        if (!array_reserve(&explainer->text, &explainer->text_room, length + strlen(layer) + strlen(id) + 3,
                           1))
            return NULL;
        if (i) append(explainer->text, &length, "|");
        append(explainer->text, &length, layer);
        if (*layer) append(explainer->text, &length, ":");
        append(explainer->text, &length, id);
    }
    return explainer->blocker_count ? explainer->text : "";
}

static const char *reason_for_hiding(const labelled_t *labelled, point_t point) {
    static const char *const reasons[] = {
        [FLAW_NONE] = "blocked",     [FLAW_NO_COORDINATES] = "no coordinates",
        [FLAW_NO_TEXT] = "no text",  [FLAW_OUTSIDE] = "outside the extent",
        [FLAW_JOINED] = "joined",    [FLAW_FRAME] = "no room in the frame",
        [FLAW_OBSTACLE] = "obstacle"};
    const scene_t *scene = labelled->scene;
    bool is_too_wide =
        scene->page.zoom.on && !zoom_fits_world(labelled->candidates, point, scene->page.zoom.last);
    flaw_t flaw =
        is_too_wide ? (flaw_t)scene->flaw[point] : candidates_flaw(labelled->candidates, scene, point);
    return flaw == FLAW_NO_ROOM ? scene_kind_traits(labelled->scene, point)->no_room : reasons[flaw];
}

bool explain(explainer_t *explainer, point_t point, explanation_t *explanation) {
    const labelled_t *labelled = &explainer->labelled;
    placed_traits_t traits = labelled_traits(labelled, point);
    *explanation = (explanation_t){
        .reason = "", .blocked_by = labelled->blocked ? blocked_text(labelled->blocked, point) : ""};
    if (*explanation->blocked_by) {
        explanation->reason = traits.shown ? "overlapped" : "blocked";
        return true;
    }
    if (traits.shown && !traits.overlapped) return true;
    explanation->reason = traits.shown ? "overlapped" : reason_for_hiding(labelled, point);
    if (labelled->scene->flaw[point] || labelled->blocked) return true;
    explanation->blocked_by = find_blockers(explainer, point) ? name_blockers(explainer) : NULL;
    return explanation->blocked_by != NULL;
}
