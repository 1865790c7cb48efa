/* The bounds that GDAL works within, and opening files. */
#include <cpl_http.h>
#include <cpl_string.h>

#include "base/module.h"
#include "modules/gis/parts.h"

/* The loader runs this once, under its own lock. */
__attribute__((constructor)) static void register_drivers(void) {
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALAllRegister();
    CPLPopErrorHandler();
}

static const char *const settings[][2] = {
    {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
    {"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"},
    {"SPATIALITE_LOAD", "NO"},                        /* its virtual tables read other files */
    {"OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z"}, /* the same run gives the same bytes */
    {"OGR_GEOJSON_DATE_AS_STRING", "YES"},
    {"OGR_GEOJSON_ARRAY_AS_STRING", "YES"}};
enum { SETTINGS = sizeof settings / sizeof *settings };

static CPLHTTPResult *refuse_fetch(const char *url, CSLConstList options, GDALProgressFunc progress,
                                   void *progress_user, CPLHTTPFetchWriteFunc write, void *write_user,
                                   void *call) {
    (void)url, (void)options, (void)progress, (void)progress_user, (void)write, (void)write_user;
    CPLHTTPResult *result = CPLCalloc(1, sizeof *result);
    result->nStatus = 1;
    ((call_t *)call)->fetch_refused = true;
    return result;
}

void call_begin(call_t *call, char *error) {
    *call = (call_t){.error = error};
    *error = '\0';
    CPLPushErrorHandler(CPLQuietErrorHandler);
    CPLHTTPPushFetchCallback(refuse_fetch, call);
    for (size_t i = 0; i < SETTINGS; i++) CPLSetThreadLocalConfigOption(settings[i][0], settings[i][1]);
    CPLErrorReset();
}

bool call_end(call_t *call, bool ok) {
    if (call->dataset) GDALClose(call->dataset);
    if (*call->memory_file) VSIUnlink(call->memory_file);
    for (size_t i = 0; i < SETTINGS; i++) CPLSetThreadLocalConfigOption(settings[i][0], NULL);
    CPLHTTPPopFetchCallback();
    CPLPopErrorHandler();
    return ok;
}

/* Closes the dataset, which writes what is left of it. */
static bool call_complete(call_t *call) {
    CPLErrorReset();
    GDALClose(call->dataset);
    call->dataset = NULL;
    return CPLGetLastErrorType() < CE_Failure || call_fail(call, "GDAL cannot write it");
}

bool call_hand_over(call_t *call, const gis_writer_t *writer) {
    if (!call_complete(call)) return false;
    vsi_l_offset size = 0;
    const GByte *bytes = VSIGetMemFileBuffer(call->memory_file, &size, FALSE);
    if (bytes) writer->bytes(writer->user, bytes, (size_t)size);
    return bytes != NULL;
}

bool call_fail(const call_t *call, const char *what) {
    const char *detail = CPLGetLastErrorMsg();
    if (strstr(detail, "/vsi") && strstr(detail, "not recognized")) detail = "";
    snprintf(call->error, GIS_ERROR, "%.200s%s%.380s", what, *detail ? ": " : "", detail);
    return false;
}

bool call_has_failed(const call_t *call) {
    return CPLGetLastErrorType() >= CE_Failure && !call_fail(call, "it is damaged");
}

bool call_has_driver(const call_t *call, const char *name) {
    return strcmp(GDALGetDriverShortName(GDALGetDatasetDriver(call->dataset)), name) == 0;
}

enum { NAME = 4400 };

static bool ends_in(const char *path, const char *ending) {
    return strlen(path) > strlen(ending) && strcasecmp(path + strlen(path) - strlen(ending), ending) == 0;
}

/* A name that starts with a dot or a slash cannot be taken for a driver's prefix. */
static void name_on_disk(char name[NAME], const char *path) {
    snprintf(name, NAME, "%s%s%s", ends_in(path, ".gz") ? "/vsigzip/" : "", *path == '/' ? "" : "./", path);
}

/* An archive is read as the folder that its first Shapefile is in. */
static void look_into_archive(char name[NAME]) {
    char archive[NAME];
    snprintf(archive, sizeof archive, "/vsizip/{%.4200s}", name);
    char **entries = VSIReadDirRecursive(archive), **entry = entries;
    while (entry && *entry && (!ends_in(*entry, ".shp") || strstr(*entry, "__MACOSX"))) entry++;
    const char *folder = entry && *entry ? CPLGetPath(*entry) : "";
    snprintf(name, NAME, "%.4220s%s%.170s", archive, *folder ? "/" : "", folder);
    CSLDestroy(entries);
}

/* Only drivers for plain files. LIBKML is not among them, since it opens the schemas that a file links to. */
bool call_open(call_t *call, const gis_file_t *file) {
    static const char *const drivers[] = {"GeoJSON",    "GeoJSONSeq", "GPKG", "ESRI Shapefile",
                                          "FlatGeobuf", "GPX",        "KML",  NULL};
    static const char *const raw[] = {"@ENCODING=", NULL};
    char name[NAME];
    name_on_disk(name, file->path);
    call->fetch_refused = file->crs_is_link;
    if (file->bytes) {
        snprintf(call->memory_file, sizeof call->memory_file, "/vsimem/placard-%p/input.%.12s", (void *)call,
                 file->extension);
        VSIFCloseL(VSIFileFromMemBuffer(call->memory_file, (GByte *)file->bytes, file->size, FALSE));
        snprintf(name, sizeof name, "%s", call->memory_file);
    }
    if (strcmp(file->extension, "zip") == 0) look_into_archive(name);
    if (!crs_of_file_is_closed(call, name)) return false;
    call->dataset = GDALOpenEx(name, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | GDAL_OF_READONLY, drivers,
                               file->raw_text ? raw : NULL, NULL);
    if (!call->dataset) return call_fail(call, "it is damaged, or not in the format that it seems to be");
    CPLErrorReset();
    return true;
}

/* With rasters too, or one that has only those would not open. */
bool call_open_package(call_t *call, const char *path, unsigned access) {
    static const char *const drivers[] = {"GPKG", NULL};
    char name[NAME];
    name_on_disk(name, path);
    if (!crs_of_file_is_closed(call, name)) return false;
    call->dataset = GDALOpenEx(name, GDAL_OF_VECTOR | GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR | access,
                               drivers, NULL, NULL);
    if (!call->dataset) return call_fail(call, "it is left as it is, since it does not open as a GeoPackage");
    CPLErrorReset();
    return true;
}

MODULE_EXPORT const gis_module_t placard_module = {.version = PLACARD_VERSION,
                                                   .read_points = gis_read_points,
                                                   .find_point = gis_find_point,
                                                   .read_shapes = gis_read_shapes,
                                                   .parse_shapes = gis_parse_shapes,
                                                   .find_centre = gis_find_centre,
                                                   .join_lines = gis_join_lines,
                                                   .write_package = gis_write_package,
                                                   .check_package = gis_check_package,
                                                   .update_package = gis_update_package,
                                                   .describe_system = gis_describe_system,
                                                   .open_transform = gis_open_transform,
                                                   .transform = gis_transform,
                                                   .close_transform = gis_close_transform};
