#include "exact/mip.h"

#include <stdlib.h>

void mip_free(mip_t *mip) {
    free(mip->column);
    free(mip->row);
    free(mip->entry);
    free(mip->coefficient);
    *mip = (mip_t){0};
}

static bool make_room(mip_t *mip, void *array, size_t *room, uint32_t used, size_t size) {
    if (mip->failed || used < *room) return !mip->failed;
    fault_t ignored = {0};
    bool fits = used < INT32_MAX && memory_check(4 * size * used, "", &ignored);
    mip->failed = !fits || !array_reserve(array, room, (size_t)used + 1, size);
    return !mip->failed;
}

uint32_t mip_add_column(mip_t *mip, column_t column) {
    if (!make_room(mip, &mip->column, &mip->column_room, mip->columns, sizeof column)) return 0;
    mip->column[mip->columns] = column;
    return mip->columns++;
}

void mip_add_entry(mip_t *mip, uint32_t column, int coefficient) {
    if (!make_room(mip, &mip->entry, &mip->entry_room, mip->entries, sizeof column) ||
        !make_room(mip, &mip->coefficient, &mip->coefficient_room, mip->entries, 1))
        return;
    mip->entry[mip->entries] = column;
    mip->coefficient[mip->entries++] = (int8_t)coefficient;
}

void mip_end_row(mip_t *mip, int limit, bool equal) {
    if (make_room(mip, &mip->row, &mip->row_room, mip->rows, sizeof *mip->row))
        mip->row[mip->rows++] = (row_t){mip->entries, limit, equal};
}

void mip_copy_row(mip_t *mip, const mip_t *from, uint32_t row) {
    for (uint32_t e = mip_row_start(from, row); e < from->row[row].end; e++)
        mip_add_entry(mip, from->entry[e], from->coefficient[e]);
    mip_end_row(mip, from->row[row].limit, from->row[row].equal);
}

bool mip_transpose(const mip_t *mip, mip_columns_t *columns, pool_t *pool) {
    uint32_t *first = columns->first = POOL_ARRAY(pool, uint32_t, (size_t)mip->columns + 2);
    columns->row = POOL_ROOM(pool, uint32_t, mip->entries);
    columns->coefficient = POOL_ROOM(pool, int8_t, mip->entries);
    if (pool->failed) return false;
    for (uint32_t e = 0; e < mip->entries; e++) first[mip->entry[e] + 2]++;
    for (uint32_t c = 0; c < mip->columns; c++) first[c + 2] += first[c + 1];
    for (uint32_t r = 0, e = 0; r < mip->rows; r++) {
        for (; e < mip->row[r].end; e++) {
            uint32_t place = first[mip->entry[e] + 1]++;
            columns->row[place] = r;
            columns->coefficient[place] = mip->coefficient[e];
        }
    }
    return true;
}
