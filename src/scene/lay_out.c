#include "scene/lay_out.h"

#include <stdlib.h>

#include "base/module.h"
#include "base/string_tools.h"
#include "scene/extent.h"
#include "scene/view.h"

typedef struct {
    scene_t *scene;
    const scene_options_t *options;
    const context_t *context;
    bool in_degrees; /* the projection is a built-in one */
    box_t wanted;    /* by --extent */
    box_t shown;     /* on the page, before it is scaled */
} planner_t;

/* The sites as they are now, beside their earlier places, in the order of the input. */
static bool list_anchors(const planner_t *planner, anchors_t *anchors) {
    const scene_t *scene = planner->scene;
    *anchors = (anchors_t){.lockstep = planner->options->lockstep};
    bool ok = true;
    for (uint32_t number = 0; ok && number < scene->points; number++) {
        point_t p = scene_point_at(scene, number);
        const earlier_t *earlier = scene->start.earlier + p;
        if (earlier->found) ok = anchors_add(anchors, scene_dot(scene, p), earlier->place);
    }
    return ok;
}

static coverage_t find_coverage(const scene_t *scene, int threads) {
    coverage_t coverage = projection_coverage(NULL, 0);
#pragma omp parallel for num_threads(threads)
    for (int thread = 0; thread < threads; thread++) {
        point_t first = (point_t)((uint64_t)scene->points * (uint64_t)thread / (uint64_t)threads);
        point_t end = (point_t)((uint64_t)scene->points * (uint64_t)(thread + 1) / (uint64_t)threads);
        coverage_t own = projection_coverage(scene->sites + first, end - first);
#pragma omp critical
        coverage_merge(&coverage, &own);
    }
    return coverage;
}

static bool choose_built_in(const planner_t *planner) {
    scene_t *scene = planner->scene;
    const scene_options_t *options = planner->options;
    coverage_t coverage = find_coverage(scene, threads_for_points(scene, planner->context));
    lockstep_widen(options->lockstep, (double *)&coverage, sizeof coverage / sizeof(double));
    projection_choose(&scene->page.projection, &coverage);
    if (options->extent) extent_choose_projection(planner->wanted, &scene->page.projection);
    if (options->extent || !scene->start.earlier) return true;
    anchors_t anchors;
    bool ok = list_anchors(planner, &anchors);
    if (ok) view_keep_centre(&scene->page.projection, &anchors);
    free(anchors.items);
    return ok;
}

static bool open_system(const planner_t *planner) {
    scene_t *scene = planner->scene;
    projection_t *projection = &scene->page.projection;
    const char *wanted = planner->options->crs;
    fault_t *fault = planner->context->fault;
    char error[GIS_ERROR];
    projection->gis = module_load("gis", wanted ? "--crs" : scene->path, "GDAL", fault);
    if (!projection->gis) return false;
    if (!projection->gis->describe_system(wanted ? wanted : scene->coordinates.crs, &projection->axes, error))
        return FAIL(fault, wanted ? PLACARD_BAD_USAGE : PLACARD_BAD_INPUT, "%s: %s",
                    wanted ? "--crs" : scene->path, error);
    if (!wanted) return true;
    if (!scene->coordinates.crs)
        return (scene->coordinates.crs = string_copy(wanted)) !=
               NULL; /* it says what plain coordinates are */
    scene->page.crs = string_copy(wanted);
    if (!scene->page.crs) return false;
    projection->transform = projection->gis->open_transform(scene->coordinates.crs, wanted, error);
    projection->kind = PROJECTION_GDAL;
    return projection->transform || (*error && FAIL(fault, PLACARD_BAD_USAGE, "--crs: %s", error));
}

static bool is_wanted(const planner_t *planner, vertex_t origin, const site_t *site) {
    if (!planner->options->extent) return true;
    if (planner->in_degrees) return extent_holds(planner->wanted, true, origin.x, origin.y);
    return extent_holds(planner->shown, false, site->x, site->y);
}

/* Returns false if the projection cannot show the point. */
static bool project_site(const planner_t *planner, point_t p) {
    scene_t *scene = planner->scene;
    site_t *site = scene->sites + p;
    scene->coordinates.origin[p] = (vertex_t){site->x, site->y};
    if (isnan(site->x)) return true;
    projection_to_page(&scene->page.projection, &site->x, &site->y);
    if (is_wanted(planner, scene->coordinates.origin[p], site))
        return fabs(site->x) + fabs(site->y) < MAX_COORDINATE;
    site->x = site->y = NAN;
    scene->flaw[p] = FLAW_OUTSIDE;
    return true;
}

/* `hull` gets that of the sites. One of GDAL's transforms serves only one thread. */
static bool project_sites(const planner_t *planner, box_t *hull) {
    scene_t *scene = planner->scene;
    scene->coordinates.origin = POOL_ROOM(&scene->pool, vertex_t, scene->points);
    if (!scene->coordinates.origin) return false;
    uint32_t first_lost = NO_POINT;
#pragma omp parallel num_threads(threads_for_points(scene, planner->context))                                \
    reduction(min                                                                                            \
              : first_lost) if (!scene->page.projection.transform)
    {
        box_t own = BOX_EMPTY;
#pragma omp for schedule(dynamic, 4096) nowait
        for (point_t p = 0; p < scene->points; p++) {
            if (!project_site(planner, p) && scene_number(scene, p) < first_lost)
                first_lost = scene_number(scene, p);
            if (!isnan(scene->sites[p].x))
                own = box_union(own, box_around(scene->sites[p].x, scene->sites[p].y));
        }
#pragma omp critical
        *hull = box_union(*hull, own);
    }
    return first_lost == NO_POINT ||
           FAIL(planner->context->fault, PLACARD_BAD_INPUT,
                "%s:%zu: this point lies outside what --crs can show; --extent leaves such points out",
                scene->path, scene_line(scene, scene_point_at(scene, first_lost)));
}

static void tell_of_sliver(const planner_t *planner) {
    const scene_t *scene = planner->scene;
    double width = (planner->shown.x1 - planner->shown.x0) * scene->page.projection.scale;
    double height = (planner->shown.y1 - planner->shown.y0) * scene->page.projection.scale_y;
    if (scene->coordinates.crs || !isnan(planner->options->stretch) || !(width > 0 && height > 0)) return;
    if (width < scene->page.frame.x1 / 10 || height < scene->page.frame.y1 / 10)
        notify(planner->context,
               "%s: at one scale for x and y, the points fill only %.0f by %.0f of the frame; for a plot, "
               "give --stretch",
               scene->path, width, height);
}

/* A view that is recovered from rounded places rounds some of them the other way. Those points go back to
 * where they were, or else their labels would creep with each start. */
static void snap_to_earlier(scene_t *scene) {
    for (point_t p = 0; p < scene->points; p++) {
        const earlier_t *earlier = scene->start.earlier + p;
        double distance = vertex_distance(earlier->place, scene_dot(scene, p));
        if (!earlier->found || !(distance > 0 && distance < SAME_PLACE)) continue;
        scene->sites[p].x = page_round(earlier->place.x);
        scene->sites[p].y = page_round(earlier->place.y);
        scene->start.has_snapped = true;
    }
}

static bool fit_sites(const planner_t *planner) {
    scene_t *scene = planner->scene;
    projection_t *projection = &scene->page.projection;
    bool stretch = planner->options->stretch == 1;
    projection_fit(projection, planner->shown, scene->page.frame, page_margin(planner->options), stretch);
    bool is_recovered = false;
    if (scene->start.earlier && !planner->options->extent) {
        anchors_t anchors;
        bool ok = list_anchors(planner, &anchors);
        if (ok)
            is_recovered = view_keep_scale(projection, &anchors, planner->shown, scene->page.frame, stretch);
        free(anchors.items);
        if (!ok) return false;
    }
#pragma omp parallel for num_threads(threads_for_points(scene, planner->context)) schedule(dynamic, 4096)
    for (point_t p = 0; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        site->x = page_round(site->x * projection->scale + projection->shift_x);
        site->y = page_round(site->y * projection->scale_y + projection->shift_y);
    }
    if (is_recovered && !planner->options->skips_snapping) snap_to_earlier(scene);
    if (is_recovered)
        scene->start.has_snapped = lockstep_any(planner->options->lockstep, scene->start.has_snapped);
    tell_of_sliver(planner);
    return true;
}

static void tell_of_empty_extent(const planner_t *planner) {
    const scene_t *scene = planner->scene;
    lockstep_t *lockstep = planner->options->lockstep;
    if (!lockstep_any(lockstep, scene->points > 0)) return;
    if (lockstep_any(lockstep, memchr(scene->flaw, FLAW_NONE, scene->points) != NULL)) return;
    notify(planner->context,
           "%s: no point with a label lies within --extent, which is in the coordinates of %s", scene->path,
           scene->page.crs ? "--crs" : "the input");
}

static bool place_sites(planner_t *planner, bool fitted) {
    scene_t *scene = planner->scene;
    const scene_options_t *options = planner->options;
    if (options->extent &&
        !extent_parse(&planner->wanted, options->extent, planner->in_degrees, planner->context->fault))
        return false;
    if (planner->in_degrees && !choose_built_in(planner)) return false;
    if (!planner->in_degrees && (scene->coordinates.crs || options->crs) && !open_system(planner))
        return false;
    if (options->extent) planner->shown = extent_on_page(planner->wanted, &scene->page.projection);
    if (!fitted && !scene->coordinates.crs && !options->extent) return true;
    box_t hull = BOX_EMPTY;
    if (!lockstep_check(options->lockstep, project_sites(planner, &hull))) return false;
    if (!options->extent) planner->shown = lockstep_hull(options->lockstep, hull);
    if (fitted && !fit_sites(planner)) return false;
    if (options->extent) tell_of_empty_extent(planner);
    return true;
}

bool scene_set_layout(scene_t *scene, const scene_options_t *options, fault_t *fault) {
    layout_t *layout = &scene->layout;
    layout->draws_unlabelled = options->draws_unlabelled;
    layout->padding = given_or(options->padding, scene->texts.measured ? 3 : 0);
    layout->symbol_size = given_or(options->symbol_size, scene->texts.measured ? 4 : 0);
    layout->offset = given_or(options->offset, 0.75 * layout->symbol_size);
    layout->offset_follows = isnan(options->offset);
    layout->leaders = scene->sites ? options->leaders : 0;
    layout->leader_after = layout->leaders > 0 ? options->leader_after : NAN;
    layout->distinct = options->distinct;
    return (layout->symbol_size >= 0 && layout->symbol_size <= 1e9) ||
           FAIL(fault, PLACARD_BAD_USAGE, "--symbol-size must be from 0 to 1e9, or a column");
}

bool scene_lay_out(scene_t *scene, const scene_options_t *options, const context_t *context) {
    bool sized = !isnan(options->width), scaled = options->extent || options->stretch == 1;
    /* Plain coordinates are page units already if the labels' sizes come with them, or stand alone with no
     * page. */
    bool as_they_are =
        !scene->coordinates.crs && !scaled && (scene->texts.own_sizes || (!scene->texts.measured && !sized));
    bool fitted = scene->sites && given_or(options->fit, !as_they_are) != 0;
    if (scene->sites && !fitted && options->stretch == 1)
        notify(context, "%s: --stretch does nothing with --fit=false", scene->path);
    scene->page.framed = sized || fitted;
    scene->page.frame = page_frame(options);
    if (!scene_set_layout(scene, options, context->fault)) return false;
    planner_t planner = {scene,     options,  context, scene->coordinates.geographic && !options->crs,
                         BOX_EMPTY, BOX_EMPTY};
    return !scene->sites || place_sites(&planner, fitted);
}
