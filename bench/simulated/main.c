/* A split solve that prints the simulator's time, since the library's clock is the host's.
 * usage: smpirun ... placard-simulated.so INPUT.csv OUTPUT.sol EFFORT */
#include <stdio.h>

#include "api/handle.h"
#include "placard_mpi.h"

static double time_when_all_are_here(void) {
    MPI_Barrier(MPI_COMM_WORLD);
    return MPI_Wtime();
}

/* SimGrid's MPI_Scan sends from every rank to every later one. This is the doubling that MPI libraries use.
 */
static int64_t sum_before(cluster_t *cluster, int64_t number) {
    int64_t including = number;
    for (uint32_t step = 1; step < cluster->ranks; step *= 2) {
        int64_t earlier = 0;
        cluster->trade(cluster, &(parcel_t){cluster->rank + step, &including, sizeof including},
                       cluster->rank + step < cluster->ranks,
                       &(parcel_t){cluster->rank - step, &earlier, sizeof earlier}, cluster->rank >= step);
        including += earlier;
    }
    return including - number;
}

static bool solve(placard *handle, const char *input, const char *output, const char *effort) {
    const char *const options[][2] = {{"split", "true"}, {"effort", effort}, {"threads", "1"}};
    if (placard_mpi_attach(handle, MPI_COMM_WORLD)) return false;
    handle->runtime.cluster->before = sum_before;
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        if (placard_set(handle, options[i][0], options[i][1])) return false;
    double started = time_when_all_are_here();
    if (placard_read(handle, input)) return false;
    double read = time_when_all_are_here();
    if (placard_solve(handle)) return false;
    double solved = time_when_all_are_here();
    if (placard_write(handle, output)) return false;
    double written = time_when_all_are_here();
    if (handle_is_root(handle))
        printf("{\"read\": %g, \"solve\": %g, \"write\": %g, \"report\": %s}\n", read - started,
               solved - read, written - solved, placard_report(handle));
    return true;
}

__attribute__((visibility("default"))) int main(int count, char **words) {
    MPI_Init(&count, &words);
    placard *handle = placard_new();
    bool ok = count == 4 && solve(handle, words[1], words[2], words[3]);
    if (!ok) fprintf(stderr, "placard: %s\n", placard_error(handle));
    placard_free(handle);
    MPI_Finalize();
    return !ok;
}
