/* Excel's workbooks: which parts of the archive hold the sheets, the texts and the styles. */
#pragma once

#include "io/archive.h"
#include "sheets/workbook.h"

/* The member that lists the sheets, or NO_MEMBER if the archive is no such workbook. */
size_t xlsx_find_workbook(const archive_t *archive);

bool xlsx_read(workbook_t *book, archive_t *archive);
