/* A GeoPackage as the SQLite database that it is, with all its tables. */
#include "modules/gis/parts.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <string.h>

static bool is_database(const char *name) {
    static const char mark[] = "SQLite format 3";
    char start[sizeof mark] = "";
    VSILFILE *file = VSIFOpenL(name, "rb");
    if (!file) return false;
    size_t size = VSIFReadL(start, 1, sizeof start, file);
    VSIFCloseL(file);
    return size == sizeof start && memcmp(start, mark, sizeof mark) == 0;
}

GDALDatasetH database_open(const char *name, unsigned access) {
    static const char *const drivers[] = {"SQLite", NULL};
    if (!is_database(name)) return NULL;
    return GDALOpenEx(CPLSPrintf("SQLITE:%s", name), GDAL_OF_VECTOR | access, drivers, NULL, NULL);
}

bool database_finds_any(GDALDatasetH database, const char *query) {
    OGRLayerH rows = GDALDatasetExecuteSQL(database, query, NULL, NULL);
    if (!rows) return true;
    OGRFeatureH row = OGR_L_GetNextFeature(rows);
    bool found = row != NULL;
    OGR_F_Destroy(row);
    GDALDatasetReleaseResultSet(database, rows);
    return found;
}
