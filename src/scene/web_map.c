#include "scene/web_map.h"

#include <stdlib.h>

#include "base/module.h"
#include "base/real.h"
#include "base/rng.h"
#include "base/string_tools.h"
#include "geometry/mercator.h"
#include "scene/extent.h"
#include "scene/lay_out.h"

#define DEGREES "EPSG:4326"

const char *anchor_name(position_t standard) {
    static const char *const names[] = {"bottom-left", "bottom-right", "top-left", "top-right",
                                        "left",        "right",        "bottom",   "top"};
    if (standard == CENTRE) return "center";
    return standard < NAMED_POSITIONS ? names[standard] : "";
}

static bool parse_levels(zoom_t *zoom, const char *text, fault_t *fault) {
    char *end = NULL;
    unsigned long first = strtoul(text, &end, 10), last = first;
    if (*end == '-' && is_digit(end[1])) last = strtoul(end + 1, &end, 10);
    if (!is_digit(*text) || *end || first > last || last > LAST_LEVEL)
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "--zoom is \"%.100s\"; it must be FIRST-LAST, rising, with levels from 0 to %d", text,
                    LAST_LEVEL);
    *zoom = (zoom_t){true, (level_t)first, (level_t)last};
    return true;
}

static bool transform_sites(scene_t *scene, const char *crs, fault_t *fault) {
    char error[GIS_ERROR];
    const gis_module_t *gis = module_load("gis", scene->path, "GDAL", fault);
    if (!gis) return false;
    void *transform = gis->open_transform(crs, DEGREES, error);
    if (!transform) return *error && FAIL(fault, PLACARD_BAD_INPUT, "%s: %s", scene->path, error);
    point_t p = 0;
    for (; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        if (isnan(site->x)) continue;
        gis->transform(transform, false, &site->x, &site->y);
        if (!isfinite(site->x + site->y)) break;
    }
    gis->close_transform(transform);
    return p == scene->points || FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: this point is not on the globe",
                                      scene->path, scene_line(scene, p));
}

static bool bring_to_degrees(scene_t *scene, const scene_options_t *options, fault_t *fault) {
    const char *crs = scene->coordinates.crs ? scene->coordinates.crs : options->crs;
    if (!crs)
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "%s: --zoom needs places on the globe; give --degrees if these are longitude and "
                    "latitude, or else their system with --crs",
                    scene->path);
    if (scene->coordinates.crs && options->crs)
        return FAIL(fault, PLACARD_BAD_USAGE, "--zoom is for Web Mercator, and so cannot have another --crs");
    if (strcmp(crs, DEGREES) != 0 && !transform_sites(scene, crs, fault)) return false;
    free(scene->coordinates.crs);
    scene->coordinates.crs = string_copy(DEGREES);
    scene->coordinates.geographic = true;
    return scene->coordinates.crs != NULL;
}

static bool take_origins(scene_t *scene, const scene_options_t *options, const context_t *context) {
    box_t extent = BOX_EMPTY;
    if (options->extent && !extent_parse(&extent, options->extent, true, context->fault)) return false;
    scene->coordinates.origin = POOL_ROOM(&scene->pool, vertex_t, scene->points);
    if (!scene->coordinates.origin) return false;
    point_t polar = NO_POINT;
    for (point_t p = 0; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        scene->coordinates.origin[p] = (vertex_t){site->x, site->y};
        if (isnan(site->x)) continue;
        bool outside = options->extent && !extent_holds(extent, true, site->x, site->y);
        if (outside) scene->flaw[p] = FLAW_OUTSIDE;
        if (!scene->flaw[p] && fabs(site->y) > LAST_LATITUDE && polar == NO_POINT) polar = p;
        site->x = site->y = outside ? NAN : 0;
    }
    size_t line = lockstep_first_line(options->lockstep, polar == NO_POINT ? 0 : scene_line(scene, polar));
    if (line)
        notify(context,
               "%s:%zu: a web map ends at 85.045 degrees of latitude; this point, the first beyond that, is "
               "labelled at its edge",
               scene->path, line);
    return true;
}

bool web_map_lay_out(scene_t *scene, const scene_options_t *options, const context_t *context) {
    fault_t *fault = context->fault;
    if (!scene->sites)
        return FAIL(fault, PLACARD_BAD_USAGE, "%s: --zoom is for points, and this is a table of boxes",
                    scene->path);
    if (options->positions.count > NAMED_POSITIONS)
        return FAIL(fault, PLACARD_BAD_USAGE, "--zoom takes at most %d --positions", NAMED_POSITIONS);
    if (!parse_levels(&scene->page.zoom, options->zoom, fault)) return false;
    if (!scene_set_layout(scene, options, fault)) return false;
    if (!bring_to_degrees(scene, options, fault)) return false;
    return take_origins(scene, options, context);
}

uint64_t web_map_fingerprint(const scene_t *scene, uint64_t hash, bool is_first) {
    if (is_first) hash += 256U * scene->page.zoom.first + scene->page.zoom.last;
    for (point_t p = 0; p < scene->points; p++) {
        uint64_t bits[2] = {0, 0};
        if (!scene->flaw[p]) memcpy(bits, scene->coordinates.origin + p, sizeof bits);
        hash = rng_mix(rng_mix(hash + bits[0]) + bits[1]);
    }
    return hash;
}
