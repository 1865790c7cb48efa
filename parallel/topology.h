/* How many threads to run, and where. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum { PIN_AUTO, PIN_CORES, PIN_NONE } pin_t;

typedef struct {
    int packages, numa_nodes, cores, processors; /* of the machine */
} machine_t;

/* Starts as {0}, and loads hwloc's view of the machine only when a question needs it. */
typedef struct {
    struct hwloc_topology *hwloc;
    struct hwloc_bitmap_s *allowed; /* the processors that this process may use */
    bool tried;
    int sharers, share; /* this process takes part `share` of `sharers`; 0 sharers if it is alone */
    size_t quota;       /* the processors' worth of time that the cgroups grant; 0 until it is read */
    int pinned;         /* threads that are bound now */
} topology_t;

void topology_free(topology_t *topology);

/* OMP_NUM_THREADS if it is set; else one for each physical core in this process's share of what it may use,
 * and no more than SLURM_CPUS_PER_TASK. */
int topology_threads(topology_t *topology);

/* Binds the threads of later parallel regions until topology_unpin, unless OMP_PROC_BIND or OMP_PLACES is
 * set.
 *
 * PIN_AUTO keeps each thread on one NUMA node, near the memory that it first touched, and lets the kernel
 * choose among that node's cores. Threads that fit on one node are left alone. So two runs never crowd onto
 * the same cores. */
void topology_pin(topology_t *topology, int threads, pin_t pin);
void topology_unpin(topology_t *topology);

machine_t topology_machine(topology_t *topology);

/* Equal for processes that may use the same processors. */
int topology_binding_key(topology_t *topology);
