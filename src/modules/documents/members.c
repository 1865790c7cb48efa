#include "modules/documents/members.h"

#include <stdio.h>
#include <zip.h>

static void explain(zip_error_t *failure, document_error_t *error) {
    int code = zip_error_code_zip(failure);
    if (code == ZIP_ER_MEMORY)
        *error->cause = '\0';
    else if (code == ZIP_ER_NOPASSWD || code == ZIP_ER_ENCRNOTSUPP)
        snprintf(error->cause, sizeof error->cause, "the archive needs a password; save it without one");
    else if (code == ZIP_ER_COMPNOTSUPP)
        snprintf(error->cause, sizeof error->cause, "the archive is packed by a rare method; unzip it first");
    else
        snprintf(error->cause, sizeof error->cause, "the archive is damaged or cut short (%.100s)",
                 zip_error_strerror(failure));
}

void *documents_open_archive(const char *bytes, size_t size, size_t *members, document_error_t *error) {
    zip_error_t failure;
    zip_error_init(&failure);
    zip_source_t *source = zip_source_buffer_create(bytes, size, 0, &failure);
    zip_t *archive = source ? zip_open_from_source(source, ZIP_RDONLY, &failure) : NULL;
    if (archive) {
        *members = (size_t)zip_get_num_entries(archive, 0);
    } else {
        explain(&failure, error);
        zip_source_free(source);
    }
    zip_error_fini(&failure);
    return archive;
}

void documents_close_archive(void *archive) {
    zip_discard(archive);
}

zip_member_t documents_describe_member(void *archive, size_t index) {
    zip_stat_t status;
    if (zip_stat_index(archive, index, 0, &status) != 0 || !status.name) return (zip_member_t){.name = ""};
    return (zip_member_t){.name = status.name, .size = status.size};
}

void *documents_open_member(void *archive, size_t index, document_error_t *error) {
    zip_file_t *member = zip_fopen_index(archive, index, 0);
    if (!member) explain(zip_get_error(archive), error);
    return member;
}

ptrdiff_t documents_read_member(void *member, char *bytes, size_t room, document_error_t *error) {
    zip_int64_t length = zip_fread(member, bytes, room);
    if (length < 0) explain(zip_file_get_error(member), error);
    return (ptrdiff_t)length;
}

void documents_close_member(void *member) {
    zip_fclose(member);
}
