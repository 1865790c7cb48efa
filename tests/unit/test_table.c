/* Tables, and reading them from CSV. */
#include <stdlib.h>
#include <string.h>

#include "base/rng.h"
#include "io/csv.h"
#include "io/csv_pieces.h"
#include "io/table_number.h"
#include "kernels/kernels.h"
#include "support.h"

static bool has_columns(const table_t *header, const void *context) {
    (void)context;
    return header->columns > 1;
}

static bool is_never(const table_t *header, const void *context) {
    (void)header;
    (void)context;
    return false;
}

static source_t source_of(const char *text) {
    source_t source = {.path = "table.csv", .size = strlen(text)};
    source.text = calloc(source.size + SCAN_PADDING, 1);
    assert_non_null(source.text);
    memcpy(source.text, text, source.size);
    return source;
}

/* As a part of a file, in which so many lines lie between the header and the rows. */
static table_t read_text(const char *text, size_t skipped_lines, int threads) {
    source_t source = source_of(text);
    source.skipped_lines = skipped_lines;
    csv_options_t options = {.is_header = has_columns, .is_data = is_never, .threads = threads};
    table_t table;
    assert_true(csv_read(&table, &source, &options, &(fault_t){0}));
    return table;
}

TEST(rows_keep_lines_of_any_size_when_they_are_moved) {
    const char *const texts[] = {"x,y\n1,2\n3,4\n5,6\n7,8\n", "x,y\n1, 2\n\"3\",4\n5,6\n7,8",
                                 "x,y\n1\n3\n5\n7,8"};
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

/* Three columns, and now and then something that only the full parser can read. */
static void draw_table(char *text, rng_t *rng, uint32_t rows, bool is_orderly) {
    static const char *const cells[] = {
        "1",  "Bern", "",       " a b ",  "\t7", "\"\"",    "\"a,b\"", "\" \"\"a\"\" \"",
        "NA", "5\"",  " \"q\"", "\"NA\"", "\"",  "\"a\" b", "\"a\" ",  ","};
    static const char *const ends[] = {"\n", "\r\n", "\n\n", "\n , \r\n", "\r"};
    uint32_t cell_kinds = is_orderly ? 12 : 1 + rng_below(rng, 16),
             end_kinds = is_orderly ? 4 : 1 + rng_below(rng, 5);
    text = stpcpy(text, rng_below(rng, 2) ? "a,b,c\n" : "\"a\",b,\"c\"\r\n");
    for (uint32_t row = 0; row < rows; row++) {
        for (int column = 0; column < 3; column++)
            text = stpcpy(stpcpy(text, column ? "," : ""), cells[rng_below(rng, cell_kinds)]);
        if (row + 1 < rows || rng_below(rng, 4)) text = stpcpy(text, ends[rng_below(rng, end_kinds)]);
    }
}

static void assert_same_rows(const table_t *table, const table_t *expected) {
    assert_int_equal(table->rows, expected->rows);
    for (uint32_t row = 0; row < table->rows; row++) {
        assert_int_equal(table_line(table, row), table_line(expected, row));
        for (uint32_t column = 0; column < table->columns; column++)
            assert_string_equal(table_cell(table, row, column), table_cell(expected, row, column));
    }
}

/* Returns whether the text could be read in place. */
static bool compare_with_parser(const char *text, int threads) {
    source_t source = source_of(text);
    table_t table = {.path = source.path}, expected = table;
    dialect_t dialect = {.delimiter = ','};
    fault_t fault = {0};
    bool is_parsed = csv_parse_table(&expected, &(place_t){&source, 0, 1}, &dialect, NULL, &fault),
         taken = false;
    place_t rows = {&source, 0, 1};
    assert_true(csv_parse_header(&table, &rows, &dialect, &fault));
    csv_body_t body = {.table = &table, .threads = threads};
    assert_true(csv_take_in_place(&body, &source, rows.at, rows.line, &taken));
    if (taken) {
        assert_true(is_parsed && !dialect.stray_line);
        assert_same_rows(&table, &expected);
    } else {
        assert_string_equal(source.text, text);
    }
    table_free(&table);
    table_free(&expected);
    source_free(&source);
    return taken;
}

TEST(rows_that_are_read_in_place_are_those_of_the_full_parser) {
    enum { ROUNDS = 20000, MANY_ROWS = 60000 };
    char *text = malloc((size_t)50 * MANY_ROWS);
    assert_non_null(text);
    rng_t rng = {1};
    uint32_t taken = 0;
    for (int round = 0; round < ROUNDS; round++) {
        draw_table(text, &rng, rng_below(&rng, 5), false);
        taken += compare_with_parser(text, 1);
    }
    assert_in_range(taken, ROUNDS / 4, ROUNDS - ROUNDS / 10);
    draw_table(text, &rng, MANY_ROWS, true);
    assert_true(compare_with_parser(text, 3));
    free(text);
}

TEST(plain_numbers_are_those_of_strtod) {
    rng_t rng = {2};
    for (int round = 0; round < 20000; round++) {
        char text[64] = "x;y\n1;", *number = text + strlen(text), *at = number;
        if (rng_below(&rng, 2)) *at++ = '-';
        uint32_t whole = 1 + rng_below(&rng, 12), decimals = rng_below(&rng, 12);
        for (uint32_t i = 0; i < whole + decimals; i++) {
            if (i == whole) *at++ = '.';
            *at++ = (char)('0' + rng_below(&rng, 10));
        }
        double expected = strtod(number, NULL), value = 0;
        bool has_comma = decimals && whole + decimals <= 15 && rng_below(&rng, 2);
        if (has_comma) *strchr(number, '.') = ',';
        bool is_damaged = rng_below(&rng, 4) == 0;
        if (is_damaged) number[rng_below(&rng, (uint32_t)(at - number))] = "/:a"[rng_below(&rng, 3)];
        table_t table = read_text(text, 0, 1);
        number_column_t numbers = number_column(&table, 1);
        bool may_be_thousands = decimals == 3 && whole <= 3;
        assert_int_equal(number_column_read_plain(&numbers, 0, &value), !is_damaged && !may_be_thousands);
        if (!is_damaged && !may_be_thousands) assert_memory_equal(&value, &expected, sizeof value);
        table_free(&table);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_keep_lines_of_any_size_when_they_are_moved),
        cmocka_unit_test(rows_without_cells_keep_their_lines),
        cmocka_unit_test(rows_that_are_read_in_place_are_those_of_the_full_parser),
        cmocka_unit_test(plain_numbers_are_those_of_strtod),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
