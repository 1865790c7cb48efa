/* The shapes of a file, or of texts, on the page. */
#include "modules/gis/parts.h"

static bool read_layer(const call_t *call, OGRLayerH layer, size_t *number, const gis_view_t *view) {
    if (OGR_L_GetGeomType(layer) == wkbNone) return true;
    passage_t passage;
    bool ok = passage_open(&passage, call, crs_of(layer), view);
    OGR_L_ResetReading(layer);
    for (OGRFeatureH feature = NULL; ok && (feature = OGR_L_GetNextFeature(layer)); ++*number) {
        ok = !call_has_failed(call);
        if (ok && OGR_F_GetGeometryRef(feature))
            ok = passage_send(&passage, *number, OGR_F_StealGeometry(feature));
        OGR_F_Destroy(feature);
    }
    passage_close(&passage);
    return ok && !call_has_failed(call);
}

bool gis_read_shapes(const gis_file_t *file, bool all, const gis_view_t *view, char *error) {
    call_t call;
    call_begin(&call, error);
    bool ok = call_open(&call, file);
    if (ok && call.fetch_refused)
        ok = call_fail(&call,
                       "it names its coordinate system by a link or a file, which placard does not follow");
    int first = 0, end = ok ? GDALDatasetGetLayerCount(call.dataset) : 0;
    if (ok && !all) ok = layers_choose(&call, file->layer, &first, &end);
    size_t number = 0;
    for (int i = first; ok && i < end; i++)
        ok = read_layer(&call, GDALDatasetGetLayer(call.dataset, i), &number, view);
    return call_end(&call, ok);
}

bool gis_parse_shapes(const char *const *texts, size_t count, const gis_view_t *view, size_t *bad,
                      char *error) {
    call_t call;
    call_begin(&call, error);
    passage_t passage;
    bool ok = passage_open(&passage, &call, NULL, view);
    for (size_t i = 0; ok && i < count; i++) {
        if (!*texts[i]) continue;
        OGRGeometryH geometry = geometry_parse(texts[i]);
        if (!geometry) *bad = i;
        ok = geometry && passage_send(&passage, i, geometry);
    }
    passage_close(&passage);
    return call_end(&call, ok);
}
