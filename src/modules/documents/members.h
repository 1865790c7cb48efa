/* The members of a zip archive, through libzip. documents.h describes each function. */
#pragma once

#include "modules/documents.h"

void *documents_open_archive(const char *bytes, size_t size, size_t *members, document_error_t *error);
void documents_close_archive(void *archive);
zip_member_t documents_describe_member(void *archive, size_t index);
void *documents_open_member(void *archive, size_t index, document_error_t *error);
ptrdiff_t documents_read_member(void *member, char *bytes, size_t room, document_error_t *error);
void documents_close_member(void *member);
