#include "cli/cli.h"

int main(int count, char **words) {
    process_tune();
    placard *handle = placard_new();
    if (!handle) {
        fputs("placard: out of memory\n", stderr);
        return EXIT_BAD_INPUT;
    }
    int status = cli_run(handle, count, words, true);
    placard_free(handle);
    return status;
}
