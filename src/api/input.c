/* Getting a problem into a handle. */
#include <stdlib.h>
#include <sys/stat.h>
#include <zlib.h>

#include "api/maps.h"
#include "formats/dat.h"

/* Returns whether to go on. Ranks other than 0 do not: they get the problem when a search starts. */
static bool begin_load(placard *handle) {
    if (!handle) return false;
    handle_unload(handle);
    handle->instance.seconds = -clock_now();
    handle_pin(handle);
    return handle_begin(handle) && handle_is_root(handle) && handle_check_kernels(handle);
}

static placard_status end_load(placard *handle, bool ok) {
    if (!handle) return PLACARD_BAD_USAGE;
    topology_unpin(&handle->topology);
    ok = handle_agree(handle, ok || !handle_is_root(handle));
    handle->instance.loaded = true;
    handle->instance.seconds += clock_now();
    if (!ok) handle_unload(handle);
    return handle_end(handle, ok);
}

/* By its name; a file with an unknown one is a table if its first line is not all numbers. A pipe can be read
 * only once, so it is taken for a conflict graph. */
static bool is_map(const char *path) {
    if (path_has_extension(path, ".dat")) return false;
    if (path_has_extension(path, ".csv") || path_has_extension(path, ".tsv") || path_is_gis(path))
        return true;
    struct stat status;
    gzFile file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? gzopen(path, "rbe") : NULL;
    char start[256] = "";
    int length = file ? gzread(file, start, sizeof start) : 0;
    if (file) gzclose(file);
    for (int i = 0; i < length; i++)
        if (start[i] >= ',' && (start[i] < '0' || start[i] > '9')) return true;
    return false;
}

static void notice_map_options(placard *handle, const char *path) {
    for (option_t option = OPTION_POSITIONS; option < OPTION_COUNT; option++)
        if (handle_option(handle, option)->given)
            handle_notice(handle, "%s: --%s is for maps, and does nothing to a conflict graph", path,
                          option_table[option].name);
}

static bool read_file(placard *handle, const char *path) {
    instance_t *instance = &handle->instance;
    if (!path) return FAIL(&handle->fault, PLACARD_BAD_USAGE, "placard_read needs a path");
    instance->path = strdup(path);
    if (!instance->path) return false;
    if (is_map(path)) return handle_read_map(handle, instance->path);
    notice_map_options(handle, path);
    return dat_read(&instance->problem, path, handle_kernels(handle), handle_threads(handle), &handle->fault);
}

placard_status placard_read(placard *handle, const char *path) {
    return end_load(handle, begin_load(handle) && read_file(handle, path));
}

static bool generate(placard *handle) {
    instance_t *instance = &handle->instance;
    const setting_value_t *points = handle_option(handle, OPTION_POINTS),
                          *page = handle_option(handle, OPTION_PAGE);
    const setting_value_t *label = handle_option(handle, OPTION_LABEL_SIZE),
                          *positions = handle_option(handle, OPTION_POSITIONS);
    if (!points->given) return FAIL(&handle->fault, PLACARD_BAD_USAGE, "generate needs --points");
    if (!memory_check(points->whole * (sizeof(site_t) + 16), "the map", &handle->fault)) return false;
    scene_open(&instance->map, (uint32_t)points->whole);
    site_t *sites = POOL_ARRAY(&instance->map.pool, site_t, points->whole);
    if (!sites) return false;
    double growth = sqrt(fmax(points->real / 1000, 1));
    sites_generate(sites, (uint32_t)points->whole, page->given ? page->real : 792 * growth,
                   page->given ? page->height : 612 * growth, label->given ? label->real : 30,
                   label->given ? label->height : 7, handle_option(handle, OPTION_SEED)->whole);
    instance->map.candidates =
        (candidates_t){.sites = sites, .positions = positions->given ? (uint32_t)positions->real : 4};
    return problem_open(&instance->problem, points->whole, NULL, instance->map.candidates.positions,
                        &handle->fault);
}

placard_status placard_generate(placard *handle) {
    return end_load(handle, begin_load(handle) && generate(handle));
}

static bool open_counted(placard *handle, size_t points, const uint32_t *counts, bool has_data) {
    if ((points && !counts) || !has_data) return FAIL(&handle->fault, PLACARD_BAD_USAGE, "an array is NULL");
    return problem_open(&handle->instance.problem, points, counts, 0, &handle->fault);
}

placard_status placard_load_graph(placard *handle, size_t points, const uint32_t *counts, size_t conflicts,
                                  const uint32_t *pairs) {
    bool ok = begin_load(handle) && open_counted(handle, points, counts, pairs || !conflicts) &&
              graph_link_pairs(&handle->instance.problem.graph, conflicts, pairs, &handle->fault);
    return end_load(handle, ok);
}

static bool copy_boxes(placard *handle, const double *numbers) {
    instance_t *instance = &handle->instance;
    const graph_t *graph = &instance->problem.graph;
    scene_open(&instance->map, graph->points);
    box_t *boxes = POOL_ARRAY(&instance->map.pool, box_t, graph_candidates(graph));
    if (!boxes) return false;
    for (size_t c = 0; numbers && c < graph_candidates(graph); c++) {
        boxes[c] = (box_t){numbers[4 * c], numbers[4 * c + 1], numbers[4 * c + 2], numbers[4 * c + 3]};
        if (!box_is_sound(boxes[c]))
            return FAIL(&handle->fault, PLACARD_BAD_INPUT, "box %zu is not finite with x0 < x1 and y0 < y1",
                        c);
    }
    instance->map.candidates = (candidates_t){.boxes = boxes, .first_box = graph->first_candidate};
    return true;
}

placard_status placard_load_boxes(placard *handle, size_t points, const uint32_t *counts,
                                  const double *boxes) {
    return end_load(handle, begin_load(handle) && open_counted(handle, points, counts, boxes || !points) &&
                                copy_boxes(handle, boxes));
}

static bool require_problem(placard *handle) {
    return handle->instance.loaded || FAIL(&handle->fault, PLACARD_BAD_USAGE, "no problem is loaded");
}

static bool load_weights(placard *handle, const double *weights) {
    instance_t *instance = &handle->instance;
    problem_t *problem = &instance->problem;
    pool_t scratch = {0};
    uint32_t *given = POOL_ROOM(&scratch, uint32_t, instance->map.number ? problem->graph.points : 0);
    bool ok = given && require_problem(handle) && problem_set_weights(problem, weights, &handle->fault);
    if (ok && weights && instance->map.number) {
        memcpy(given, problem->weight, problem->graph.points * sizeof *given);
        for (point_t p = 0; p < problem->graph.points; p++)
            problem->weight[p] = given[scene_number(&instance->map, p)];
    }
    pool_release(&scratch);
    return ok;
}

placard_status placard_load_weights(placard *handle, const double *weights) {
    bool ok = handle && handle_begin(handle) &&
              handle_agree(handle, !handle_is_root(handle) || load_weights(handle, weights));
    if (ok) handle_drop_labeling(handle);
    return handle_end(handle, ok);
}

bool handle_prepare(placard *handle) {
    instance_t *instance = &handle->instance;
    problem_t *problem = &instance->problem;
    const setting_value_t *objective = handle_option(handle, OPTION_OBJECTIVE);
    if (!require_problem(handle) || !handle_check_kernels(handle)) return false;
    bool geometric = scene_has_geometry(&instance->map);
    objective_t before = problem->objective;
    problem->objective = objective->given ? (objective_t)objective->whole
                         : geometric      ? OBJECTIVE_SELECT
                                          : OBJECTIVE_FREE;
    /* Thinning depends on the objective and the weights, and finishing a labeling changes a thinned graph. */
    if (geometric && (!instance->linked || instance->map.thinned || problem->objective != before)) {
        linking_t linking = handle_linking(handle);
        instance->fingerprint = 0;
        instance->linked = map_link(&linking);
        if (!instance->linked) {
            handle_drop_labeling(handle);
            return false;
        }
        if (instance->map.thinned) handle_fingerprint(handle);
    }
    return problem_set_preferences(problem, handle_option(handle, OPTION_PREFERENCES)->whole) &&
           problem_check_range(problem, &handle->fault);
}
