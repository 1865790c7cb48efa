/* The elements of XML, through expat. It gets no handler for external entities, and so reads none. */
#pragma once

#include "modules/documents.h"

bool documents_parse_xml(byte_stream_t stream, const xml_handler_t *handler, size_t *line,
                         document_error_t *error);
