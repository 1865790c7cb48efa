#include "api/handle.h"
#include "parallel/mpi/ranks.h"
#include "placard_mpi.h"

static bool attach(placard *handle, MPI_Comm comm) {
    int started = 0, provided = 0;
    if (handle->cluster || comm == MPI_COMM_NULL)
        return FAIL(&handle->fault, PLACARD_BAD_USAGE,
                    "a handle is attached once, to a communicator that is not MPI_COMM_NULL");
    MPI_Initialized(&started);
    if (!started) {
        double before = clock_now();
        if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS)
            return FAIL(&handle->fault, PLACARD_UNAVAILABLE, "MPI did not start");
        handle->startup = clock_now() - before;
    }
    handle->cluster = ranks_open(comm, &handle->topology);
    return handle->cluster != NULL;
}

placard_status placard_mpi_attach(placard *handle, MPI_Comm comm) {
    return handle_end(handle, handle && handle_begin(handle) && attach(handle, comm));
}
