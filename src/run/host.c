#include "run/host.h"

void host_broadcast(host_t *host, void *bytes, size_t size) {
    if (host->cluster) host->cluster->broadcast(host->cluster, bytes, size);
}

bool host_context(host_t *host, context_t *context) {
    const setting_value_t *threads = host_option(host, OPTION_THREADS),
                          *kernels = host_option(host, OPTION_KERNELS);
    *context =
        (context_t){.kernels = kernels_find(kernels->given ? kernels->text : "auto"),
                    .threads = threads->given ? (int)threads->whole : topology_threads(&host->topology),
                    .fault = &host->fault,
                    .on_notice = host->on_notice,
                    .notice_user = host->notice_user};
    return context->kernels || FAIL(&host->fault, PLACARD_UNAVAILABLE,
                                    "--kernels is %s, which this processor cannot run", kernels->text);
}

void host_pin(host_t *host, int threads) {
    topology_pin(&host->topology, threads, (pin_t)host_option(host, OPTION_BIND)->whole);
}
