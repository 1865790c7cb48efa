#include "sheets/xlsx_styles.h"

#include <stdlib.h>

#include "base/memory.h"
#include "io/xml.h"
#include "sheets/cell_format.h"

/* The first code of a number stays, since styles may already point to it. */
static bool add_format(xlsx_styles_t *styles, const xml_element_t *element) {
    const char *number = xml_attribute(element, "numFmtId");
    if (json_object_get(styles->own_codes, number)) return true;
    return json_object_set_new(styles->own_codes, number,
                               json_string(xml_attribute(element, "formatCode"))) == 0;
}

static bool add_style(xlsx_styles_t *styles, const xml_element_t *element) {
    const char *number = xml_attribute(element, "numFmtId");
    const char *code = json_string_value(json_object_get(styles->own_codes, number));
    if (!array_reserve(&styles->codes, &styles->room, styles->count + 1, sizeof code)) return false;
    styles->codes[styles->count++] = code ? code : cell_format_built_in(strtoull(number, NULL, 10));
    return true;
}

/* Named styles and conditional formats have elements of the same names, in lists of their own. */
static bool start_element(void *user, const xml_element_t *element) {
    xlsx_styles_t *styles = user;
    if (element->depth == 2) {
        styles->in_formats = xml_is(element, "numFmts");
        styles->in_cell_styles = xml_is(element, "cellXfs");
    }
    if (styles->in_formats && xml_is(element, "numFmt")) return add_format(styles, element);
    if (styles->in_cell_styles && xml_is(element, "xf")) return add_style(styles, element);
    return true;
}

bool xlsx_styles_read(xlsx_styles_t *styles, archive_t *archive, size_t member, fault_t *fault) {
    styles->own_codes = json_object();
    xml_handler_t handler = {.user = styles, .start = start_element};
    return styles->own_codes && archive_parse_xml(archive, member, &handler, fault);
}

void xlsx_styles_free(xlsx_styles_t *styles) {
    json_decref(styles->own_codes);
    free((void *)styles->codes);
}
