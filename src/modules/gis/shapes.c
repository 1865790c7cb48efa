/* The shapes of a file, or of texts, on the page. */
#include "modules/gis/kml_data.h"
#include "modules/gis/parts.h"

static bool read_layer(const call_t *call, OGRLayerH layer, kml_data_t *kml, size_t *number,
                       const gis_view_t *view) {
    if (OGR_L_GetGeomType(layer) == wkbNone) return true;
    passage_t passage;
    bool ok = passage_open(&passage, call, crs_of(layer), view);
    OGR_L_ResetReading(layer);
    for (OGRFeatureH feature = NULL; ok && (feature = OGR_L_GetNextFeature(layer)); ++*number) {
        ok = !call_has_failed(call);
        date_line_cross(call, OGR_F_GetGeometryRef(feature));
        if (ok && OGR_F_GetGeometryRef(feature) && kml_data_select(kml, feature).has_place)
            ok = passage_send(&passage, *number, OGR_F_StealGeometry(feature));
        OGR_F_Destroy(feature);
    }
    passage_close(&passage);
    return ok && !call_has_failed(call);
}

bool gis_read_shapes(const gis_file_t *file, const gis_view_t *view, char *error) {
    call_t call;
    call_begin(&call, error);
    gis_file_t opened = *file;
    kml_data_t kml = {0};
    kml_data_open(&kml, &opened);
    bool ok = call_open(&call, &opened);
    if (ok && call.fetch_refused)
        ok = call_fail(&call,
                       "it names its coordinate system by a link or a file, which placard does not follow");
    size_t number = 0;
    for (int i = 0; ok && i < GDALDatasetGetLayerCount(call.dataset); i++)
        ok = read_layer(&call, GDALDatasetGetLayer(call.dataset, i), &kml, &number, view);
    ok = call_end(&call, ok);
    kml_data_close(&kml);
    return ok;
}

static OGRGeometryH unpack(const gis_geometry_t *packed) {
    if (!packed->size) return geometry_parse(packed->bytes);
    OGRGeometryH geometry = NULL;
    OGR_G_CreateFromWkb(packed->bytes, NULL, &geometry, (int)packed->size);
    return geometry;
}

bool gis_parse_shapes(const gis_geometry_t *geometries, size_t count, const gis_view_t *view, size_t *bad,
                      char *error) {
    call_t call;
    call_begin(&call, error);
    passage_t passage;
    bool ok = passage_open(&passage, &call, NULL, view);
    for (const gis_geometry_t *packed = geometries; ok && packed < geometries + count; packed++) {
        if (!packed->size && !*packed->bytes) continue;
        OGRGeometryH geometry = unpack(packed);
        if (!geometry) *bad = packed->feature;
        ok = geometry && passage_send(&passage, packed->feature, geometry);
    }
    passage_close(&passage);
    return call_end(&call, ok);
}
