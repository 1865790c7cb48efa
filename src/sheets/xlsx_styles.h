/* The number format of each style of an .xlsx file. */
#pragma once

#include <jansson.h>

#include "io/archive.h"

/* Starts as {0}, which has only General. */
typedef struct {
    json_t *own_codes;  /* by their numbers */
    const char **codes; /* by style; malloc'd */
    size_t count, room;
    bool in_formats, in_cell_styles;
} xlsx_styles_t;

bool xlsx_styles_read(xlsx_styles_t *styles, archive_t *archive, size_t member, fault_t *fault);
void xlsx_styles_free(xlsx_styles_t *styles);

static inline const char *xlsx_format_of(const xlsx_styles_t *styles, uint64_t style) {
    return style < styles->count ? styles->codes[style] : "General";
}
