#include "run/runtime.h"

#include "base/threads.h"

void runtime_broadcast(runtime_t *runtime, void *bytes, size_t size) {
    if (runtime->cluster) runtime->cluster->broadcast(runtime->cluster, bytes, size);
}

bool runtime_context(runtime_t *runtime, context_t *context) {
    const setting_value_t *threads = runtime_option(runtime, OPTION_THREADS),
                          *kernels = runtime_option(runtime, OPTION_KERNELS);
    int wanted = threads->given ? (int)threads->whole : topology_threads(&runtime->topology);
    *context = (context_t){.kernels = kernels_find(kernels->given ? kernels->text : "auto"),
                           .threads = threads_granted(wanted),
                           .fault = &runtime->fault,
                           .on_notice = runtime->on_notice,
                           .notice_user = runtime->notice_user};
    return context->kernels || FAIL(&runtime->fault, PLACARD_UNAVAILABLE,
                                    "--kernels is %s, which this processor cannot run", kernels->text);
}

void runtime_pin(runtime_t *runtime, int threads) {
    topology_pin(&runtime->topology, threads, (pin_t)runtime_option(runtime, OPTION_BIND)->whole);
}
