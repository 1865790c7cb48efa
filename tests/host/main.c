/* Uses the library as hosts do, and prints a word for each way that works. */
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "placard.h"

static bool run(placard_status (*command)(placard *), const char *points) {
    placard *handle = placard_new();
    bool ok = !placard_set(handle, "points", points) && !placard_set(handle, "threads", "2") &&
              !placard_set(handle, "effort", "fast");
    if (ok) ok = !placard_generate(handle) && !command(handle);
    if (ok && command == placard_prove) ok = placard_number(handle, "optimal") == 1;
    placard_free(handle);
    return ok;
}

static bool solves_after_fork(void) {
    if (!run(placard_solve, "5000")) return false;
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(!run(placard_solve, "5000"));
    }
    int status = 1;
    return waitpid(child, &status, 0) == child && status == 0 && run(placard_solve, "5000");
}

static bool proves_within_region(void) {
    bool ok = true;
#pragma omp parallel num_threads(2) reduction(&& : ok)
    ok = run(placard_prove, "900");
    return ok;
}

static void *prove(void *ok) {
    *(bool *)ok = run(placard_prove, "900");
    return NULL;
}

static bool proves_on_thread(void) {
    bool ok = false;
    pthread_t thread;
    return pthread_create(&thread, NULL, prove, &ok) == 0 && pthread_join(thread, NULL) == 0 && ok;
}

int main(void) {
    if (solves_after_fork()) puts("forked");
    if (proves_within_region()) puts("nested");
    if (proves_on_thread()) puts("threaded");
    return 0;
}
