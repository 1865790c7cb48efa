/* XML, element by element, within the limits of modules/documents.h. */
#pragma once

#include <string.h>

#include "io/source.h"
#include "modules/documents.h"

/* Loads the documents module for this file's sake; else NULL. */
const documents_module_t *load_documents_for(const char *path, fault_t *fault);

bool xml_parse(const source_t *source, const xml_handler_t *handler, fault_t *fault);

static inline bool xml_is(const xml_element_t *element, const char *name) {
    return *element->name == *name && strcmp(element->name, name) == 0;
}

/* The value of the first attribute that has this name, with or without a prefix; else "". */
const char *xml_attribute(const xml_element_t *element, const char *name);

/* Whether that value is 1 or true. */
bool xml_flag(const xml_element_t *element, const char *name);
