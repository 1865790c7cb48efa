/* Coordinate systems that refer to files. PROJ opens those while GDAL parses the system, so its text is
 * examined before GDAL sees it. A grid that has only a name is found among PROJ's own files, and is allowed.
 */
#include "modules/gis/parts.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define BLANKS " \t\r\n\v\f"
enum { LONGEST_DEFINITION = 16 << 20 }; /* bytes; GDAL reads no larger header of FlatGeobuf */

/* A value in a PROJ string may be quoted and hold anything, so all the text after its key counts. */
static bool proj_string_has_path(const char *text) {
    static const char *const keys[] = {"grids", "init", "file", "model"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        for (const char *at = strcasestr(text, keys[i]); at; at = strcasestr(at + 1, keys[i])) {
            const char *after = at + strlen(keys[i]);
            if (after[strspn(after, BLANKS ";")] == '=' && strpbrk(after, "/\\")) return true;
        }
    }
    return false;
}

/* Up to the bracket that closes a node of WKT or JSON. PROJ also takes curly quotes, which could hide that.
 */
static bool node_has_path(const char *text, bool quoted) {
    for (; *text && (quoted || !strchr("])}", *text)); text++) {
        quoted ^= *text == '"';
        if (*text == '/' || *text == '\\' || strncmp(text, "\u201c", strlen("\u201c")) == 0) return true;
    }
    return false;
}

static bool definition_has_path(const char *text) {
    static const struct {
        const char *mark;
        bool quoted;
    } nodes[] = {{"PARAMETERFILE", false}, {"PROJ4_GRIDS", true}, {"\"value\"", false}};
    for (size_t i = 0; i < sizeof nodes / sizeof *nodes; i++)
        for (const char *at = strcasestr(text, nodes[i].mark); at; at = strcasestr(at + 1, nodes[i].mark))
            if (node_has_path(at, nodes[i].quoted)) return true;
    return proj_string_has_path(text);
}

/* GDAL tries a text that it does not know as an address and as a file's name. In JSON, an escape could hide a
 * path. */
bool crs_text_refers_to_file(const char *text) {
    static const char *const prefixes[] = {"/", "http", "DICT:"};
    static const char esri[] = "ESRI::";
    text += strspn(text, BLANKS);
    if (strncasecmp(text, esri, strlen(esri)) == 0) return crs_text_refers_to_file(text + strlen(esri));
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++)
        if (strncasecmp(text, prefixes[i], strlen(prefixes[i])) == 0) return true;
    if (*text == '{' && strchr(text, '\\')) return true;
    bool is_code = strncasecmp(text, "EPSG:", 5) == 0 && !strchr(text, '/');
    return definition_has_path(text) || (!is_code && access(text, F_OK) == 0);
}

/* Of the first `size` bytes of a file. */
static bool bytes_have_path(VSILFILE *file, size_t size) {
    char *bytes = VSICalloc(size + 1, 1);
    if (!bytes) return true;
    size = VSIFReadL(bytes, 1, size, file);
    bool found = false;
    for (const char *text = bytes; !found && text < bytes + size; text += strlen(text) + 1)
        found = definition_has_path(text);
    VSIFree(bytes);
    return found;
}

static bool prj_has_path(const char *name) {
    VSILFILE *file = VSIFOpenL(name, "rb");
    bool found = file && bytes_have_path(file, LONGEST_DEFINITION);
    if (file) VSIFCloseL(file);
    return found;
}

/* `name` is a .shp file, or a folder of them. */
static bool shapefile_has_path(const char *name) {
    bool found = prj_has_path(CPLResetExtension(name, "prj")) || prj_has_path(CPLResetExtension(name, "PRJ"));
    char **entries = VSIReadDir(name);
    for (char **entry = entries; !found && entry && *entry; entry++)
        if (strcasecmp(CPLGetExtension(*entry), "prj") == 0)
            found = prj_has_path(CPLFormFilename(name, *entry, NULL));
    CSLDestroy(entries);
    return found;
}

/* FlatGeobuf starts with eight bytes of its own, and the size of its header. */
static bool flatgeobuf_has_path(const char *name) {
    VSILFILE *file = VSIFOpenL(name, "rb");
    unsigned char start[12] = {0};
    if (!file) return false;
    bool is_flatgeobuf =
        VSIFReadL(start, 1, sizeof start, file) == sizeof start && memcmp(start, "fgb", 3) == 0;
    size_t size = 0;
    for (size_t i = sizeof start; i-- > 8;) size = size << 8 | start[i];
    bool found =
        is_flatgeobuf && bytes_have_path(file, size < LONGEST_DEFINITION ? size : LONGEST_DEFINITION);
    VSIFCloseL(file);
    return found;
}

static bool package_has_path(const char *name) {
    GDALDatasetH database = database_open(name, GDAL_OF_READONLY);
    OGRLayerH rows =
        database ? GDALDatasetExecuteSQL(database, "SELECT * FROM gpkg_spatial_ref_sys", NULL, NULL) : NULL;
    bool found = false;
    for (OGRFeatureH row = NULL; !found && rows && (row = OGR_L_GetNextFeature(rows)); OGR_F_Destroy(row))
        for (int i = 0; !found && i < OGR_F_GetFieldCount(row); i++)
            found = definition_has_path(OGR_F_GetFieldAsString(row, i));
    if (rows) GDALDatasetReleaseResultSet(database, rows);
    if (database) GDALClose(database);
    return found;
}

/* GDAL knows a format by its bytes and not by its name, so each is tried. */
bool crs_of_file_is_closed(const call_t *call, const char *name) {
    bool found = shapefile_has_path(name) || flatgeobuf_has_path(name) || package_has_path(name);
    CPLErrorReset();
    return !found ||
           call_fail(call, "its coordinate system refers to another file, which placard does not open");
}
