#include <stdlib.h>

#include "cli/cli.h"
#include "placard_mpi.h"

/* The first rank whose command line will not run, or `ranks`. It alone then speaks, and none is left waiting
 * for it. */
static int first_to_refuse(int count, char **words, int rank, int ranks) {
    placard *scratch = placard_new();
    arguments_t arguments = {0};
    bool runs = scratch && arguments_parse(&arguments, scratch, count, words) == EXIT_DONE &&
                !arguments.help && !arguments.version;
    int first = runs ? ranks : rank;
    free(arguments.outputs);
    placard_free(scratch);
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    return first;
}

int main(int count, char **words) {
    process_tune();
    placard *handle = placard_new();
    process_route_signals(handle); /* a scheduler's USR1 may come while MPI is still starting */
    if (placard_mpi_attach(handle, MPI_COMM_WORLD) != PLACARD_OK) {
        fprintf(stderr, "placard: %s\n", placard_error(handle));
        return EXIT_BAD_INPUT;
    }
    int rank = 0, ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    int first = first_to_refuse(count, words, rank, ranks), speaker = first == ranks ? 0 : first;
    int status = first == ranks || rank == first ? cli_run(handle, count, words, rank == speaker) : EXIT_DONE;
    process_route_signals(NULL);
    placard_free(handle);
    /* The launcher ends the job at the first rank that fails, so none may leave before the files are written.
     */
    MPI_Allreduce(MPI_IN_PLACE, &status, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    MPI_Finalize();
    return status;
}
