#include "readers/input.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "io/xml.h"
#include "osm/osm_pbf.h"
#include "readers/json_crs.h"
#include "readers/markup.h"
#include "system/error.h"

enum { HEAD = 2048 };

#define BY_OGR "convert it with: ogr2ogr map.gpkg FILE"

/* A format is known by its extension, or by a mark at its start. */
typedef struct {
    const char *extension, *mark, *name, *advice;
} foreign_t;

static const foreign_t foreign[] = {
    {".xls", "\xd0\xcf\x11\xe0", "an Excel 97 workbook, or one with a password",
     "save it as .xlsx, with none"},
    {".parquet", "PAR1", "Parquet", "write it as CSV, or " BY_OGR},
    {".feather", "ARROW1", "Arrow", "write it as CSV"},
    {".gml", NULL, "GML", BY_OGR},
    {".vrt", NULL, "a virtual layer of GDAL's", BY_OGR},
    {".dxf", NULL, "DXF", BY_OGR},
    {".mif", NULL, "MapInfo", BY_OGR},
    {".gdb", NULL, "a file geodatabase", BY_OGR},
    {".mbtiles", NULL, "a tile set", BY_OGR},
    {".sqlite", NULL, "an SQLite database", BY_OGR},
    {".dbf", NULL, "a part of a Shapefile", "name the .shp file"},
    {".shx", NULL, "a part of a Shapefile", "name the .shp file"},
    {".rds", NULL, "R's own format", "write it with write.csv"},
    {".rdata", "RDX3\n", "R's own format", "write it with write.csv"},
    {".fits", "SIMPLE  =", "FITS", "write its table as CSV"},
    {".h5", "\x89HDF", "HDF5", "write its table as CSV"},
    {".png", "\x89PNG", "a picture", "give a table of the points"},
    {".tif", "II*", "a picture", "give a table of the points"},
    {".pdf", "%PDF-", "a PDF", "give a table of the points"},
    {".xz",
     "\xfd"
     "7zXZ",
     "compressed with xz", "unpack it, or pipe it in as -"},
    {".bz2", "BZh9", "compressed with bzip2", "unpack it, or pipe it in as -"},
    {".zst", "\x28\xb5\x2f\xfd", "compressed with Zstandard", "unpack it, or pipe it in as -"},
    {".7z", "7z\xbc\xaf", "a 7-Zip archive", "unpack it"}};

static bool refuse(const char *path, const char *name, const char *advice, fault_t *fault) {
    return FAIL(fault, PLACARD_BAD_INPUT, "%s:1: this is %s, which placard does not read; %s", path, name,
                advice);
}

static bool starts_with(const char *head, size_t size, const char *mark) {
    return mark && size >= strlen(mark) && memcmp(head, mark, strlen(mark)) == 0;
}

static const char *binary_format(const char *path, const char *head, size_t size) {
    static const char *const named[] = {".gpkg", ".shp", ".fgb"};
    static const char *const zipped[] = {".zip", ".xlsx", ".xlsm", ".ods", ".kmz"};
    for (size_t i = 0; i < sizeof named / sizeof *named; i++)
        if (path_has_extension(path, named[i])) return named[i] + 1;
    if (starts_with(head, size, "SQLite format 3")) return "gpkg";
    if (starts_with(head, size, "fgb\3")) return "fgb";
    if (starts_with(head, size, "PK\3\4")) return "zip";
    bool is_markup = size && *head == '<'; /* such as an error page, or KML under the name .kmz */
    for (size_t i = 0; !is_markup && i < sizeof zipped / sizeof *zipped; i++)
        if (path_has_extension(path, zipped[i])) return "zip";
    return NULL;
}

/* Without its byte-order mark and the zero bytes of wide text. */
static void narrow(char text[HEAD + 1], const char *head, size_t size) {
    size_t length = 0;
    for (size_t i = 0; i < size && i < HEAD; i++)
        if (head[i] && (length || !strchr("\xef\xbb\xbf\xfe\xff \t\r\n\x1e", head[i])))
            text[length++] = head[i];
    text[length] = '\0';
}

static bool classify_markup(input_t *input, const char *text, fault_t *fault) {
    const char *path = input->source.path;
    input->kind = INPUT_GDAL;
    input->extension = strstr(text, "<gpx") || path_has_extension(path, ".gpx") ? "gpx" : "kml";
    if (*input->extension == 'g' || strstr(text, "<kml") || path_has_extension(path, ".kml")) return true;
    input->kind = INPUT_OSM;
    input->extension = "osm";
    if (strstr(text, "<osm")) return true;
    if (strcasestr(text, "<html"))
        return refuse(path, "a web page", "was the download an error message?", fault);
    return path_has_extension(path, ".osm") ||
           refuse(path, "XML other than GPX, KML or OpenStreetMap's", BY_OGR, fault);
}

static bool classify(input_t *input, const char *head, size_t size, bool may_be_graph, fault_t *fault) {
    const char *path = input->source.path;
    bool named_table = path_has_extension(path, ".csv") || path_has_extension(path, ".tsv");
    for (const foreign_t *format = foreign; format < foreign + sizeof foreign / sizeof *foreign; format++)
        if (path_has_extension(path, format->extension) || starts_with(head, size, format->mark))
            return refuse(path, format->name, format->advice, fault);
    input->kind = INPUT_OSM;
    input->extension = "pbf";
    if (osm_pbf_is_meant(head, size) || path_has_extension(path, ".pbf")) return true;
    input->kind = INPUT_GDAL;
    input->extension = binary_format(path, head, size);
    if (input->extension) return true;
    char text[HEAD + 1];
    narrow(text, head, size);
    if (*text == '<' && (!named_table || text[1] == '?' || text[1] == '!'))
        return classify_markup(input, text, fault);
    bool json = *text == '{' || (*text == '[' && text[1 + strspn(text + 1, " \t\r\n")] == '{') ||
                path_has_extension(path, ".geojson") || path_has_extension(path, ".json") ||
                path_has_extension(path, ".topojson");
    bool numbers = *text && !text[strspn(text, "0123456789 \t\r\n")];
    input->kind = json ? INPUT_JSON : numbers && may_be_graph && !named_table ? INPUT_GRAPH : INPUT_TABLE;
    input->extension = "json";
    return true;
}

static bool is_regular(const char *path) {
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static bool classify_file(input_t *input, bool may_be_graph, fault_t *fault) {
    char head[HEAD];
    gzFile file = gzopen(input->source.path, "rbe");
    if (!file) return errno != ENOMEM && FAIL_SYSTEM(fault, input->source.path, "open", errno);
    int length = gzread(file, head, sizeof head);
    gzclose(file);
    return classify(input, head, length > 0 ? (size_t)length : 0, may_be_graph, fault);
}

static bool read_whole(source_t *source, fault_t *fault) {
    if (!source_read(source, source->path, fault)) return false;
    return strspn(source->text, " \t\r\n") < source->size ||
           FAIL(fault, PLACARD_BAD_INPUT, "%s:1: the file is empty; did its download or export fail?",
                source->path);
}

static bool is_markup(const input_t *input) {
    return strcmp(input->extension, "gpx") == 0 || strcmp(input->extension, "kml") == 0;
}

static bool look_into_zip(input_t *input, fault_t *fault) {
    static const struct {
        input_kind_t kind;
        const char *extension;
    } formats[] = {[ZIP_OF_XLSX] = {INPUT_SHEET, "xlsx"},
                   [ZIP_OF_ODS] = {INPUT_SHEET, "ods"},
                   [ZIP_OF_SHAPEFILE] = {INPUT_GDAL, "zip"},
                   [ZIP_OF_KML] = {INPUT_GDAL, "kml"},
                   [ZIP_OF_FEED] = {INPUT_TABLE, "txt"}};
    if (!zip_contents_find(&input->zip, &input->source, fault)) return false;
    input->kind = formats[input->zip.content].kind;
    input->extension = formats[input->zip.content].extension;
    return true;
}

/* GDAL reads its binary formats from the file, and a graph's reader does too. */
static bool is_read_in_place(const input_t *input) {
    if (input->kind != INPUT_GDAL) return input->kind == INPUT_GRAPH;
    char dotted[8];
    snprintf(dotted, sizeof dotted, ".%s", input->extension);
    return !is_markup(input) && strcmp(dotted, ".zip") != 0 && path_has_extension(input->source.path, dotted);
}

bool input_open(input_t *input, const char *path, bool may_be_graph, fault_t *fault) {
    *input = (input_t){.kind = INPUT_GRAPH, .source = {.path = path}};
    source_t *source = &input->source;
    if (may_be_graph && path_has_extension(path, ".dat")) return true;
    if (is_regular(path)) {
        if (!classify_file(input, may_be_graph, fault)) return false;
        if (is_read_in_place(input)) return true;
        if (!read_whole(source, fault)) return false;
    } else {
        if (path_has_extension(path, ".gdb")) return classify(input, "", 0, false, fault);
        if (!read_whole(source, fault)) return false;
        if (!classify(input, source->text, source->size < HEAD ? source->size : HEAD, may_be_graph, fault))
            return false;
    }
    return strcmp(input->extension, "zip") != 0 || look_into_zip(input, fault);
}

void tell_of_archive(const input_t *input, const context_t *context) {
    if (input->zip.left_out.count)
        notify(context, "%s: these files in it are left out: %s; to label one, unzip it", input->source.path,
               input->zip.left_out.text);
}

bool input_is_plain_table(const char *path) {
    input_t input = {.source = {.path = path}};
    return is_regular(path) && !path_is_gzipped(path) && classify_file(&input, true, &(fault_t){0}) &&
           input.kind == INPUT_TABLE;
}

static bool count_link(void *input, const xml_element_t *element) {
    ((input_t *)input)->links += xml_is(element, "NetworkLink");
    return true;
}

bool input_decode(input_t *input, const char *encoding, fault_t *fault) {
    source_t *source = &input->source;
    if (strcmp(input->extension, "osm") == 0) return markup_decode(source, encoding, fault);
    /* GDAL's drivers keep to no limit on nesting, and give no line for damage. */
    if (is_markup(input))
        return markup_decode(source, encoding, fault) &&
               xml_parse(source, &(xml_handler_t){.user = input, .start = count_link}, fault);
    if (input->kind != INPUT_JSON) return true;
    return (!encoding || source_convert(source, encoding, fault)) && source_decode(source, fault);
}

void tell_of_markup(const input_t *input, const context_t *context) {
    if (input->links > input->zip.followed_links)
        notify(context, "%s: it has a NetworkLink to another file, which placard does not follow",
               input->source.path);
    const char *entity = strcmp(input->extension, "kml") == 0 ? strstr(input->source.text, "<!ENTITY") : NULL;
    if (entity)
        notify(
            context,
            "%s:%zu: it declares an entity, so its ExtendedData is left out, as are times, tracks, models, "
            "bare rings and the subfolders of --layer; to keep them, spell its entities out",
            input->source.path, source_line(&input->source, (size_t)(entity - input->source.text)));
}

gis_file_t input_for_gdal(input_t *input, const char *folder, bool raw_text) {
    bool disarmed = input->kind == INPUT_JSON && json_disarm_crs(&input->source);
    if (strcmp(input->extension, "kml") == 0) markup_close_up_coordinates(&input->source);
    return (gis_file_t){.path = input->source.path,
                        .extension = input->extension,
                        .bytes = input->source.text,
                        .size = input->source.size,
                        .folder = folder,
                        .raw_text = raw_text,
                        .crs_is_link = disarmed};
}
