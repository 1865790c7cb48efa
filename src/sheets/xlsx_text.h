/* The texts of an .xlsx file: those in its cells, and the shared ones that cells refer to by number. */
#pragma once

#include "io/archive.h"
#include "sheets/workbook.h"

/* A text while its elements go by. Its runs are joined, and its phonetic guides left out. Starts as {0}. */
typedef struct {
    buffer_t text;
    bool in_run, in_guide;
} rich_text_t;

void rich_text_start(rich_text_t *rich, const xml_element_t *element);
void rich_text_end(rich_text_t *rich, const xml_element_t *element);
bool rich_text_add(rich_text_t *rich, const workbook_t *book, const char *piece, size_t length);

/* Replaces each escape, such as _x000D_, by its character. Returns the text. */
const char *xlsx_unescape(buffer_t *text);

typedef struct {
    sheet_cell_t *cells; /* malloc'd; each has only its text */
    size_t count, room;
} shared_texts_t;

bool shared_texts_read(shared_texts_t *shared, workbook_t *book, archive_t *archive, size_t member);
