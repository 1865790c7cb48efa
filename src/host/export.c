#include "host/export.h"

#include "derived/standin.h"
#include "exact/export.h"
#include "formats/dat.h"
#include "model/draft.h"
#include "parallel/engine.h"
#include "search/runner.h"

static bool count_most(const problem_t *problem, const context_t *context, int64_t *most) {
    job_t job = runner_plain_job(&method_auto, problem, context);
    runner_t runner;
    bool ok = runner_open(&runner, &method_auto, &job);
    while (ok && !runner.finished) ok = runner_step(&runner);
    *most = runner.score.value;
    runner_close(&runner);
    return ok;
}

/* Rows for requirements that contradict each other would leave the model without a solution. */
static bool find_quota(const problem_t *problem, const char *path, uint32_t *quota,
                       const context_t *context) {
    if (!problem->required || problem->objective != OBJECTIVE_SELECT) return true;
    problem_t required;
    int64_t most = 0;
    bool ok = standin_count_required(&required, problem) && count_most(&required, context, &most);
    int64_t all = ok ? problem_ideal(&required).value : 0;
    problem_free(&required);
    if (!ok || most == all) return ok;
    *quota = (uint32_t)most;
    notify(
        context,
        "%s: a search can show only %u of the %u required labels together, so the model asks for that many",
        path, *quota, (uint32_t)all);
    return true;
}

static bool write_model(sink_t *sink, const problem_t *problem, bool mps, const options_t *assigned,
                        const context_t *context) {
    setting_value_t parameter[MAX_PARAMETERS];
    model_request_t request = {parameter, mps, 0};
    if (!options_assign(assigned, &(parameters_t){export_settings, parameter}, 1, "export", context->fault))
        return false;
    if (!find_quota(problem, sink->path, &request.quota, context)) return false;
    return export_model(sink, problem, &request, context);
}

static void tell_what_is_lost(const problem_t *problem, export_format_t format, const char *path,
                              const context_t *context) {
    bool select = problem->objective == OBJECTIVE_SELECT;
    if (format == EXPORT_DAT && problem->weight) notify(context, "%s: this format holds no weights", path);
    if (format <= EXPORT_METIS && select && problem->required)
        notify(context, "%s: this format holds no requirements; .lp and .mps do", path);
    if (select && problem->rank) notify(context, "%s: this format holds no priorities", path);
}

static bool write_in_order(sink_t *sink, export_format_t format, const problem_t *problem,
                           const options_t *assigned, const context_t *context) {
    if (format == EXPORT_DAT) return dat_write(sink, problem, context->fault);
    if (format != EXPORT_METIS) return write_model(sink, problem, format == EXPORT_MPS, assigned, context);
    metis_write(sink, problem);
    return true;
}

bool export_problem(sink_t *sink, export_format_t format, instance_t *instance, const options_t *options,
                    const options_t *assigned, const context_t *context) {
    const uint32_t *number = instance->scene.order.number;
    problem_t problem, in_order = {0};
    bool ok = instance_state_problem(instance, options, LINKS_ALL, &problem, context);
    if (ok) tell_what_is_lost(&problem, format, sink->path, context);
    if (ok && number) ok = problem_renumber(&in_order, &problem, number, context->fault);
    if (ok) ok = write_in_order(sink, format, number ? &in_order : &problem, assigned, context);
    problem_free(&in_order);
    problem_free(&problem);
    return ok;
}
