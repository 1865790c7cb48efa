#include "scene/page.h"

#include "base/module.h"
#include "scene/view.h"

/* Fitted points lie on steps of 1 / GRID, which hides the last bits of the projection. */
#define GRID 1024.0

static void choose_by_coverage(scene_t *scene, const scene_options_t *options) {
    coverage_t coverage = projection_coverage(scene->sites, scene->points);
    if (options->widen) options->widen(options->parts, (double *)&coverage, sizeof coverage / sizeof(double));
    projection_choose(&scene->projection, &coverage);
}

static box_t extent_of_whole(box_t extent, const scene_options_t *options) {
    double sides[] = {-extent.x0, -extent.y0, extent.x1, extent.y1};
    if (options->widen) options->widen(options->parts, sides, 4);
    return (box_t){-sides[0], -sides[1], sides[2], sides[3]};
}

static bool choose_projection(scene_t *scene, const scene_options_t *options, fault_t *fault) {
    const char *wanted = options->crs;
    projection_t *projection = &scene->projection;
    if (wanted && !scene->crs) { /* it says what plain coordinates are */
        scene->crs = strdup(wanted);
        return scene->crs != NULL;
    }
    if (!wanted && scene->geographic) choose_by_coverage(scene, options);
    if (!wanted) return true;
    char error[GIS_ERROR];
    projection->gis = module_load("gis", "--crs", "GDAL", fault);
    if (!projection->gis) return false;
    projection->transform = projection->gis->open_transform(scene->crs, wanted, error);
    projection->kind = PROJECTION_GDAL;
    if (projection->transform) return true;
    return *error && FAIL(fault, PLACARD_BAD_USAGE, "--crs: %s", error);
}

static bool project_sites(scene_t *scene, box_t *extent, fault_t *fault) {
    scene->origin = POOL_ROOM(&scene->pool, vertex_t, scene->points);
    if (!scene->origin) return false;
    for (point_t p = 0; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        scene->origin[p] = (vertex_t){site->x, site->y};
        if (isnan(site->x)) continue;
        projection_to_page(&scene->projection, &site->x, &site->y);
        if (!(fabs(site->x) + fabs(site->y) < MAX_COORDINATE))
            return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: this point lies outside what --crs can show",
                        scene->path, scene_line(scene, p));
        *extent = box_union(*extent, box_around(site->x, site->y));
    }
    return true;
}

static void fit_sites(scene_t *scene, box_t extent) {
    projection_t *projection = &scene->projection;
    projection_fit(projection, extent, scene->frame, 0.03 * fmin(scene->frame.x1, scene->frame.y1));
    if (scene->earlier) scene_keep_view(scene);
    for (site_t *site = scene->sites; site < scene->sites + scene->points; site++) {
        site->x = round((site->x * projection->scale + projection->shift_x) * GRID) / GRID;
        site->y = round((site->y * projection->scale + projection->shift_y) * GRID) / GRID;
    }
}

bool scene_lay_out(scene_t *scene, const scene_options_t *options, fault_t *fault) {
    bool sized = !isnan(options->width);
    /* Plain coordinates are page units already if the labels' sizes come with them, or stand alone with no
     * page. */
    bool as_they_are = !scene->crs && (scene->own_sizes || (!scene->measured && !sized));
    bool fitted = scene->sites && given_or(options->fit, !as_they_are) != 0;
    scene->framed = sized || fitted;
    scene->frame = (box_t){0, 0, given_or(options->width, 1600), given_or(options->height, 1000)};
    layout_t *layout = &scene->layout;
    layout->draws_unlabelled = options->draws_unlabelled;
    layout->padding = given_or(options->padding, scene->measured ? 3 : 0);
    layout->symbol_size = given_or(options->symbol_size, scene->measured ? 4 : 0);
    layout->offset = given_or(options->offset, 0.75 * layout->symbol_size);
    if (!scene->sites) return true;
    /* Parts of a map take the same steps together, so a failure waits for the last of them. */
    bool ok = choose_projection(scene, options, fault);
    box_t extent = BOX_EMPTY;
    if (ok && (fitted || scene->projection.kind != PROJECTION_NONE))
        ok = project_sites(scene, &extent, fault);
    extent = extent_of_whole(extent, options);
    if (ok && fitted) fit_sites(scene, extent);
    return ok;
}
