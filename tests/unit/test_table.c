/* Tables, and reading them from CSV. */
#include <stdlib.h>
#include <string.h>

#include "io/csv.h"
#include "kernels/kernels.h"
#include "support.h"

static bool is_always(const table_t *header, const void *context) {
    (void)header;
    (void)context;
    return true;
}

static bool is_never(const table_t *header, const void *context) {
    return !is_always(header, context);
}

/* As a part of a file, in which so many lines lie between the header and the rows. */
static table_t read_text(const char *text, size_t skipped_lines, int threads) {
    source_t source = {.path = "table.csv", .size = strlen(text), .skipped_lines = skipped_lines};
    source.text = calloc(source.size + SCAN_PADDING, 1);
    assert_non_null(source.text);
    memcpy(source.text, text, source.size);
    csv_options_t options = {.is_header = is_always, .is_data = is_never, .threads = threads};
    table_t table;
    assert_true(csv_read(&table, &source, &options, &(fault_t){0}));
    return table;
}

TEST(rows_keep_lines_of_any_size_when_they_are_moved) {
    const char *const texts[] = {"x,y\n1,2\n3,4\n5,6\n7,8\n", "x,y\n1, 2\n\"3\",4\n5,6\n7,8"};
    const size_t first_lines[] = {2, (1 << 24) - 2, 1 << 24, ((size_t)1 << 32) - 1, ((size_t)5 << 40) + 9};
    for (size_t t = 0; t < sizeof texts / sizeof *texts; t++) {
        for (size_t i = 0; i < sizeof first_lines / sizeof *first_lines; i++) {
            table_t table = read_text(texts[t], first_lines[i] - 2, 1);
            assert_int_equal(table.rows, 4);
            for (uint32_t row = 0; row < 4; row++)
                assert_int_equal(table_line(&table, row), first_lines[i] + row);
            table.row[0] = table.row[3];
            assert_int_equal(table_line(&table, 0), first_lines[i] + 3);
            assert_string_equal(table_cell(&table, 0, 1), "8");
            table_free(&table);
        }
    }
}

TEST(rows_without_cells_keep_their_lines) {
    table_t table = {.path = "layer"};
    for (size_t line = (1 << 24) - 2; table.rows < 4; line++)
        assert_true(table_add_row(&table, line, &(fault_t){0}));
    for (uint32_t row = 0; row < 4; row++) assert_int_equal(table_line(&table, row), (1 << 24) - 2 + row);
    table_free(&table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_keep_lines_of_any_size_when_they_are_moved),
        cmocka_unit_test(rows_without_cells_keep_their_lines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
