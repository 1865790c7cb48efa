#include "api/handle.h"
#include "parallel/mpi/ranks.h"
#include "placard_mpi.h"

static bool attach(host_t *host, MPI_Comm comm) {
    int started = 0, provided = 0;
    if (host->cluster || comm == MPI_COMM_NULL)
        return FAIL(&host->fault, PLACARD_BAD_USAGE,
                    "a handle is attached once, to a communicator that is not MPI_COMM_NULL");
    MPI_Initialized(&started);
    if (!started) {
        double before = clock_now();
        if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS)
            return FAIL(&host->fault, PLACARD_UNAVAILABLE, "MPI did not start");
        host->startup = clock_now() - before;
    }
    host->cluster = ranks_open(comm, &host->topology);
    return host->cluster != NULL;
}

placard_status placard_mpi_attach(placard *handle, MPI_Comm comm) {
    if (!handle_begin(handle)) return PLACARD_BAD_USAGE;
    return handle_end(handle, attach(&handle->host, comm));
}
