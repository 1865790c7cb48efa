/* The rows and cells of one sheet of an .xlsx file. */
#pragma once

#include "sheets/xlsx_styles.h"
#include "sheets/xlsx_text.h"

/* What all sheets of a file refer to. */
typedef struct {
    shared_texts_t shared;
    xlsx_styles_t styles;
    bool from_1904; /* its dates count from that year */
} xlsx_common_t;

/* Adds the rows to the workbook's last sheet. */
bool xlsx_sheet_read(workbook_t *book, const xlsx_common_t *common, archive_t *archive, size_t member);
