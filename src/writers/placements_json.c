/* Placements as GeoJSON. GDAL's writer would turn a text such as "[1]" into a list. */
#include <math.h>

#include "base/module.h"
#include "writers/layer_rows.h"

static void write_string(sink_t *sink, const char *text) {
    sink_char(sink, '"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') sink_char(sink, '\\');
        if ((uint8_t)*text < ' ')
            sink_format(sink, "\\u%04x", (unsigned)*text);
        else
            sink_char(sink, *text);
    }
    sink_char(sink, '"');
}

/* A real that is whole keeps its point, so that a reader gives the field the same type in every file. */
static void write_properties(sink_t *sink, const layer_rows_t *rows) {
    for (uint32_t field = 0; field < rows->placements->fields; field++) {
        const char *cell = rows->cells[field];
        sink_text(sink, field ? ", " : "");
        write_string(sink, rows->placements->names[field]);
        sink_text(sink, ": ");
        if (cell && !rows->literal[field])
            write_string(sink, cell);
        else
            sink_text(sink, cell ? cell : "null");
        if (cell && rows->literal[field] && rows->types[field] == FIELD_REAL && !strpbrk(cell, ".e"))
            sink_text(sink, ".0");
    }
}

static void write_vertex(sink_t *sink, vertex_t vertex) {
    sink_char(sink, '[');
    sink_real(sink, vertex.x);
    sink_text(sink, ", ");
    sink_real(sink, vertex.y);
    sink_char(sink, ']');
}

/* tippecanoe takes a feature's first level from a member of its own name, beside the properties. */
static void write_point(sink_t *sink, const layer_rows_t *rows) {
    sink_text(sink, "{\"type\": \"Point\", \"coordinates\": ");
    write_vertex(sink, *rows->corners);
    sink_format(sink, "}, \"tippecanoe\": {\"minzoom\": %s}",
                rows->cells[rows->placements->extra[EXTRA_MINZOOM]]);
}

static void write_outline(sink_t *sink, const layer_rows_t *rows) {
    uint32_t count = rows->corner_count;
    sink_text(sink, count ? "{\"type\": \"Polygon\", \"coordinates\": [[" : "null");
    for (size_t i = 0; count && i <= count; i++) {
        write_vertex(sink, rows->corners[i % count]);
        sink_text(sink, i < count ? ", " : "]]}");
    }
}

/* GeoJSON can name a system only by its code. Outlines in any other go into longitude and latitude. */
typedef struct {
    const gis_module_t *gis;
    void *to_degrees;
} reprojection_t;

static bool write_system(sink_t *sink, const char *crs, reprojection_t *reprojection, fault_t *fault) {
    gis_system_t system = {0};
    char error[GIS_ERROR];
    if (crs && strcmp(crs, "EPSG:4326") != 0) {
        const gis_module_t *gis = reprojection->gis = module_load("gis", sink->path, "GDAL", fault);
        if (!gis) return false;
        bool known = gis->describe_system(crs, &system, error);
        if (known && !*system.code) reprojection->to_degrees = gis->open_transform(crs, "EPSG:4326", error);
        if (!*system.code && !reprojection->to_degrees)
            return *error && FAIL(fault, PLACARD_BAD_INPUT, "%s: %s", sink->path, error);
    }
    bool in_degrees = !*system.code || strcmp(system.code, "EPSG::4326") == 0;
    if (crs)
        sink_format(sink,
                    "\"crs\": {\"type\": \"name\", \"properties\": {\"name\": \"urn:ogc:def:crs:%s\"}},\n",
                    in_degrees ? "OGC:1.3:CRS84" : system.code);
    else
        sink_text(sink, "\"crs\": null,\n");
    return true;
}

bool placements_write_geojson(placements_t *placements, sink_t *sink, fault_t *fault) {
    layer_rows_t rows;
    reprojection_t reprojection = {0};
    sink_text(sink, "{\n\"type\": \"FeatureCollection\",\n\"name\": \"labels\",\n");
    bool ok = layer_rows_open(&rows, placements) &&
              write_system(sink, placements->scene->coordinates.crs, &reprojection, fault);
    sink_text(sink, "\"features\": [");
    for (size_t number = 0; ok && number < placements->scene->points; number++) {
        ok = layer_rows_load(&rows, number);
        for (vertex_t *corner = rows.corners;
             ok && reprojection.to_degrees && corner < rows.corners + rows.corner_count; corner++) {
            reprojection.gis->transform(reprojection.to_degrees, false, &corner->x, &corner->y);
            if (isnan(corner->x)) rows.corner_count = 0;
        }
        sink_text(sink, number ? ",\n" : "\n");
        sink_text(sink, "{\"type\": \"Feature\", \"properties\": {");
        if (ok) write_properties(sink, &rows);
        sink_text(sink, "}, \"geometry\": ");
        (ok && rows.corner_count == 1 ? write_point : write_outline)(sink, &rows);
        sink_char(sink, '}');
    }
    sink_text(sink, "\n]\n}\n");
    if (reprojection.to_degrees) reprojection.gis->close_transform(reprojection.to_degrees);
    return ok;
}
