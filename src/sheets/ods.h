/* OpenDocument's spreadsheets, which store each cell's shown text beside its value. */
#pragma once

#include "io/archive.h"
#include "sheets/workbook.h"

/* The member that has the sheets, or NO_MEMBER if the archive is no such document. */
size_t ods_find_content(const archive_t *archive);

bool ods_read(workbook_t *book, archive_t *archive);
