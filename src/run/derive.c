#include "run/derive.h"

#include "derived/held.h"
#include "derived/thinning.h"
#include "run/host.h"

static bool derive_listed(run_t *run, const position_t *start) {
    const problem_t *problem = &run->result->problem;
    const position_t *starts[] = {start ? start : run->resumed, start ? run->resumed : NULL, NULL};
    run->derived.listed = problem_borrow(problem);
    if (!problem->graph.unlisted) return true;
    return thinning_derive(&run->derived.listed, problem, &run->instance->candidates, starts,
                           instance_thinning_budget(run->instance), &run->context);
}

static bool derive_held(run_t *run, position_t *start) {
    derivation_t *derived = &run->derived;
    const instance_t *instance = run->instance;
    derived->held = problem_borrow(&derived->listed);
    if (!start) return true;
    held_repair(&instance->scene, &instance->candidates, &derived->listed, start);
    if (!run_holds_labels(run)) return true;
    return held_derive(&derived->held, &derived->listed, &instance->scene, &instance->candidates, start,
                       run->context.threads);
}

bool derive_for_search(run_t *run) {
    derivation_t *derived = &run->derived;
    position_t *start = run->start;
    if (!derive_listed(run, start)) return false;
    if (!derive_held(run, start)) return false;
    if (!standin_for_priorities(&derived->ranked, &derived->held)) return false;
    derived->near = problem_borrow(&derived->ranked);
    if (scene_has_costs(&run->instance->scene) && !standin_for_costs(&derived->near, &derived->ranked))
        return false;
    if (!standin_for_requirements(&derived->forced, &derived->near, &derived->bonus)) return false;
    derived->reweighted = derived->forced.weight != derived->listed.weight;
    run->job.start = start;
    return !run->resumed || host_resume_job(run);
}

uint32_t derive_showable(const problem_t *problem) {
    uint32_t showable = 0;
    for (point_t p = 0; problem->required && p < problem->graph.points; p++)
        showable += problem->required[p] && problem->usable[p];
    return showable;
}

int64_t derive_target(const run_t *run, bonus_t bonus) {
    const problem_t *problem = &run->result->problem;
    const setting_value_t *target = runtime_option(run->runtime, OPTION_TARGET);
    if (!target->given ||
        (run->instance->scene.constraints.priority && problem->objective == OBJECTIVE_SELECT))
        return INT64_MAX;
    if (scene_has_costs(&run->instance->scene) || run->instance->scene.page.zoom.on) return INT64_MAX;
    return problem_target_value(problem, target->real) + bonus.bonus * derive_showable(problem);
}

void derivation_free(derivation_t *derived) {
    problem_free(&derived->searched);
    problem_free(&derived->forced);
    problem_free(&derived->near);
    problem_free(&derived->ranked);
    problem_free(&derived->held);
    problem_free(&derived->listed);
}
