/* A 0-1 program: maximise the sum of the costs of the columns that are 1. */
#pragma once

#include "model/problem.h"

/* A column is named by its kind's letter, its point, and such of `position` and `other` as it has. */
typedef enum {
    COLUMN_CHOSEN = 'x',     /* the point takes this position */
    COLUMN_FREE = 'f',       /* it takes it, and is free */
    COLUMN_DOUBTFUL = 'd',   /* it takes it, and may be overlapped */
    COLUMN_OVERLAPPED = 'z', /* its label is overlapped */
    COLUMN_PAIR = 'y'        /* its label, at this position if there is one, overlaps the other point's */
} column_kind_t;

typedef struct {
    int64_t cost; /* in the units of a score's value */
    point_t point, other;
    char kind;
    position_t position, other_position;
} column_t;

typedef struct {
    uint32_t end; /* of its entries, which start at the previous row's end */
    int32_t limit;
    bool equal;
} row_t;

/* Starts as {0}; the arrays are malloc'd. Row p, for each point p, lets it take one position. */
typedef struct {
    column_t *column;
    row_t *row;
    uint32_t *entry;     /* a column */
    int8_t *coefficient; /* per entry */
    uint32_t columns, rows, entries, points;
    size_t column_room, row_room, entry_room, coefficient_room;
    bool failed; /* out of memory or past 2^31 entries; nothing more is added */
} mip_t;

void mip_free(mip_t *mip);

/* Returns its number. */
uint32_t mip_add_column(mip_t *mip, column_t column);
/* A row is its entries, and then mip_end_row. */
void mip_add_entry(mip_t *mip, uint32_t column, int coefficient);
void mip_end_row(mip_t *mip, int limit, bool equal);

static inline uint32_t mip_row_start(const mip_t *mip, uint32_t row) {
    return row ? mip->row[row - 1].end : 0;
}

static inline bool column_takes_position(const column_t *column) {
    return column->kind == COLUMN_CHOSEN || column->kind == COLUMN_FREE || column->kind == COLUMN_DOUBTFUL;
}

/* That of the row's first column. */
static inline point_t mip_row_point(const mip_t *mip, uint32_t row) {
    return mip->column[mip->entry[mip_row_start(mip, row)]].point;
}

/* By how much these values pass the row's limit. */
static inline float mip_excess(const mip_t *mip, uint32_t row, const float *x) {
    float excess = -(float)mip->row[row].limit;
    for (uint32_t e = mip_row_start(mip, row); e < mip->row[row].end; e++)
        excess += (float)mip->coefficient[e] * x[mip->entry[e]];
    return excess;
}

/* Adds a row of another program. */
void mip_copy_row(mip_t *mip, const mip_t *from, uint32_t row);

/* The matrix by columns. */
typedef struct {
    uint32_t *first; /* columns + 1 entries */
    uint32_t *row;
    int8_t *coefficient;
} mip_columns_t;

bool mip_transpose(const mip_t *mip, mip_columns_t *columns, pool_t *pool);
