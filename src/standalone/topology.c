/* What the core uses of parallel/topology.h, without a host: OpenMP says how many threads run, and the
 * system says where. */
#include "parallel/topology.h"

#include "base/threads.h"

void topology_free(topology_t *topology) {
    (void)topology;
}

int topology_threads(topology_t *topology) {
    (void)topology;
    return threads_by_default();
}

void topology_pin(topology_t *topology, int threads, pin_t pin) {
    (void)topology;
    (void)threads;
    (void)pin;
}

void topology_unpin(topology_t *topology) {
    (void)topology;
}
