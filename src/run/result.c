#include "run/result.h"

#include <stdlib.h>

void result_free(result_t *result) {
    territory_free(&result->dealt.territory);
    problem_free(&result->problem);
    free(result->choice);
    free(result->checked_path);
    free(result->report_text);
    json_decref(result->report);
    *result = (result_t){0};
}

labelled_t result_labelled(const result_t *result, const instance_t *instance) {
    return (labelled_t){&instance->scene, &instance->candidates, result->choice, result->tally.overlaps > 0,
                        NULL};
}
