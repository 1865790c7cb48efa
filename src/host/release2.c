#include "host/release2.h"

#include "host/read.h"

typedef struct {
    result_t *result;
    instance_t *instance;
    const options_t *options;
    stored_fits_fn *fits;
    void *stored;
    const context_t *context;
} restating_t;

static void forget_problem(const restating_t *restating) {
    problem_free(&restating->result->problem);
    restating->result->fingerprint = 0;
    instance_drop_candidates(restating->instance);
}

static bool try_listed(const restating_t *restating, bool with_earlier, bool *found) {
    forget_problem(restating);
    restating->instance->scene.start.is_listed = with_earlier;
    bool ok = result_state_problem(restating->result, restating->instance, restating->options,
                                   LINKS_UNLESS_CROWDED, restating->context);
    *found = ok && restating->fits(restating->stored, restating->result, restating->instance,
                                   restating->context->threads);
    restating->instance->scene.start.is_listed = false;
    return ok;
}

static bool try_reading(const restating_t *restating, bool *found) {
    const scene_t *scene = &restating->instance->scene;
    if (!try_listed(restating, false, found)) return false;
    return *found || !(scene->layout.leaders > 0 && scene->start.earlier) ||
           try_listed(restating, true, found);
}

bool release2_restate(result_t *result, instance_t *instance, const options_t *options, stored_fits_fn *fits,
                      void *stored, bool *found, const context_t *context) {
    restating_t restating = {.result = result,
                             .instance = instance,
                             .options = options,
                             .fits = fits,
                             .stored = stored,
                             .context = context};
    bool may_be_layer = options->value[OPTION_STROKE].given && instance->scene.sites &&
                        !instance->scene.stack.layers && result->problem.objective == OBJECTIVE_SELECT;
    *found = false;
    if (instance->scene.layout.leaders > 0 && !try_reading(&restating, found)) return false;
    if (*found) return true;
    if (may_be_layer) forget_problem(&restating);
    if (may_be_layer && instance_read_again(instance, options, true, context)) {
        if (!try_reading(&restating, found)) return false;
        if (*found) {
            notify(context,
                   "%s: the stored labels are from a release in which --stroke made a layer of it, so it is "
                   "laid out as one",
                   instance->path);
            return true;
        }
        forget_problem(&restating);
        instance_read_again(instance, options, false, context);
    }
    if (may_be_layer || instance->scene.layout.leaders > 0) forget_problem(&restating);
    return true;
}

void release2_take_widths(instance_t *instance, const options_t *options, placed_rows_t *stored,
                          const context_t *context) {
    const scene_t *scene = &instance->scene;
    if (!scene->page.zoom.on || !scene->texts.measured || !placed_rows_have_other_widths(stored, scene))
        return;
    options_t earlier = *options;
    earlier.skips_web_widths = true;
    if (!instance_read_again(instance, &earlier, false, context)) return;
    if (placed_rows_have_other_widths(stored, scene))
        instance_read_again(instance, options, false, context);
    else
        notify(
            context,
            "%s: these labels are from a release that measured with kerning, which MapLibre lacks; they are "
            "checked as they were measured, and a new solve gives them room",
            stored->rows.table.path);
}
