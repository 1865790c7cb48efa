/* Splits the ranks into two teams, which solve one file under different objectives.
 *
 *     mpicc teams.c $(pkg-config --cflags --libs placard-mpi) -o teams && mpirun -np 4 ./teams roads.dat */
#include <placard_mpi.h>
#include <stdio.h>

int main(int count, char **words) {
    int provided = 0, rank = 0;
    MPI_Comm team;
    MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &team);

    const char *objective = rank % 2 ? "select" : "free";
    placard *handle = placard_new();
    placard_status status = placard_mpi_attach(handle, team);
    if (status == PLACARD_OK) status = placard_set(handle, "objective", objective);
    if (status == PLACARD_OK) status = placard_read(handle, count > 1 ? words[1] : NULL);
    if (status == PLACARD_OK) status = placard_solve(handle);
    if (rank < 2 && status == PLACARD_OK)
        printf("%s: %.0f free on %.0f ranks\n", objective, placard_number(handle, "free"),
               placard_number(handle, "ranks"));
    if (rank < 2 && status != PLACARD_OK) fprintf(stderr, "%s\n", placard_error(handle));

    placard_free(handle);
    MPI_Comm_free(&team);
    MPI_Finalize();
    return status != PLACARD_OK;
}
