/* A split solve that prints the simulator's times, since the library's clock is the host's.
 * usage: smpirun ... placard-counted.so INPUT.csv OUTPUT.csv [OPTION VALUE]... */
#include <stdio.h>

#include "api/handle.h"
#include "meter.h"
#include "placard_mpi.h"

void smpi_execute(double duration); /* SimGrid's own, which the headers of other MPIs lack */

enum { MOST_RANKS = 1 << 16 };

static double computed[MOST_RANKS]; /* seconds of each rank in this step; the ranks share all globals */

static int own_rank(void) {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

void turn_end(void) {
    double seconds = meter_seconds();
    computed[own_rank()] += seconds;
    smpi_execute(seconds);
}

int turn_begin(int outcome) {
    meter_start();
    return outcome;
}

typedef struct {
    double seconds;         /* until the last rank is done */
    double computing, most; /* seconds of all ranks together, and of the busiest */
} step_t;

static double begin_step(void) {
    MPI_Barrier(MPI_COMM_WORLD);
    double started = MPI_Wtime();
    computed[own_rank()] = 0;
    meter_start();
    return started;
}

static step_t end_step(double started) {
    turn_end();
    MPI_Barrier(MPI_COMM_WORLD);
    step_t step = {.seconds = MPI_Wtime() - started};
    MPI_Allreduce(computed + own_rank(), &step.computing, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    MPI_Allreduce(computed + own_rank(), &step.most, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return step;
}

static void print_step(const char *name, step_t step) {
    printf("\"%s\": {\"seconds\": %g, \"computing\": %g, \"most\": %g}, ", name, step.seconds, step.computing,
           step.most);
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

/* `options` has names and values by turns, and then NULL. */
static bool solve(placard *handle, const char *input, const char *output, char **options) {
    if (placard_mpi_attach(handle, MPI_COMM_WORLD) || handle->runtime.cluster->ranks > MOST_RANKS)
        return false;
    handle->runtime.cluster->before = sum_before;
    if (placard_set(handle, "split", "true") || placard_set(handle, "threads", "1")) return false;
    for (; *options; options += 2)
        if (placard_set(handle, options[0], options[1])) return false;

    double started = begin_step();
    if (placard_read(handle, input)) return false;
    step_t read = end_step(started);
    started = begin_step();
    if (placard_solve(handle)) return false;
    step_t solved = end_step(started);
    started = begin_step();
    if (placard_write(handle, output)) return false;
    step_t written = end_step(started);

    if (!handle_is_root(handle)) return true;
    printf("{");
    print_step("read", read);
    print_step("solve", solved);
    print_step("write", written);
    printf("\"report\": %s}\n", placard_report(handle));
    return true;
}

__attribute__((visibility("default"))) int main(int count, char **words) {
    MPI_Init(&count, &words);
    placard *handle = placard_new();
    bool ok = count >= 3 && count % 2 == 1 && solve(handle, words[1], words[2], words + 3);
    if (!ok) fprintf(stderr, "placard: %s\n", placard_error(handle));
    placard_free(handle);
    MPI_Finalize();
    return !ok;
}
