/* The module's one symbol. */
#include "base/module.h"
#include "modules/documents/elements.h"
#include "modules/documents/members.h"

MODULE_EXPORT const documents_module_t placard_module = {.version = PLACARD_VERSION,
                                                         .open_archive = documents_open_archive,
                                                         .close_archive = documents_close_archive,
                                                         .describe_member = documents_describe_member,
                                                         .open_member = documents_open_member,
                                                         .read_member = documents_read_member,
                                                         .close_member = documents_close_member,
                                                         .parse_xml = documents_parse_xml};
