#include "parallel/topology.h"

#include <hwloc.h>
#include <omp.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "system/limits.h"

/* An OpenMP runtime that binds has already narrowed this thread to its first place. */
static bool find_allowed(topology_t *topology) {
    if (omp_get_num_places() == 0)
        return hwloc_get_cpubind(topology->hwloc, topology->allowed, HWLOC_CPUBIND_THREAD) == 0;
    for (int place = 0; place < omp_get_num_places(); place++) {
        int ids[1024], count = omp_get_place_num_procs(place);
        if (count > (int)(sizeof ids / sizeof *ids)) return false;
        omp_get_place_proc_ids(place, ids);
        for (int i = 0; i < count; i++) hwloc_bitmap_set(topology->allowed, (unsigned)ids[i]);
    }
    return true;
}

/* Only cores and NUMA nodes are of use. The rest takes most of the time: files to read for each processor,
 * and the x86 back end, which hops from core to core. */
static void skip_details(hwloc_topology_t hwloc) {
    hwloc_topology_set_cache_types_filter(hwloc, HWLOC_TYPE_FILTER_KEEP_NONE);
    hwloc_topology_set_components(hwloc, HWLOC_TOPOLOGY_COMPONENTS_FLAG_BLACKLIST, "x86");
#if HWLOC_API_VERSION >= 0x00020800
    hwloc_topology_set_flags(hwloc, HWLOC_TOPOLOGY_FLAG_NO_DISTANCES | HWLOC_TOPOLOGY_FLAG_NO_MEMATTRS |
                                        HWLOC_TOPOLOGY_FLAG_NO_CPUKINDS);
#endif
}

static bool load(topology_t *topology) {
    if (topology->tried) return topology->allowed != NULL;
    topology->tried = true;
    if (hwloc_topology_init(&topology->hwloc) != 0) return false;
    skip_details(topology->hwloc);
    if (hwloc_topology_load(topology->hwloc) == 0) topology->allowed = hwloc_bitmap_alloc();
    if (topology->allowed && !find_allowed(topology))
        hwloc_bitmap_copy(topology->allowed, hwloc_topology_get_allowed_cpuset(topology->hwloc));
    return topology->allowed != NULL;
}

void topology_free(topology_t *topology) {
    hwloc_bitmap_free(topology->allowed);
    if (topology->hwloc) hwloc_topology_destroy(topology->hwloc);
    *topology = (topology_t){0};
}

/* The allowed core after `core`, which may be NULL. */
static hwloc_obj_t next_core(const topology_t *topology, hwloc_obj_t core) {
    return hwloc_get_next_obj_covering_cpuset_by_depth(
        topology->hwloc, topology->allowed, hwloc_get_type_or_below_depth(topology->hwloc, HWLOC_OBJ_CORE),
        core);
}

typedef struct {
    int first, count;
} span_t;

static span_t own_cores(const topology_t *topology) {
    int cores = 0, sharers = topology->sharers ? topology->sharers : 1;
    for (hwloc_obj_t core = next_core(topology, NULL); core; core = next_core(topology, core)) cores++;
    span_t span = {cores * topology->share / sharers, 0};
    span.count = cores * (topology->share + 1) / sharers - span.first;
    if (span.count < 1) span.count = 1;
    return span;
}

/* Whether the thread's affinity mask counts cores, so that hwloc need not be loaded for that. */
static bool processors_are_cores(void) {
    if (omp_get_num_places() > 0) return false;
    if (getenv("HWLOC_SYNTHETIC") || getenv("HWLOC_XMLFILE") || getenv("HWLOC_FSROOT")) return false;
    return system_number("/sys/devices/system/cpu/smt/active", "", 1, 1) == 0;
}

static int count_cores(topology_t *topology) {
    cpu_set_t allowed;
    if (!topology->tried && processors_are_cores() && sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
    return load(topology) ? own_cores(topology).count : omp_get_num_procs();
}

int topology_threads(topology_t *topology) {
    const char *asked = getenv("OMP_NUM_THREADS"), *granted = getenv("SLURM_CPUS_PER_TASK");
    if (asked && *asked) return omp_get_max_threads();
    int cores = count_cores(topology);
    if (!topology->quota) topology->quota = system_group_processors("");
    size_t quota = topology->quota / (size_t)(topology->sharers ? topology->sharers : 1);
    if (quota < (size_t)cores) cores = quota ? (int)quota : 1;
    long limit = granted ? strtol(granted, NULL, 10) : 0;
    return limit > 0 && limit < cores ? (int)limit : cores;
}

/* Threads are spread evenly over the process's cores. */
static hwloc_obj_t core_for(const topology_t *topology, span_t cores, int thread, int threads) {
    hwloc_obj_t core = next_core(topology, NULL);
    for (int skip = cores.first + thread * cores.count / threads; core && skip > 0; skip--)
        core = next_core(topology, core);
    return core;
}

static hwloc_obj_t numa_home(hwloc_obj_t core) {
    while (core->parent && !core->memory_arity) core = core->parent;
    return core;
}

/* Linux often starts a new thread on its parent's processor, and moves it only some ticks later, while the
 * two spin at barriers for each other. So push such a thread off, and then leave it free again. */
static void spread_threads(int threads) {
    int home = sched_getcpu();
#pragma omp parallel num_threads(threads)
    {
        cpu_set_t allowed, elsewhere;
        if (omp_get_thread_num() > 0 && home >= 0 && sched_getcpu() == home &&
            sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
            elsewhere = allowed;
            CPU_CLR((size_t)home, &elsewhere);
            if (sched_setaffinity(0, sizeof elsewhere, &elsewhere) == 0)
                sched_setaffinity(0, sizeof allowed, &allowed);
        }
    }
}

void topology_pin(topology_t *topology, int threads, pin_t pin) {
    if (pin == PIN_NONE || getenv("OMP_PROC_BIND") || getenv("OMP_PLACES")) return;
    if (threads > 1) spread_threads(threads);
    /* Loading the topology costs as much as a small solve, so first look whether there is a second node at
     * all. */
    if (pin == PIN_AUTO &&
        (threads == 1 || (!topology->tried && access("/sys/devices/system/node/node1", F_OK) != 0)))
        return;
    if (!load(topology)) return;
    span_t cores = own_cores(topology);
    hwloc_obj_t first = core_for(topology, cores, 0, 1);
    if (!first) return;
    int near =
        (int)hwloc_get_nbobjs_inside_cpuset_by_depth(topology->hwloc, numa_home(first)->cpuset, first->depth);
    if (pin == PIN_AUTO && (!numa_home(first)->parent || (!topology->sharers && threads <= near))) return;
    topology->pinned = threads;
#pragma omp parallel num_threads(threads)
    {
        hwloc_obj_t core = core_for(topology, cores, omp_get_thread_num(), threads);
        hwloc_bitmap_t set = hwloc_bitmap_alloc();
        if (core && set &&
            hwloc_bitmap_and(set, (pin == PIN_CORES ? core : numa_home(core))->cpuset, topology->allowed) ==
                0)
            hwloc_set_cpubind(topology->hwloc, set, HWLOC_CPUBIND_THREAD);
        hwloc_bitmap_free(set);
    }
}

void topology_unpin(topology_t *topology) {
    if (!topology->pinned) return;
#pragma omp parallel num_threads(topology->pinned)
    hwloc_set_cpubind(topology->hwloc, topology->allowed, HWLOC_CPUBIND_THREAD);
    topology->pinned = 0;
}

machine_t topology_machine(topology_t *topology) {
    if (!load(topology)) return (machine_t){0};
    return (machine_t){hwloc_get_nbobjs_by_type(topology->hwloc, HWLOC_OBJ_PACKAGE),
                       hwloc_get_nbobjs_by_type(topology->hwloc, HWLOC_OBJ_NUMANODE),
                       hwloc_get_nbobjs_by_type(topology->hwloc, HWLOC_OBJ_CORE),
                       hwloc_get_nbobjs_by_type(topology->hwloc, HWLOC_OBJ_PU)};
}

int topology_binding_key(topology_t *topology) {
    return load(topology)
               ? hwloc_bitmap_first(topology->allowed) * 8192 + hwloc_bitmap_weight(topology->allowed)
               : 0;
}
