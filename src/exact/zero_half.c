/* A cut is broken if the slacks of its rows, and the values of the columns that rounding touches, add up to
 * less than 1. So it is a light word of a binary code, which elimination finds: see parity.h. That runs on
 * small windows of the program, since the cuts that help are local. */
#include "exact/zero_half.h"

#include <stdlib.h>

#include "base/rng.h"
#include "exact/parity.h"
#include "table/table.h"

enum { FIRST_COLUMNS = 32, WINDOW_COLUMNS = FIRST_COLUMNS * ZERO_HALF_MOST_REACH };
enum { WINDOW_CUTS = 2, MOST_TERMS = 40, MOST_COEFFICIENT = 30, MOST_ENTRIES = 300 };
_Static_assert(WINDOW_COLUMNS + PARITY_WORDS <= PARITY_BITS,
               "a window's code has a bit for each column and row");
#define SMALL_VALUE 0.02F /* a column below this counts as slack of its rows */
#define MOST_SLACK 0.2F
#define MOST_WEIGHT 0.95F
#define ROW_PRICE 0.025 /* added to each slack: cuts from few rows do more, and cost less */
#define SEED_SHARE 0.3  /* of the fractional columns, that a window grows from */

typedef struct {
    const mip_t *mip;
    const mip_columns_t *columns;
    const float *x;
    uint32_t most_columns, most_rows; /* of a window */
    float row_price;
    float *slack; /* per row, with the small values of its columns */
} program_t;

typedef struct {
    uint32_t columns[WINDOW_COLUMNS], rows[PARITY_WORDS];
    uint32_t column_count, row_count;
    uint16_t *column_place; /* per column of the program: 0, or 1 + its place here */
    bool *has_row;          /* per row of the program */
    parity_code_t code;
} window_t;

/* The rows of a cut. */
typedef struct {
    uint32_t count, rows[MOST_TERMS];
} terms_t;

static bool counts(const program_t *program, uint32_t entry) {
    return program->mip->coefficient[entry] % 2 && program->x[program->mip->entry[entry]] > SMALL_VALUE;
}

static void find_slacks(const program_t *program, int threads) {
    const mip_t *mip = program->mip;
#pragma omp parallel for num_threads(threads) schedule(static, 512)
    for (uint32_t r = 0; r < mip->rows; r++) {
        float slack = mip->row[r].equal ? 0 : fmaxf(0, -mip_excess(mip, r, program->x));
        for (uint32_t e = mip_row_start(mip, r); e < mip->row[r].end; e++)
            if (mip->coefficient[e] % 2 && !counts(program, e)) slack += program->x[mip->entry[e]];
        program->slack[r] = slack;
    }
}

static void add_column(window_t *window, uint32_t column) {
    window->columns[window->column_count++] = column;
    window->column_place[column] = (uint16_t)window->column_count;
}

/* If all of its columns fit. */
static void add_row(window_t *window, const program_t *program, uint32_t row) {
    const mip_t *mip = program->mip;
    uint32_t missing = 0;
    for (uint32_t e = mip_row_start(mip, row); e < mip->row[row].end; e++)
        missing += counts(program, e) && !window->column_place[mip->entry[e]];
    if (window->column_count + missing > program->most_columns) return;
    for (uint32_t e = mip_row_start(mip, row); missing && e < mip->row[row].end; e++)
        if (counts(program, e) && !window->column_place[mip->entry[e]]) add_column(window, mip->entry[e]);
    window->rows[window->row_count++] = row;
    window->has_row[row] = true;
}

/* Breadth first. */
static void grow_window(window_t *window, const program_t *program, uint32_t seed) {
    const mip_columns_t *columns = program->columns;
    while (window->column_count) window->column_place[window->columns[--window->column_count]] = 0;
    while (window->row_count) window->has_row[window->rows[--window->row_count]] = false;
    add_column(window, seed);
    for (uint32_t i = 0; i < window->column_count; i++) {
        for (uint32_t e = columns->first[window->columns[i]]; e < columns->first[window->columns[i] + 1];
             e++) {
            uint32_t row = columns->row[e];
            if (window->row_count == program->most_rows) return;
            if (!window->has_row[row] && program->slack[row] < MOST_SLACK) add_row(window, program, row);
        }
    }
}

/* A word for each row, with a bit for each of its columns and one for its slack. */
static void state_code(window_t *window, const program_t *program) {
    const mip_t *mip = program->mip;
    float weights[PARITY_BITS];
    for (uint32_t i = 0; i < window->row_count; i++)
        weights[i] = program->slack[window->rows[i]] + program->row_price;
    for (uint32_t i = 0; i < window->column_count; i++)
        weights[window->row_count + i] = program->x[window->columns[i]];
    parity_open(&window->code, weights, window->row_count + window->column_count, window->row_count);
    for (uint32_t i = 0; i < window->row_count; i++) {
        uint32_t row = window->rows[i];
        window->code.words[i].odd = mip->row[row].limit % 2;
        parity_set(&window->code, i, i);
        for (uint32_t e = mip_row_start(mip, row); e < mip->row[row].end; e++)
            if (counts(program, e))
                parity_set(&window->code, i, window->row_count + window->column_place[mip->entry[e]] - 1);
    }
}

static void search_window(window_t *window, const program_t *program, uint32_t seed, terms_t *lists) {
    parity_word_t found[WINDOW_CUTS];
    grow_window(window, program, seed);
    state_code(window, program);
    uint32_t count = parity_find_light(&window->code, MOST_WEIGHT, found, WINDOW_CUTS);
    for (uint32_t k = 0; k < count; k++) {
        uint32_t rows[PARITY_WORDS], terms = 0;
        for (uint32_t i = 0; i < window->row_count; i++)
            if (parity_has(&window->code, found + k, i)) rows[terms++] = window->rows[i];
        lists[k].count = terms <= MOST_TERMS ? terms : 0;
        memcpy(lists[k].rows, rows, lists[k].count * sizeof *rows);
    }
}

static bool search_windows(const program_t *program, const uint32_t *seeds, uint32_t count, terms_t *lists,
                           int threads, const control_t *control) {
    bool ok = true;
#pragma omp parallel num_threads(threads) reduction(&& : ok) if (count > 8)
    {
        pool_t pool = {0};
        window_t window = {.column_place = POOL_ARRAY(&pool, uint16_t, program->mip->columns),
                           .has_row = POOL_ARRAY(&pool, bool, program->mip->rows)};
        ok = !pool.failed;
#pragma omp for schedule(dynamic, 4) nowait
        for (uint32_t i = 0; i < count; i++)
            if (ok && !control_expired(control))
                search_window(&window, program, seeds[i], lists + (size_t)i * WINDOW_CUTS);
        pool_release(&pool);
    }
    return ok;
}

typedef struct {
    int32_t *sum;      /* per column; 0 between two cuts */
    bool *is_touched;  /* likewise */
    uint32_t *touched; /* rising */
    row_index_t seen;
} mixer_t;

static int32_t half_down(int32_t number) {
    return (number - (number & 1)) / 2;
}

/* Returns how many columns it has touched. */
static uint32_t add_up(mixer_t *mixer, const mip_t *mip, const terms_t *terms, int32_t *limit) {
    uint32_t count = 0;
    for (const uint32_t *row = terms->rows; row < terms->rows + terms->count; row++) {
        *limit += mip->row[*row].limit;
        for (uint32_t e = mip_row_start(mip, *row); e < mip->row[*row].end; e++) {
            uint32_t column = mip->entry[e];
            if (!mixer->is_touched[column]) mixer->touched[count++] = column;
            mixer->is_touched[column] = true;
            mixer->sum[column] += mip->coefficient[e];
        }
    }
    points_sort(mixer->touched, count);
    return count;
}

/* Unless it is there already, or too dense. */
static void add_cut(mip_t *cuts, const mip_t *mip, const terms_t *terms, mixer_t *mixer) {
    int32_t limit = 0, largest = 0;
    uint32_t count = add_up(mixer, mip, terms, &limit), entries = 0;
    uint64_t hash = (uint64_t)half_down(limit);
    for (const uint32_t *column = mixer->touched; column < mixer->touched + count; column++) {
        int32_t half = half_down(mixer->sum[*column]);
        if (!half) continue;
        entries++;
        hash += rng_mix((uint64_t)*column << 8 | (uint8_t)half);
        if (abs(half) > largest) largest = abs(half);
    }
    uint32_t *seen = row_index_slot(&mixer->seen, hash);
    bool wanted = !*seen && entries && entries <= MOST_ENTRIES && largest <= MOST_COEFFICIENT;
    *seen = 1;
    for (const uint32_t *column = mixer->touched; column < mixer->touched + count; column++) {
        if (wanted && half_down(mixer->sum[*column]))
            mip_add_entry(cuts, *column, half_down(mixer->sum[*column]));
        mixer->sum[*column] = 0;
        mixer->is_touched[*column] = false;
    }
    if (wanted) mip_end_row(cuts, half_down(limit), false);
}

/* A column that is in no row but its point's takes part in no cut. */
static uint32_t draw_seeds(const program_t *program, double share, rng_t *rng, uint32_t *seeds) {
    const uint32_t *first = program->columns->first;
    uint32_t count = 0;
    for (uint32_t c = 0; c < program->mip->columns; c++)
        if (first[c + 1] - first[c] > 1 && program->x[c] > 0.1F && program->x[c] < 0.9F &&
            rng_unit(rng) < share)
            seeds[count++] = c;
    return count;
}

bool zero_half_separate(separator_t *separator, mip_t *cuts, const mip_t *from, const mip_columns_t *columns,
                        const float *x) {
    pool_t pool = {0};
    uint32_t size = (uint32_t)(FIRST_COLUMNS * separator->reach);
    program_t program = {.mip = from,
                         .columns = columns,
                         .x = x,
                         .most_columns = size,
                         .most_rows = 2 * size < PARITY_WORDS ? 2 * size : PARITY_WORDS,
                         .row_price = (float)(ROW_PRICE / separator->reach),
                         .slack = POOL_ROOM(&pool, float, from->rows)};
    uint32_t *seeds = POOL_ROOM(&pool, uint32_t, from->columns);
    uint32_t count = separator->windows =
        seeds ? draw_seeds(&program, SEED_SHARE / sqrt(separator->reach), &separator->rng, seeds) : 0;
    terms_t *lists = POOL_ARRAY(&pool, terms_t, (size_t)count * WINDOW_CUTS);
    mixer_t mixer = {POOL_ARRAY(&pool, int32_t, from->columns),
                     POOL_ARRAY(&pool, bool, from->columns),
                     POOL_ROOM(&pool, uint32_t, from->columns),
                     {0}};
    bool ok = row_index_open(&mixer.seen, count * WINDOW_CUTS) && !pool.failed;
    if (ok) find_slacks(&program, separator->threads);
    if (ok) ok = search_windows(&program, seeds, count, lists, separator->threads, separator->control);
    for (size_t i = 0; ok && i < (size_t)count * WINDOW_CUTS; i++)
        if (lists[i].count) add_cut(cuts, from, lists + i, &mixer);
    pool_release(&mixer.seen.pool);
    pool_release(&pool);
    return ok && !cuts->failed;
}
