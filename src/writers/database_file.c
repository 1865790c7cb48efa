#include "writers/database_file.h"

#include <limits.h>
#include <sys/stat.h>

bool database_file_exists(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
}

bool database_file_check_no_journal(const char *path, fault_t *fault) {
    static const char *const endings[] = {"-wal", "-journal"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        char journal[PATH_MAX + 16];
        snprintf(journal, sizeof journal, "%s%s", path, endings[i]);
        if (database_file_exists(journal))
            return FAIL(fault, PLACARD_IO_ERROR,
                        "%s: an earlier file of this name left %s; close the program that has it open, or "
                        "remove it",
                        path, journal);
    }
    return true;
}
