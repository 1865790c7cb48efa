#include "io/table_number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/bits.h"
#include "base/real.h"
#include "geometry/box.h"

enum { LONGEST = 128, EVIDENCE_ROWS = 100000, STORED_POINT = 4 };

/* A number with each kind of blank or apostrophe as ', other signs and digits in their plain form, and no
 * blanks around it. */
typedef struct {
    char text[LONGEST + 1];
    size_t length;
} spelling_t;

static size_t gap_length(const char *at) {
    static const char *const gaps[] = {"\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99"};
    if (!(*at & 0x80)) return *at == ' ' || *at == '\t' || *at == '\'' || *at == '\n';
    for (size_t i = 0; i < sizeof gaps / sizeof *gaps; i++)
        if (strncmp(at, gaps[i], strlen(gaps[i])) == 0) return strlen(gaps[i]);
    return 0;
}

/* The plain character for one of three bytes: a minus sign, an en dash, or the full-width form of + , - . or
 * a digit. Else NUL. */
static char plain_form(const char *at) {
    if (at[0] == '\xe2') return strncmp(at, "\u2212", 3) == 0 || strncmp(at, "\u2013", 3) == 0 ? '-' : '\0';
    if (at[0] != '\xef' || at[1] != '\xbc') return '\0';
    int code = (uint8_t)at[2] - 0x60;
    return (char)(code >= '+' && code <= '9' ? code : '\0');
}

static bool spell(const char *cell, spelling_t *spelling) {
    size_t length = 0;
    while (*cell && length < LONGEST) {
        size_t gap = gap_length(cell);
        char plain = plain_form(cell);
        if (!gap || length) spelling->text[length++] = (char)(gap ? '\'' : plain ? plain : *cell);
        cell += gap ? gap : plain ? 3 : 1;
    }
    while (length && spelling->text[length - 1] == '\'') length--;
    spelling->text[spelling->length = length] = '\0';
    return !*cell;
}

/* Marks between thousands must stand where they belong. */
static bool read_as(const spelling_t *spelling, decimal_t decimal, double *value) {
    char plain[LONGEST + 1], point = decimal == DECIMAL_COMMA ? ',' : '.';
    size_t length = 0, run = 0, groups = 0;
    const char *at = spelling->text;
    if (*at == '-' || *at == '+') plain[length++] = *at++;
    bool leading_zero = *at == '0';
    for (; (*at >= '0' && *at <= '9') || (*at != point && (*at == '\'' || *at == '.' || *at == ',')); at++) {
        if (*at >= '0' && *at <= '9') {
            plain[length++] = *at;
            run++;
            continue;
        }
        if (leading_zero || (groups++ ? run != 3 : run < 1 || run > 3)) return false;
        run = 0;
    }
    if (groups && run != 3) return false;
    for (; *at; at++) plain[length++] = (char)(*at == point ? '.' : *at == '.' ? '?' : *at);
    return real_parse(plain, length, value);
}

/* The bit for the decimal mark that a text must have, if it is a number with only one of them; else 0. */
static unsigned evidence_of(const char *cell) {
    spelling_t spelling;
    double value = 0;
    if (!spell(cell, &spelling)) return 0;
    bool point = read_as(&spelling, DECIMAL_POINT, &value), comma = read_as(&spelling, DECIMAL_COMMA, &value);
    if (point == comma) return 0;
    return point ? DECIMAL_POINT : DECIMAL_COMMA;
}

/* A bit for each decimal mark that some text in the column must have, and STORED_POINT for a stored number
 * with decimals. */
static unsigned gather_evidence(const table_t *table, uint32_t column) {
    if (table->decimal_marks) return table->decimal_marks[column];
    unsigned evidence = 0;
    for (uint32_t row = 0; row < table->rows && row < EVIDENCE_ROWS; row++) {
        const char *stored = table_cell_number(table, row, column);
        if (stored && strchr(stored, '.')) evidence |= STORED_POINT;
        if (!stored) evidence |= evidence_of(table_cell(table, row, column));
    }
    return evidence;
}

/* Adds a cell's evidence to its column's, and returns the next cell. Most are words, whole numbers, or
 * numbers with a point in a column that is known to have such, and need no closer look. */
static const char *add_evidence(const char *cell, uint8_t *evidence) {
    const char *at = cell + (*cell == '-');
    if (*at >= 'A' && *at <= 'z') return cell_next(at);
    while (is_digit(*at)) at++;
    if (*at == '.' && (*evidence & DECIMAL_POINT))
        for (at++; is_digit(*at);) at++;
    if (*at) *evidence |= (uint8_t)evidence_of(cell);
    return cell_next(at);
}

bool table_find_decimal_marks(table_t *table, lockstep_t *lockstep) {
    if (table->decimal != DECIMAL_AUTO || (!lockstep && table->rows <= EVIDENCE_ROWS)) return true;
    table->decimal_marks = calloc((size_t)table->columns + 1, 1);
    if (!table->decimal_marks) return false;
    uint64_t rows_before = lockstep_before(lockstep, table->rows);
    for (uint32_t row = 0; row < table->rows && rows_before + row < EVIDENCE_ROWS; row++) {
        const char *cell = table_cell(table, row, 0);
        for (uint32_t column = 0; column < table->columns; column++)
            cell = add_evidence(cell, table->decimal_marks + column);
    }
    lockstep_unite(lockstep, table->decimal_marks, table->columns);
    return true;
}

/* A stored number has a point whatever its author typed, so it counts only where no text shows a mark. */
static void examine(number_column_t *numbers) {
    const table_t *table = numbers->table;
    unsigned evidence = gather_evidence(table, numbers->column);
    numbers->by_other_columns = !(evidence & (DECIMAL_POINT | DECIMAL_COMMA));
    for (uint32_t other = 0; numbers->by_other_columns && other < table->columns && other < 64; other++)
        evidence |= gather_evidence(table, other);
    evidence = evidence == STORED_POINT ? DECIMAL_POINT : evidence & (DECIMAL_POINT | DECIMAL_COMMA);
    numbers->decimal =
        evidence == DECIMAL_POINT || evidence == DECIMAL_COMMA ? (decimal_t)evidence : DECIMAL_AUTO;
    numbers->examined = true;
}

number_column_t number_column(const table_t *table, uint32_t column) {
    number_column_t numbers = {.table = table,
                               .column = column,
                               .examined = table->decimal != DECIMAL_AUTO,
                               .decimal = table->decimal};
    if (table->decimal_marks && column != NO_COLUMN) examine(&numbers);
    return numbers;
}

/* What statistics programs and databases write for a value that is missing. */
static bool is_blank(const spelling_t *spelling) {
    return !spelling->length || (*spelling->text > '9' && (strcmp(spelling->text, "NA") == 0 ||
                                                           strcasecmp(spelling->text, "n/a") == 0 ||
                                                           strcasecmp(spelling->text, "null") == 0));
}

bool cell_is_missing(const char *cell) {
    static const char *const marks[] = {"NA", "N/A",    "NaN", "null", "<NA>", "\\N", "-",
                                        "--", "\u2013", ".",   "..",   "#N/A", "#NV"};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (strcasecmp(cell, marks[i]) == 0) return true;
    return *cell == '#' && cell[1] >= 'A' && cell[1] <= 'Z' &&
           strchr("!?", cell[strlen(cell) - 1]); /* #DIV/0! */
}

/* For a cell that is a different number with either mark. */
static bool settle(number_column_t *numbers, uint32_t row, const spelling_t *spelling, decimal_t *decimal,
                   fault_t *fault) {
    const table_t *table = numbers->table;
    if (!numbers->examined) examine(numbers);
    *decimal = numbers->decimal;
    bool has_point = strchr(spelling->text, '.') != NULL;
    if (has_point && *decimal == DECIMAL_AUTO && table->delimiter != ';') *decimal = DECIMAL_POINT;
    if (has_point && *decimal == DECIMAL_COMMA && numbers->by_other_columns && table->delimiter != ';' &&
        !numbers->doubtful_line)
        numbers->doubtful_line = table_line(table, row);
    return *decimal != DECIMAL_AUTO ||
           table_refuse(table, row, numbers->column,
                        "whose mark may be a decimal one or stand between thousands; say which with "
                        "--decimal point or --decimal comma",
                        fault);
}

static bool read_stored(const char *stored, double *value) {
    double number = 0;
    if (!real_parse(stored, strlen(stored), &number) || fabs(number) > MAX_COORDINATE) return false;
    *value = number;
    return true;
}

static const uint32_t powers_of_ten[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};

/* Appends a run of digits to `number`, eight at a time, and returns its length. */
static inline size_t take_digits(const char *text, uint64_t *number) {
    for (size_t length = 0;; length += 8) {
        uint64_t values = word_at(text + length) ^ repeat_byte('0');
        uint64_t others =
            (((values & repeat_byte(0x7f)) + repeat_byte(0x80 - 10)) | values) & repeat_byte(0x80);
        unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
        if (!count) return length;
        values <<= 64 - 8 * count;
        uint64_t pairs = (values * 10 + (values >> 8)) & 0x00ff00ff00ff00ffU;
        uint64_t fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffffU;
        *number = *number * powers_of_ten[count] + (uint32_t)(fours * 10000 + (fours >> 32));
        if (count < 8) return length + count;
    }
}

/* Whether the mark in a cell such as 1.234 is known to be a decimal one. */
static bool is_settled(const number_column_t *numbers, decimal_t mark) {
    if (!numbers->examined) return false;
    if (numbers->decimal != DECIMAL_AUTO) return numbers->decimal == mark;
    return mark == DECIMAL_POINT && numbers->table->delimiter != ';';
}

bool number_column_read_plain(const number_column_t *numbers, uint32_t row, double *value) {
    static const double tens[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                  1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
    const table_t *table = numbers->table;
    if (numbers->column == NO_COLUMN) return false;
    const char *stored = table->is_typed ? table_cell_number(table, row, numbers->column) : NULL;
    if (stored) return read_stored(stored, value);
    const char *cell = cell_after(table->text + table_offset(table, row), numbers->column);
    bool is_negative = *cell == '-';
    uint64_t digits = 0;
    size_t whole = take_digits(cell + is_negative, &digits), decimals = 0;
    const char *at = cell + is_negative + whole;
    if (*at) {
        if (*at != '.' && *at != ',') return false;
        decimal_t mark = *at == '.' ? DECIMAL_POINT : DECIMAL_COMMA;
        if (table->decimal != DECIMAL_AUTO && table->decimal != mark) return false;
        decimals = take_digits(at + 1, &digits);
        if (at[1 + decimals] || (!decimals && mark == DECIMAL_COMMA)) return false;
        if (decimals == 3 && whole <= 3 && !is_settled(numbers, mark)) return false;
    }
    if (!whole) return false;
    if (whole + decimals > 15) return *at != ',' && strlen(cell) <= LONGEST && read_stored(cell, value);
    double number = (double)(int64_t)digits / tens[decimals];
    *value = is_negative ? -number : number;
    return true;
}

static const char *why_no_number(const table_t *table) {
    if (table->decimal == DECIMAL_COMMA) return "which is not a number with --decimal comma";
    return table->decimal == DECIMAL_POINT ? "which is not a number with --decimal point"
                                           : "which is not a number";
}

bool number_column_read(number_column_t *numbers, uint32_t row, double *value, fault_t *fault) {
    const table_t *table = numbers->table;
    spelling_t spelling;
    if (number_column_read_plain(numbers, row, value)) return true;
    *value = NAN;
    bool fits = spell(table_cell(table, row, numbers->column), &spelling);
    if (fits && is_blank(&spelling)) return true;
    double other = NAN;
    bool marked = strpbrk(spelling.text, ".,") != NULL;
    bool point =
        fits && (!marked || table->decimal != DECIMAL_COMMA) && read_as(&spelling, DECIMAL_POINT, value);
    bool comma =
        fits && marked && table->decimal != DECIMAL_POINT && read_as(&spelling, DECIMAL_COMMA, &other);
    numbers->unusable = !point && !comma;
    if (!point && !comma) return table_refuse(table, row, numbers->column, why_no_number(table), fault);
    decimal_t decimal = point ? DECIMAL_POINT : DECIMAL_COMMA;
    if (point && comma && !settle(numbers, row, &spelling, &decimal, fault)) return false;
    if (decimal == DECIMAL_COMMA) *value = other;
    numbers->unusable = !isfinite(*value);
    return fabs(*value) <= MAX_COORDINATE ||
           table_refuse(table, row, numbers->column,
                        isfinite(*value) ? "which is past the limit of 1e30" : "which is not a finite number",
                        fault);
}
