/* run/host.h without a host. A run that names a file ends in host_read_stored, and only reading a file
 * leaves a map in parts, so no run comes to the other refusals. */
#include "run/host.h"
#include "standalone/refusal.h"

static bool refuse_checkpoint(fault_t *fault) {
    return refuse_without_host(fault, "--checkpoint", ADVICE_FULL_BUILD);
}

static bool refuse_parts(fault_t *fault) {
    return refuse_without_host(fault, "a map in parts", ADVICE_FULL_BUILD);
}

bool host_read_stored(run_t *run) {
    fault_t *fault = &run->runtime->fault;
    if (run_has_checkpoint(run)) return refuse_checkpoint(fault);
    return refuse_without_host(fault, "--start", "give the earlier boxes to placard_load_start");
}

bool host_resume_job(run_t *run) {
    return refuse_checkpoint(&run->runtime->fault);
}

void host_write_checkpoint(run_t *run, runner_t *runner) {
    (void)runner;
    refuse_checkpoint(&run->checkpoint_fault);
}

bool host_resume_tiled(run_t *run, bool *needs_graph) {
    *needs_graph = false;
    return host_read_stored(run);
}

void host_write_tiled_checkpoint(run_t *run) {
    host_write_checkpoint(run, NULL);
}

bool host_join_parts(runtime_t *runtime, instance_t *instance, result_t *result, const char *need) {
    (void)result;
    (void)need;
    return !instance->in_parts || refuse_parts(&runtime->fault);
}

const setting_t *host_parameters(const char *name) {
    (void)name;
    return NULL;
}
