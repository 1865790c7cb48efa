#include "scene/arrays.h"

#include "base/string_tools.h"
#include "scene/complete.h"
#include "scene/constraints.h"
#include "scene/obstacles.h"

static bool refuse(const char *name, size_t index, double value, const char *rule, fault_t *fault) {
    return FAIL(fault, PLACARD_BAD_INPUT, "point %zu has %s %g; %s", index + 1, name, value, rule);
}

static bool take_site(scene_t *scene, const point_arrays_t *arrays, const scene_options_t *options, point_t p,
                      fault_t *fault) {
    site_t site = {arrays->x[p], arrays->y[p], arrays->width ? arrays->width[p] : options->label_width,
                   arrays->height ? arrays->height[p] : options->label_height};
    const char *range = scene->coordinates.geographic
                            ? "a longitude is within 360 of 0, and a latitude within 90"
                            : "a coordinate is within 1e30 of 0, or NaN for none";
    const char *size = "a size is from 0 to 1e30";
    if (fabs(site.x) > (scene->coordinates.geographic ? 360 : MAX_COORDINATE))
        return refuse("x", p, site.x, range, fault);
    if (fabs(site.y) > (scene->coordinates.geographic ? 90 : MAX_COORDINATE))
        return refuse("y", p, site.y, range, fault);
    if (!(site.width >= 0 && site.width <= MAX_COORDINATE))
        return refuse("width", p, site.width, size, fault);
    if (!(site.height >= 0 && site.height <= MAX_COORDINATE))
        return refuse("height", p, site.height, size, fault);
    if (site.width == 0 || site.height == 0) scene->flaw[p] = FLAW_NO_TEXT;
    if (isnan(site.x + site.y)) {
        site.x = site.y = NAN;
        scene->flaw[p] = FLAW_NO_COORDINATES;
    }
    scene->sites[p] = site;
    return true;
}

bool scene_from_points(scene_t *scene, const point_arrays_t *arrays, const scene_options_t *options,
                       const context_t *context) {
    point_arrays_t taken = *arrays;
    scene->texts.own_sizes = isnan(options->label_width);
    if (!scene->texts.own_sizes) taken.width = taken.height = NULL;
    if (arrays->points && (!arrays->x || !arrays->y))
        return FAIL(context->fault, PLACARD_BAD_USAGE, "an array is NULL");
    if (arrays->points && scene->texts.own_sizes && (!arrays->width || !arrays->height))
        return FAIL(context->fault, PLACARD_BAD_USAGE,
                    "labels need widths and heights, or the option label-size");
    scene->coordinates.geographic = given_or(options->degrees, 0) != 0;
    if (scene->coordinates.geographic) scene->coordinates.crs = string_copy("EPSG:4326");
    if (scene->coordinates.geographic && !scene->coordinates.crs) return false;
    positions_t positions = positions_or_first(options->positions, NAMED_POSITIONS);
    if (!scene_open_sites(scene, arrays->points, positions, context->fault)) return false;
    for (point_t p = 0; p < scene->points; p++)
        if (!take_site(scene, &taken, options, p, context->fault)) return false;
    return scene_make_page(scene, options, context);
}

bool scene_from_boxes(scene_t *scene, size_t points, const uint32_t *counts, const double *boxes,
                      fault_t *fault) {
    if (points && (!counts || !boxes)) return FAIL(fault, PLACARD_BAD_USAGE, "an array is NULL");
    if (!scene_open_boxes(scene, points, counts, fault)) return false;
    for (size_t c = 0; points && c < scene->first_box[points]; c++) {
        scene->boxes[c] = (box_t){boxes[4 * c], boxes[4 * c + 1], boxes[4 * c + 2], boxes[4 * c + 3]};
        if (!box_is_sound(scene->boxes[c]))
            return FAIL(fault, PLACARD_BAD_INPUT, "box %zu is not finite with x0 < x1 and y0 < y1", c);
    }
    return true;
}

/* Each of these takes a column in the scene's order, or NULL for none. */

static bool set_weights(scene_t *scene, double *values, fault_t *fault) {
    constraints_t *constraints = &scene->constraints;
    for (point_t p = 0; values && p < scene->points; p++)
        if (!isfinite(values[p]) || values[p] < 0)
            return refuse("weight", scene_number(scene, p), values[p], "weights are finite and not negative",
                          fault);
    double *weight = values ? constraints->weight : NULL;
    if (values && !weight) weight = POOL_ROOM(&scene->pool, double, scene->points);
    if (values && !weight) return false;
    if (values) memcpy(weight, values, scene->points * sizeof *values);
    constraints->weight = weight;
    constraints->box_weight = NULL;
    return true;
}

static bool set_priorities(scene_t *scene, double *values, fault_t *fault) {
    (void)fault;
    if (!values) scene->constraints.priority = NULL;
    scene->constraints.rank = NULL;
    for (point_t p = 0; values && p < scene->points; p++) values[p] = given_or(values[p], -INFINITY);
    return !values || scene_set_priorities(scene, values);
}

static bool set_required(scene_t *scene, double *values, fault_t *fault) {
    (void)fault;
    bool *required = values ? scene->constraints.required : NULL;
    if (values && !required) required = POOL_ROOM(&scene->pool, bool, scene->points);
    if (values && !required) return false;
    for (point_t p = 0; values && p < scene->points; p++) required[p] = given_or(values[p], 0) != 0;
    scene->constraints.required = required;
    return true;
}

static bool set_pins(scene_t *scene, double *values, fault_t *fault) {
    for (point_t p = 0; values && p < scene->points; p++) {
        double number = values[p] = given_or(values[p], 0);
        if (number < 0 || number > scene_positions(scene, p) || number != floor(number))
            return refuse("pin", scene_number(scene, p), number,
                          "a pin is the number of one of its positions, from 1, or 0 for none", fault);
    }
    position_t *pin = values ? scene->constraints.pin : NULL;
    if (values && !pin) pin = POOL_ROOM(&scene->pool, position_t, scene->points);
    if (values && !pin) return false;
    for (point_t p = 0; values && p < scene->points; p++)
        pin[p] = values[p] == 0 ? HIDDEN : (position_t)(values[p] - 1);
    scene->constraints.pin = pin;
    return true;
}

static bool set_symbols(scene_t *scene, double *values, fault_t *fault) {
    if (!scene->sites || scene->stack.layers)
        return FAIL(fault, PLACARD_BAD_USAGE, "the column symbol-size is for one layer of points");
    for (point_t p = 0; values && p < scene->points; p++)
        if (values[p] < 0 || values[p] > 1e9)
            return refuse("symbol-size", scene_number(scene, p), values[p],
                          "a symbol's size is from 0 to 1e9", fault);
    float *size = values ? scene->symbol_size : NULL;
    if (values && !size) size = POOL_ROOM(&scene->pool, float, scene->points);
    if (values && !size) return false;
    for (point_t p = 0; values && p < scene->points; p++)
        size[p] = (float)given_or(values[p], scene->layout.symbol_size);
    scene->symbol_size = size;
    return true;
}

typedef struct {
    const char *name;
    bool (*set)(scene_t *scene, double *values, fault_t *fault);
} column_setter_t;

bool scene_load_column(scene_t *scene, const char *name, const double *values, fault_t *fault) {
    static const column_setter_t setters[] = {{"weight", set_weights},      {"priority", set_priorities},
                                              {"require", set_required},    {"pin", set_pins},
                                              {"symbol-size", set_symbols}, {0}};
    const column_setter_t *setter = setters;
    while (setter->name && (!name || strcmp(setter->name, name) != 0)) setter++;
    if (!setter->name)
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "there is no column \"%.100s\"; use weight, priority, require, pin or symbol-size",
                    name ? name : "");
    if (setter->set != set_weights && !scene_has_geometry(scene))
        return FAIL(fault, PLACARD_BAD_USAGE, "the column %s is for maps, and this is a conflict graph",
                    name);
    if (!values) return setter->set(scene, NULL, fault);
    pool_t scratch = {0};
    double *sorted = POOL_ROOM(&scratch, double, scene->points);
    if (!sorted) return false;
    for (point_t p = 0; p < scene->points; p++) sorted[p] = values[scene_number(scene, p)];
    bool ok = setter->set(scene, sorted, fault);
    pool_release(&scratch);
    return ok;
}

static bool check_shapes(size_t shapes, const uint32_t *counts, const double *xy, fault_t *fault) {
    for (size_t s = 0; s < shapes; xy += 2 * (size_t)counts[s++]) {
        if (!counts[s]) return FAIL(fault, PLACARD_BAD_INPUT, "obstacle %zu has no vertices", s + 1);
        for (size_t i = 0; i < 2 * (size_t)counts[s]; i++)
            if (!(fabs(xy[i]) <= MAX_COORDINATE))
                return FAIL(fault, PLACARD_BAD_INPUT,
                            "obstacle %zu has the coordinate %g; a coordinate is within 1e30 of 0", s + 1,
                            xy[i]);
    }
    return true;
}

static shape_kind_t kind_of(const double *xy, size_t count) {
    if (count == 1) return SHAPE_POINT;
    bool closed = count > 3 && xy[0] == xy[2 * count - 2] && xy[1] == xy[2 * count - 1];
    return closed ? SHAPE_SHELL : SHAPE_LINE;
}

bool scene_load_obstacles(scene_t *scene, size_t shapes, const uint32_t *counts, const double *xy,
                          fault_t *fault) {
    if (shapes && (!counts || !xy)) return FAIL(fault, PLACARD_BAD_USAGE, "an array is NULL");
    if (!scene_has_geometry(scene))
        return FAIL(fault, PLACARD_BAD_USAGE, "obstacles are for maps, and this is a conflict graph");
    if (!check_shapes(shapes, counts, xy, fault)) return false;
    for (size_t s = 0; s < shapes; xy += 2 * (size_t)counts[s++])
        if (!scene_add_obstacle(scene, kind_of(xy, counts[s]), xy, counts[s])) return false;
    return true;
}
