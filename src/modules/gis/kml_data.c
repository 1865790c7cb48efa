#include "modules/gis/kml_data.h"

#include <cpl_string.h>

#include "modules/gis/kml_geometry.h"
#include "modules/gis/parts.h"

enum { MOST_FIELDS = 20000 }; /* more than a table may have, so the reader refuses the file before that */

#define EACH_CHILD(child, node) for (CPLXMLNode *child = (node)->psChild; child; child = child->psNext)

static bool is_element(const CPLXMLNode *node, const char *name) {
    return node->eType == CXT_Element && strcmp(node->pszValue, name) == 0;
}

static bool has_elements(const CPLXMLNode *node) {
    EACH_CHILD(child, node) {
        if (child->eType == CXT_Element) return true;
    }
    return false;
}

/* -1 if there is none. */
static int find_field(const kml_data_t *data, const char *name) {
    for (int field = 0; field < data->field_count; field++)
        if (strcmp(data->fields[field].name, name) == 0) return field;
    return -1;
}

/* Returns the field of that name, which may be an earlier one, or -1. */
static int add_field(kml_data_t *data, const char *name, int type) {
    if (!*name || data->field_count == MOST_FIELDS) return -1;
    int field = find_field(data, name);
    if (field >= 0) return field;
    data->fields[data->field_count] = (kml_field_t){name, type};
    return data->field_count++;
}

static int declared_type(const char *type) {
    if (EQUAL(type, "int") || EQUAL(type, "uint") || EQUAL(type, "short") || EQUAL(type, "ushort"))
        return FIELD_WHOLE;
    return EQUAL(type, "float") || EQUAL(type, "double") ? FIELD_REAL : FIELD_TEXT;
}

static bool suits(const char *value, int type) {
    if (type == FIELD_TEXT || !*value) return true;
    CPLValueType found = CPLGetValueType(value);
    if (type == FIELD_WHOLE) return found == CPL_VALUE_INTEGER && strlen(value) <= 18;
    return found != CPL_VALUE_STRING && isfinite(CPLAtof(value));
}

typedef void value_fn(kml_data_t *data, const char *name, const char *value);

/* A field with a value that belies its schema is text. */
static void note_value(kml_data_t *data, const char *name, const char *value) {
    int field = add_field(data, name, FIELD_TEXT);
    if (field >= 0 && !suits(value, data->fields[field].type)) data->fields[field].type = FIELD_TEXT;
}

static void keep_value(kml_data_t *data, const char *name, const char *value) {
    int field = find_field(data, name);
    if (field >= 0) data->values[field] = value;
}

/* Pairs of name and value, the values of a schema, or elements of the author's own. */
static void visit_extended(kml_data_t *data, CPLXMLNode *node, value_fn *visit) {
    EACH_CHILD(child, node) {
        if (is_element(child, "Data"))
            visit(data, CPLGetXMLValue(child, "name", ""), CPLGetXMLValue(child, "value", ""));
        else if (is_element(child, "SimpleData"))
            visit(data, CPLGetXMLValue(child, "name", ""), CPLGetXMLValue(child, "", ""));
        else if (has_elements(child))
            visit_extended(data, child, visit);
        else if (child->eType == CXT_Element && !is_element(child, "SchemaData"))
            visit(data, child->pszValue, CPLGetXMLValue(child, "", ""));
    }
}

static void visit_values(kml_data_t *data, CPLXMLNode *placemark, value_fn *visit) {
    static const char *const standard[][2] = {{"timestamp", "TimeStamp.when"},
                                              {"begin", "TimeSpan.begin"},
                                              {"end", "TimeSpan.end"},
                                              {"address", "address"},
                                              {"phoneNumber", "phoneNumber"}};
    for (size_t i = 0; i < sizeof standard / sizeof *standard; i++) {
        const char *value = CPLGetXMLValue(placemark, standard[i][1], NULL);
        if (value) visit(data, standard[i][0], value);
    }
    CPLXMLNode *extended = CPLGetXMLNode(placemark, "ExtendedData");
    if (extended) visit_extended(data, extended, visit);
}

/* The driver drops any other placemark without a word. */
static bool has_place(CPLXMLNode *placemark) {
    static const char *const geometries[] = {"Point", "LineString", "Polygon", "MultiGeometry"};
    for (size_t i = 0; i < sizeof geometries / sizeof *geometries; i++)
        if (CPLGetXMLNode(placemark, geometries[i])) return true;
    return false;
}

static void add_placemark(kml_data_t *data, CPLXMLNode *placemark, bool is_in_folder) {
    data->is_restated |= kml_restate_geometries(placemark);
    if (data->placemark_count == data->placemark_room) {
        data->placemark_room = 2 * data->placemark_room + 64;
        data->placemarks = CPLRealloc(data->placemarks, data->placemark_room * sizeof *data->placemarks);
    }
    data->placemarks[data->placemark_count++] =
        (kml_placemark_t){.node = placemark, .has_place = has_place(placemark), .is_in_folder = is_in_folder};
    data->is_restated |= !has_place(placemark);
    visit_values(data, placemark, note_value);
}

static bool is_folder_called(CPLXMLNode *node, const char *name) {
    return name && (is_element(node, "Folder") || is_element(node, "Document")) &&
           EQUAL(CPLGetXMLValue(node, "name", ""), name);
}

static void survey(kml_data_t *data, CPLXMLNode *first, const char *folder, bool is_in_folder) {
    for (CPLXMLNode *node = first; node; node = node->psNext) {
        bool is_wanted = is_folder_called(node, folder);
        data->has_folder |= is_wanted;
        if (is_element(node, "Placemark"))
            add_placemark(data, node, is_in_folder);
        else if (is_element(node, "SimpleField"))
            add_field(data, CPLGetXMLValue(node, "name", ""),
                      declared_type(CPLGetXMLValue(node, "type", "")));
        else
            survey(data, node->psChild, folder, is_in_folder || is_wanted);
    }
}

static void mark_placemark(const kml_data_t *data, size_t number) {
    CPLXMLNode *placemark = data->placemarks[number].node;
    if (!data->placemarks[number].has_place) CPLSetXMLValue(placemark, "Point.coordinates", "0,0");
    char text[32];
    snprintf(text, sizeof text, "%zu;", number);
    CPLXMLNode *description = CPLGetXMLNode(placemark, "description");
    if (!description) description = CPLCreateXMLNode(placemark, CXT_Element, "description");
    CPLXMLNode *mark = CPLCreateXMLNode(NULL, CXT_Text, text);
    mark->psNext = description->psChild;
    description->psChild = mark;
}

void kml_data_open(kml_data_t *data, gis_file_t *file) {
    if (!file->bytes || strcmp(file->extension, "kml") != 0) return;
    /* The tree knows no entities, and would lose the text after one. The reader tells of that. */
    if (strstr(file->bytes, "<!ENTITY")) return;
    data->tree = CPLParseXMLString(file->bytes);
    CPLErrorReset();
    data->left_out = !data->tree && strstr(file->bytes, "ExtendedData");
    if (!data->tree) return;
    CPLStripXMLNamespace(data->tree, "kml", TRUE);
    data->fields = CPLCalloc(MOST_FIELDS, sizeof *data->fields);
    survey(data, data->tree, file->folder, false);
    if (!data->field_count && !data->is_restated && !data->has_folder) return;
    data->values = CPLCalloc((size_t)data->field_count + 1, sizeof *data->values);
    for (size_t i = 0; i < data->placemark_count; i++) mark_placemark(data, i);
    data->numbered = CPLSerializeXMLTree(data->tree);
    file->bytes = data->numbered ? data->numbered : "";
    file->size = strlen(file->bytes);
}

void kml_data_close(kml_data_t *data) {
    CPLDestroyXMLNode(data->tree);
    CPLFree(data->numbered);
    CPLFree(data->placemarks);
    CPLFree(data->fields);
    CPLFree(data->values);
}

kml_placemark_t kml_data_select(kml_data_t *data, OGRFeatureH feature) {
    const kml_placemark_t unknown = {.has_place = true};
    if (!data->numbered) return unknown;
    memset(data->values, 0, (size_t)data->field_count * sizeof *data->values);
    int field = OGR_F_GetFieldIndex(feature, "Description");
    char *description = CPLStrdup(OGR_F_GetFieldAsString(feature, field)), *end = NULL;
    size_t number = strtoull(description, &end, 10);
    bool known = *end == ';' && number < data->placemark_count;
    if (known) {
        OGR_F_SetFieldString(feature, field, end + 1);
        visit_values(data, data->placemarks[number].node, keep_value);
    }
    CPLFree(description);
    return known ? data->placemarks[number] : unknown;
}

bool kml_data_read_fields(const kml_data_t *data, const gis_reader_t *reader) {
    for (int field = 0; field < data->field_count; field++)
        if (!reader->field(reader->user, data->fields[field].name, data->fields[field].type)) return false;
    return true;
}

static bool read_value(const char *value, int type, const gis_reader_t *reader) {
    if (!value || (!*value && type != FIELD_TEXT)) return reader->cell(reader->user, "", CELL_NULL);
    if (type == FIELD_REAL) return reader->real(reader->user, CPLAtof(value));
    return reader->cell(reader->user, value, type == FIELD_WHOLE ? CELL_LITERAL : CELL_TEXT);
}

bool kml_data_read_cells(const kml_data_t *data, const gis_reader_t *reader) {
    for (int field = 0; field < data->field_count; field++)
        if (!read_value(data->values[field], data->fields[field].type, reader)) return false;
    return true;
}
