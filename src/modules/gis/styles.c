/* The table in which QGIS looks for the styles of a GeoPackage's layers. */
#include "modules/gis/parts.h"

static OGRLayerH create_table(GDALDatasetH dataset) {
    static const char *const names[] = {
        "f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column",
        "styleName",       "styleQML",       "styleSLD",     "useAsDefault",
        "description",     "owner",          "ui",           "update_time"};
    char *options[] = {"FID=id", NULL};
    OGRLayerH table = GDALDatasetCreateLayer(dataset, STYLE_TABLE, NULL, wkbNone, options);
    for (size_t i = 0; table && i < sizeof names / sizeof *names; i++) {
        int type = strcmp(names[i], "useAsDefault") == 0 ? FIELD_BOOLEAN : FIELD_TEXT;
        if (!field_create(table, names[i], strcmp(names[i], "update_time") == 0 ? OFTDateTime << 8 : type))
            return NULL;
    }
    return table;
}

/* A style that the user has made the default stays that. */
static bool has_default(OGRLayerH table) {
    OGR_L_SetAttributeFilter(table, "f_table_name = '" OWN_LAYER "' AND useAsDefault = 1");
    bool found = OGR_L_GetFeatureCount(table, TRUE) > 0;
    OGR_L_SetAttributeFilter(table, NULL);
    return found;
}

static bool add_style(OGRLayerH table, const char *style) {
    const char *const cells[][2] = {{"f_table_catalog", ""},
                                    {"f_table_schema", ""},
                                    {"f_table_name", OWN_LAYER},
                                    {"f_geometry_column", OWN_GEOMETRY},
                                    {"styleName", OWN_STYLE},
                                    {"styleQML", style},
                                    {"useAsDefault", has_default(table) ? "0" : "1"},
                                    {"description", "Each label where placard put it"}};
    OGRFeatureH row = OGR_F_Create(OGR_L_GetLayerDefn(table));
    for (size_t i = 0; i < sizeof cells / sizeof *cells; i++)
        OGR_F_SetFieldString(row, OGR_F_GetFieldIndex(row, cells[i][0]), cells[i][1]);
    bool ok = OGR_L_CreateFeature(table, row) == OGRERR_NONE;
    OGR_F_Destroy(row);
    return ok;
}

bool styles_replace(const call_t *call, const char *style) {
    static const char removal[] =
        "DELETE FROM " STYLE_TABLE " WHERE f_table_name = '" OWN_LAYER "' AND styleName = '" OWN_STYLE "'";
    OGRLayerH table = GDALDatasetGetLayerByName(call->dataset, STYLE_TABLE);
    if (table)
        GDALDatasetReleaseResultSet(call->dataset, GDALDatasetExecuteSQL(call->dataset, removal, NULL, NULL));
    if (!style) return true;
    if (!table) table = create_table(call->dataset);
    return (table && add_style(table, style)) || call_fail(call, "its style cannot be written");
}
