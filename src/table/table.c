#include "table/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/real.h"
#include "base/rng.h"
#include "base/string_tools.h"
#include "model/graph.h"

void table_free(table_t *table) {
    free(table->text);
    free(table->row);
    free(table->gaps);
    free(table->decimal_marks);
    free(table->marks);
    *table = (table_t){0};
}

static bool grow(const table_t *table, void *array, size_t *room, size_t needed, size_t size,
                 fault_t *fault) {
    return needed <= *room ||
           (memory_check(needed * size, table->path, fault) && array_reserve(array, room, needed, size));
}

bool table_mark_line(table_t *table, uint32_t row, size_t line) {
    size_t high_bits = line & ~(size_t)ROW_LINE_MASK;
    if (high_bits == (table->mark_count ? table->marks[table->mark_count - 1].high_bits : 0)) return true;
    if (!array_reserve(&table->marks, &table->mark_room, table->mark_count + 1, sizeof *table->marks))
        return false;
    table->marks[table->mark_count++] = (line_mark_t){table_offset(table, row), high_bits};
    return true;
}

size_t table_line(const table_t *table, uint32_t row) {
    size_t marks = table->mark_count;
    while (marks && table->marks[marks - 1].offset > table_offset(table, row)) marks--;
    size_t low_bits = (size_t)(table->row[row].bits & ROW_LINE_MASK);
    return marks ? table->marks[marks - 1].high_bits | low_bits : low_bits;
}

bool table_add_row(table_t *table, size_t line, fault_t *fault) {
    if (table->rows == MAX_CANDIDATES)
        return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: more rows than the limit of %u", table->path, line,
                    MAX_CANDIDATES);
    if (!grow(table, &table->row, &table->row_room, (size_t)table->rows + 1, sizeof *table->row, fault))
        return false;
    if (table->is_typed) {
        if (!grow(table, &table->text, &table->text_room, table->size + table->columns + 1, 1, fault))
            return false;
        table->next_kind = table->size;
        table->size += table->columns;
    }
    /* A mark tells rows apart by their offsets, so even a row without cells takes a byte. */
    if (!table->columns && !table_add_cell(table, "", 0, fault)) return false;
    if (!table_can_hold(table->size))
        return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: more text than the limit of 1 TB", table->path, line);
    table->row[table->rows] = table_row_at(table->size, line);
    return table_mark_line(table, table->rows++, line);
}

bool table_add_cell(table_t *table, const char *text, size_t length, fault_t *fault) {
    if (!grow(table, &table->text, &table->text_room, table->size + length + 1 + sizeof(uint64_t), 1, fault))
        return false;
    if (length) memcpy(table->text + table->size, text, length);
    table->size += length;
    table->text[table->size++] = '\0';
    return true;
}

bool table_add_typed_cell(table_t *table, const char *text, size_t length, cell_kind_t kind, fault_t *fault) {
    table->text[table->next_kind++] = (char)kind;
    return table_add_cell(table, text, length, fault);
}

static char *kind_of(const table_t *table, uint32_t row, uint32_t column) {
    return table->text + table_offset(table, row) - table->columns + column;
}

cell_kind_t table_cell_kind(const table_t *table, uint32_t row, uint32_t column) {
    return (cell_kind_t)*kind_of(table, row, column);
}

const char *table_cell_number(const table_t *table, uint32_t row, uint32_t column) {
    if (!table->is_typed || column == NO_COLUMN) return NULL;
    if (!table->is_sheet && table_cell_kind(table, row, column) != CELL_LITERAL) return NULL;
    const char *cell = table_cell(table, row, table->is_sheet ? table->columns + column : column);
    return is_digit(cell[*cell == '-']) ? cell : NULL;
}

void table_make_text(table_t *table, uint32_t column) {
    for (uint32_t row = 0; row < table->rows; row++)
        if (table_cell_kind(table, row, column) == CELL_LITERAL) *kind_of(table, row, column) = CELL_TEXT;
}

static const char *shown_text(const table_t *table, uint32_t row, uint32_t column) {
    const char *shown = table_cell(table, row, 2 * table->columns + column);
    return *shown || table_cell_number(table, row, column) ? shown : table_cell(table, row, column);
}

bool table_shows_other_text(const table_t *table, uint32_t column) {
    for (uint32_t row = 0; row < table->rows; row++)
        if (strcmp(shown_text(table, row, column), table_cell(table, row, column)) != 0) return true;
    return false;
}

static bool copy_row_showing(table_t *copy, const table_t *table, uint32_t row, uint32_t column,
                             fault_t *fault) {
    const char *cell = table_cell(table, row, 0);
    bool ok = table_add_row(copy, table_line(table, row), fault);
    for (uint32_t i = 0; ok && i < 3 * table->columns; i++, cell = cell_next(cell)) {
        const char *text = i == column ? shown_text(table, row, column) : cell;
        ok = table_add_cell(copy, text, strlen(text), fault);
    }
    if (ok) memcpy(kind_of(copy, row, 0), kind_of(table, row, 0), table->columns);
    return ok;
}

bool table_show_column(table_t *table, uint32_t column, fault_t *fault) {
    table_t copy = {.path = table->path,
                    .columns = table->columns,
                    .header_line = table->header_line,
                    .decimal = table->decimal,
                    .is_typed = true,
                    .is_sheet = true};
    bool ok = true;
    const char *name = table->text;
    for (uint32_t i = 0; ok && i < table->columns; i++, name = cell_next(name))
        ok = table_add_cell(&copy, name, strlen(name), fault);
    for (uint32_t row = 0; ok && row < table->rows; row++)
        ok = copy_row_showing(&copy, table, row, column, fault);
    if (!ok) {
        table_free(&copy);
        return false;
    }
    table_make_text(&copy, column);
    table_free(table);
    *table = copy;
    return true;
}

static int compare_offsets(const void *a, const void *b) {
    size_t first = *(const size_t *)a, second = *(const size_t *)b;
    return (first > second) - (first < second);
}

bool table_cell_is_gap(const table_t *table, uint32_t row, uint32_t column) {
    if (!table->gap_count || column == NO_COLUMN) return false;
    size_t offset = (size_t)(table_cell(table, row, column) - table->text);
    return bsearch(&offset, table->gaps, table->gap_count, sizeof offset, compare_offsets) != NULL;
}

const char *table_name(const table_t *table, uint32_t column) {
    return cell_after(table->text, column);
}

const char *table_cell(const table_t *table, uint32_t row, uint32_t column) {
    return column == NO_COLUMN ? "" : cell_after(table->text + table_offset(table, row), column);
}

static const char *skip_filler(const char *at, const char *end) {
    while (at < end && (strchr(" \t\n_-#", *at) || (at[0] == '\xc2' && at[1] == '\xa0')))
        at += 1 + (*at == '\xc2');
    return at < end && (*at == '(' || *at == '[') ? end : at;
}

static char lower(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

bool column_name_matches(const char *name, const char *wanted, size_t wanted_length) {
    const char *name_end = name + strlen(name), *wanted_end = wanted + wanted_length;
    for (bool any = false;; name++, wanted++, any = true) {
        name = skip_filler(name, name_end);
        wanted = skip_filler(wanted, wanted_end);
        if (name >= name_end || wanted >= wanted_end) return any && name >= name_end && wanted >= wanted_end;
        if (lower(*name) != lower(*wanted)) return false;
    }
}

uint32_t table_find(const table_t *table, const char *names) {
    for (size_t length = 0; *names; names += length + (names[length] == '|')) {
        length = strcspn(names, "|");
        const char *name = table->text;
        for (uint32_t column = 0; column < table->columns; column++, name = cell_next(name))
            if (column_name_matches(name, names, length)) return column;
    }
    return NO_COLUMN;
}

uint32_t table_find_exactly(const table_t *table, const char *wanted) {
    const char *name = table->text;
    for (uint32_t column = 0; column < table->columns; column++, name = cell_next(name))
        if (strcmp(name, wanted) == 0) return column;
    return NO_COLUMN;
}

static bool is_letter(char c) {
    return (lower(c) >= 'a' && lower(c) <= 'z') || (c & 0x80);
}

static size_t word_length(const char *word) {
    size_t length = 1;
    while (is_letter(word[length]) &&
           !(lower(word[length]) != word[length] && lower(word[length - 1]) == word[length - 1]))
        length++;
    return length;
}

static bool is_listed(const char *word, const char *words) {
    for (size_t length = 0; *words; words += length + (words[length] == '|')) {
        length = strcspn(words, "|");
        if (length == word_length(word) && string_starts_alike(word, words, length)) return true;
    }
    return false;
}

bool column_name_has_word(const char *name, const char *words) {
    const char *first = NULL, *last = NULL;
    for (; *name && *name != '(' && *name != '['; name += is_letter(*name) ? word_length(name) : 1) {
        if (is_letter(*name)) last = name;
        if (!first) first = last;
    }
    return first && (is_listed(first, words) || is_listed(last, words));
}

uint32_t table_find_word(const table_t *table, const char *words) {
    const char *name = table->text;
    for (uint32_t column = 0; column < table->columns; column++, name = cell_next(name))
        if (column_name_has_word(name, words)) return column;
    return NO_COLUMN;
}

uint32_t table_column_by_number(const table_t *table, const char *text) {
    unsigned long number = text[strspn(text, "0123456789")] ? 0 : strtoul(text, NULL, 10);
    return number >= 1 && number <= table->columns ? (uint32_t)number - 1 : NO_COLUMN;
}

bool table_require(const table_t *table, const char *option, const char *name, uint32_t *column,
                   fault_t *fault) {
    *column = table_find_exactly(table, name);
    if (*column == NO_COLUMN) *column = table_find(table, name);
    if (*column == NO_COLUMN) *column = table_column_by_number(table, name);
    if (*column != NO_COLUMN) return true;
    char names[400] = "";
    const char *cell = table->text;
    for (uint32_t i = 0; i < table->columns; i++, cell = cell_next(cell))
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", i ? ", " : "",
                 excerpt_of(cell, strlen(cell)).text);
    return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: there is no column \"%.100s\" for %s; the columns are: %s",
                table->path, table->header_line, name, option, names);
}

bool table_refuse(const table_t *table, uint32_t row, uint32_t column, const char *cause, fault_t *fault) {
    const char *name = table_name(table, column), *cell = table_cell(table, row, column);
    return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: column \"%s\" is \"%s\", %s", table->path,
                table_line(table, row), excerpt_of(name, strlen(name)).text,
                excerpt_of(cell, strlen(cell)).text, cause);
}

uint64_t text_hash(const char *text, uint64_t seed) {
    for (; *text; text++) seed = rng_mix(seed + 0x100 + (uint8_t)*text);
    return seed;
}

bool row_index_open(row_index_t *index, uint32_t rows) {
    *index = (row_index_t){.mask = 15};
    while (index->mask < (size_t)rows + rows / 2) index->mask = 2 * index->mask + 1;
    index->hash = POOL_ARRAY(&index->pool, uint64_t, index->mask + 1);
    index->entry = POOL_ARRAY(&index->pool, uint32_t, index->mask + 1);
    return !index->pool.failed;
}

uint32_t *row_index_slot(row_index_t *index, uint64_t hash) {
    size_t slot = hash & index->mask;
    while (index->entry[slot] && index->hash[slot] != hash) slot = (slot + 1) & index->mask;
    index->hash[slot] = hash;
    return index->entry + slot;
}
