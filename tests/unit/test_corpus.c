/* Replays the fuzzers' corpus. A file whose name starts with "good" must be accepted, and one that starts
 * with "bad" refused. */
#include <glob.h>
#include <stdio.h>

#include "tests/fuzz/targets.h"
#include "tests/unit/support.h"

TEST(each_corpus_file_is_accepted_or_refused_as_named) {
    glob_t files;
    assert_int_equal(glob(CORPUS "/*/*", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *below = files.gl_pathv[i] + strlen(CORPUS "/"), *name = strchr(below, '/') + 1;
        char parser[32];
        uint8_t bytes[1 << 14];
        snprintf(parser, sizeof parser, "%.*s", (int)(name - 1 - below), below);
        FILE *file = fopen(files.gl_pathv[i], "rb");
        assert_non_null(file);
        size_t size = fread(bytes, 1, sizeof bytes, file);
        fclose(file);
        if ((fuzz_parser(parser, bytes, size) == PLACARD_OK) != (strncmp(name, "good", 4) == 0))
            fail_msg("%s", below);
    }
    globfree(&files);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_corpus_file_is_accepted_or_refused_as_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
