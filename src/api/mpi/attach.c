#include "api/handle.h"
#include "parallel/mpi/ranks.h"
#include "placard_mpi.h"

static bool attach(runtime_t *runtime, MPI_Comm comm) {
    int started = 0, provided = 0;
    if (runtime->cluster || comm == MPI_COMM_NULL)
        return FAIL(&runtime->fault, PLACARD_BAD_USAGE,
                    "a handle is attached once, to a communicator that is not MPI_COMM_NULL");
    MPI_Initialized(&started);
    if (!started) {
        double before = clock_now();
        if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS)
            return FAIL(&runtime->fault, PLACARD_UNAVAILABLE, "MPI did not start");
        runtime->startup = clock_now() - before;
    }
    runtime->cluster = ranks_open(comm, &runtime->topology);
    runtime->options.has_other_ranks = cluster_ranks(runtime->cluster) > 1;
    return runtime->cluster != NULL;
}

placard_status placard_mpi_attach(placard *handle, MPI_Comm comm) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    return handle_end(handle, attach(&handle->runtime, comm));
}
