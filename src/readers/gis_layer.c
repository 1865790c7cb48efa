#include "readers/gis_layer.h"

#include <stdlib.h>

#include "readers/features.h"
#include "readers/features_read.h"
#include "readers/gis_calls.h"
#include "readers/input.h"
#include "readers/points.h"

static bool apply_degrees(const loader_t *loader) {
    scene_t *scene = loader->scene;
    if (isnan(loader->options->degrees) || scene->coordinates.geographic == (loader->options->degrees != 0))
        return true;
    free(scene->coordinates.crs);
    scene->coordinates.geographic = !scene->coordinates.geographic;
    scene->coordinates.crs = scene->coordinates.geographic ? strdup("EPSG:4326") : NULL;
    return !scene->coordinates.geographic || scene->coordinates.crs;
}

static bool place_features(const features_t *features) {
    const loader_t *loader = features->loader;
    scene_t *scene = loader->scene;
    if (!open_sites(loader, scene->attributes.table.rows) || !apply_degrees(loader)) return false;
    for (point_t p = 0; p < scene->points; p++) {
        vertex_t place = features->features[p].place;
        if (fabs(place.x) > MAX_COORDINATE || fabs(place.y) > MAX_COORDINATE ||
            isnan(place.x) != isnan(place.y))
            return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                        "%s:%u: this feature's coordinates are not finite numbers", scene->path, p + 1);
        if (scene->coordinates.geographic && (fabs(place.x) > 360 || fabs(place.y) > 90))
            return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                        "%s:%u: this feature lies at %g, %g, which is no longitude and latitude; if they "
                        "are not swapped, give --degrees=false",
                        scene->path, p + 1, place.x, place.y);
        scene->sites[p] = (site_t){place.x, place.y, 0, 0};
    }
    if (features->has_ids) scene->attributes.feature_id = POOL_ARRAY(&scene->pool, int64_t, scene->points);
    for (point_t p = 0; scene->attributes.feature_id && p < scene->points; p++)
        scene->attributes.feature_id[p] = features->features[p].id;
    scene->coordinates.apart = true;
    return !scene->pool.failed;
}

static void tell_of_guesses(const features_t *features) {
    const loader_t *loader = features->loader;
    const scene_t *scene = loader->scene;
    const context_t *context = loader->context;
    tell_of_derived(loader, features->derived);
    if (features->recoded)
        notify(context,
               "%s: its text is not UTF-8, so it is read as Windows-1252; if that is wrong, give --encoding",
               scene->path);
    if (features->has_geometry && !scene->coordinates.crs && isnan(loader->options->degrees) &&
        !loader->options->crs)
        notify(context,
               "%s: it names no coordinate system, so its coordinates are taken as plain ones; give "
               "--degrees for longitude and latitude, or --crs",
               scene->path);
    if (features->lacks_data)
        notify(context,
               "%s: its ExtendedData is left out; to keep it, convert the file with: ogr2ogr map.gpkg FILE",
               scene->path);
}

bool load_layer(loader_t *loader, input_t *input) {
    features_t features = {.loader = loader, .wants_places = true};
    bool ok = features_read(&features, input);
    if (features.crs_is_link)
        notify(loader->context,
               "%s: it names its coordinate system by a link or a file, which placard does not follow; if "
               "that is not WGS 84, give --degrees=false and --crs",
               loader->scene->path);
    if (ok) ok = features.has_geometry ? place_features(&features) : load_points(loader);
    if (ok) tell_of_guesses(&features);
    free(features.features);
    return ok;
}
