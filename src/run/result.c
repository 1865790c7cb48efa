#include "run/result.h"

#include <stdlib.h>

void result_free(result_t *result) {
    territory_free(&result->dealt.territory);
    candidates_free(&result->refinement.candidates);
    zoom_index_free(&result->zoom_index);
    problem_free(&result->problem);
    free(result->choice);
    free(result->checked_path);
    free(result->report_text);
    json_decref(result->report);
    *result = (result_t){0};
}

labelled_t result_labelled(const result_t *result, const instance_t *instance) {
    const refinement_t *refinement = &result->refinement;
    labelled_t labelled = {.scene = &instance->scene,
                           .candidates = &instance->candidates,
                           .choice = result->choice,
                           .overlapping = result->tally.overlaps > 0,
                           .zoom_index = instance->scene.page.zoom.on ? &result->zoom_index : NULL};
    if (refinement->choice) {
        labelled.candidates = &refinement->candidates;
        labelled.choice = refinement->choice;
    }
    return labelled;
}

bool result_refine(result_t *result, const instance_t *instance, const mask_t *movable, bool searches,
                   const control_t *control, const context_t *context) {
    if (!instance->candidates.has_leaders) return true;
    refining_t refining = {
        &instance->scene, &instance->candidates, &result->problem, result->choice, movable, searches,
        control};
    if (!refinement_run(&result->refinement, &refining, context)) return false;
    result->tally = refinement_tally(&result->refinement, &result->problem);
    return true;
}
