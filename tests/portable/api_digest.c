/* Solves seeded arrays through the public API, and prints a line for each case with a hash of every bit of
 * its result. All builds must print the same. With the argument `core`, the host must also be refused.
 * Any other argument picks the cases whose names begin with it. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "placard.h"
#include "refusals.h"

typedef enum { PAGE, WORLD, COUNTRY, BOXES, GRAPH, GENERATED } input_t;

enum { WEIGHTS = 1, PRIORITIES = 2, PINS = 4, SYMBOLS = 8, OBSTACLES = 16, RESTART = 32 };
enum { MOST_POINTS = 20000 };

typedef struct {
    const char *name;
    input_t input;
    unsigned extras;
    const char *options; /* NAME=VALUE, with spaces between */
} case_t;

static const case_t cases[] = {
    {.name = "points"},
    {.name = "scalar kernels", .options = "kernels=scalar threads=3"},
    {.name = "free", .options = "objective=free preferences=true"},
    {.name = "overlaps", .options = "objective=overlaps"},
    {.name = "sliding", .options = "positions=32 padding=1.5 offset=0.3"},
    {.name = "fitted", .options = "size=500x333 fit=true stretch=true"},
    {.name = "weights", .extras = WEIGHTS},
    {.name = "priorities", .extras = PRIORITIES},
    {.name = "pins", .extras = PINS | WEIGHTS | PRIORITIES},
    {.name = "obstacles", .extras = OBSTACLES | SYMBOLS, .options = "unlabelled=draw"},
    {.name = "start", .extras = RESTART},
    {.name = "boxes", .input = BOXES, .extras = WEIGHTS},
    {.name = "graph, free", .input = GRAPH, .options = "objective=free"},
    {.name = "graph, select", .input = GRAPH, .extras = WEIGHTS, .options = "objective=select"},
    {.name = "graph, overlaps", .input = GRAPH, .options = "objective=overlaps"},
    {.name = "popmusic", .input = BOXES, .options = "objective=overlaps algorithm=popmusic"},
    {.name = "tabu", .input = BOXES, .options = "objective=free algorithm=tabu"},
    {.name = "falp", .input = BOXES, .options = "objective=free algorithm=falp"},
    {.name = "loga", .input = BOXES, .options = "objective=free algorithm=loga"},
    {.name = "copyga", .input = BOXES, .options = "objective=free algorithm=copyga"},
    {.name = "anneal", .input = BOXES, .options = "objective=free algorithm=anneal"},
    {.name = "hillclimb", .input = BOXES, .options = "objective=free algorithm=hillclimb"},
    {.name = "greedy", .input = BOXES, .options = "objective=free algorithm=greedy"},
    {.name = "descent", .input = BOXES, .options = "objective=free algorithm=descent"},
    {.name = "crowded", .input = GENERATED, .options = "points=20000 page=200x150 objective=select"},
    {.name = "split", .input = GENERATED, .options = "points=6000 split=true"},
    {.name = "world", .input = WORLD, .extras = OBSTACLES, .options = "degrees=true size=600x300"},
    {.name = "country", .input = COUNTRY, .options = "degrees=true size=450x350"},
    {.name = "unrounded world", .input = WORLD, .options = "degrees=true fit=false label-size=0.3x0.1"},
    {.name = "unrounded country", .input = COUNTRY, .options = "degrees=true fit=false label-size=4e-3x2e-3"},
    {.name = "zoom", .input = WORLD, .extras = PRIORITIES, .options = "degrees=true zoom=0-4"},
    {.name = "zoom, weights", .input = COUNTRY, .extras = WEIGHTS, .options = "degrees=true zoom=4-9"},
    {.name = "zoom, split", .input = WORLD, .extras = PINS, .options = "degrees=true zoom=0-4 split=true"},
    {.name = "leaders", .options = "leaders=30 size=420x300 symbol-size=2"},
    {.name = "leaders, all", .extras = WEIGHTS | PRIORITIES | PINS | OBSTACLES, .options = "leaders=25"},
    {.name = "leaders, start", .extras = RESTART | SYMBOLS, .options = "leaders=25"},
};

/* Each of these returns whether it succeeded, and else leaves the cause in the handle. */

static bool set_options(placard *handle, const char *options) {
    char name[32];
    char value[32];
    int length = 0;
    for (; options && sscanf(options, " %31[^=]=%31s%n", name, value, &length) == 2; options += length)
        if (placard_set(handle, name, value)) return false;
    return true;
}

static bool load_points(placard *handle, const arrays_t *arrays, const double *x, const double *y) {
    return !placard_load_points(handle, POINTS, x, y, arrays->width, arrays->height);
}

static bool load_input(placard *handle, input_t input, const arrays_t *arrays) {
    switch (input) {
    case PAGE:
        return load_points(handle, arrays, arrays->x, arrays->y);
    case WORLD:
        return load_points(handle, arrays, arrays->longitude, arrays->latitude);
    case COUNTRY:
        return load_points(handle, arrays, arrays->near_longitude, arrays->near_latitude);
    case BOXES:
        return !placard_load_boxes(handle, POINTS, arrays->counts, arrays->boxes);
    case GRAPH:
        return !placard_load_graph(handle, POINTS, arrays->counts, CONFLICTS, arrays->pairs);
    default:
        return !placard_generate(handle);
    }
}

/* A point, a line and an area, in numbers that are also degrees. */
static bool add_obstacles(placard *handle) {
    static const uint32_t counts[] = {1, 3, 4};
    static const double xy[] = {20.3, 70.1, 0,     0,  90.7, 60.2, 170, 10,
                                100,  50,   160.5, 55, 130,  79.9, 100, 50};
    return !placard_add_obstacles(handle, 3, counts, xy);
}

static bool load_extras(placard *handle, unsigned extras, const arrays_t *arrays) {
    if (extras & WEIGHTS && placard_load_weights(handle, arrays->weight)) return false;
    if (extras & PRIORITIES && placard_load_column(handle, "priority", arrays->priority)) return false;
    if (extras & PINS && placard_load_column(handle, "pin", arrays->pin)) return false;
    if (extras & PINS && placard_load_column(handle, "require", arrays->require)) return false;
    if (extras & SYMBOLS && placard_load_column(handle, "symbol-size", arrays->symbol_size)) return false;
    return !(extras & OBSTACLES) || add_obstacles(handle);
}

/* Moves some points of the page, and solves again from the labels as they stand. */
static bool solve_after_edit(placard *handle, unsigned extras, const arrays_t *arrays) {
    double earlier[4 * POINTS];
    double x[POINTS];
    for (size_t p = 0; p < POINTS; p++) x[p] = arrays->x[p] + (p % 25 ? 0 : 11.3);
    if (placard_boxes(handle, earlier)) return false;
    if (!load_points(handle, arrays, x, arrays->y)) return false;
    if (!load_extras(handle, extras, arrays)) return false;
    if (placard_load_start(handle, earlier)) return false;
    return !placard_solve(handle);
}

static bool solve(placard *handle, const case_t *one, const arrays_t *arrays) {
    if (!set_options(handle, "effort=fast seed=7")) return false;
    if (!set_options(handle, one->options)) return false;
    if (!load_input(handle, one->input, arrays)) return false;
    if (!load_extras(handle, one->extras, arrays)) return false;
    if (placard_solve(handle)) return false;
    return !(one->extras & RESTART) || solve_after_edit(handle, one->extras, arrays);
}

/* FNV-1a. */
static uint64_t hash_of(const void *bytes, size_t size) {
    uint64_t hash = 14695981039346656037U;
    for (size_t i = 0; i < size; i++) hash = (hash ^ ((const unsigned char *)bytes)[i]) * 1099511628211U;
    return hash;
}

typedef placard_status answer_fn(placard *handle, double *numbers);

static bool print_answer(placard *handle, const char *name, answer_fn *answer, size_t numbers_each) {
    static double numbers[4 * MOST_POINTS];
    if (answer(handle, numbers)) return false;
    printf(", %s %016" PRIx64, name,
           hash_of(numbers, placard_points(handle) * numbers_each * sizeof *numbers));
    return true;
}

static bool print_result(placard *handle, const case_t *one) {
    static const char *const keys[] = {"placed", "free", "overlaps", "unmet", "value"};
    static uint32_t positions[MOST_POINTS];
    if (placard_positions(handle, positions)) return false;
    printf("%s: positions %016" PRIx64, one->name,
           hash_of(positions, placard_points(handle) * sizeof *positions));
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
        printf(", %s %.17g", keys[k], placard_number(handle, keys[k]));
    bool has_levels = one->options && strstr(one->options, "zoom=");
    if (one->input != GRAPH && !print_answer(handle, "boxes", placard_boxes, 4)) return false;
    if (one->input != GRAPH && !print_answer(handle, "leaders", placard_leaders, 2)) return false;
    if (has_levels && !print_answer(handle, "levels", placard_minzooms, 1)) return false;
    putchar('\n');
    return true;
}

static bool run_case(const case_t *one, const arrays_t *arrays) {
    placard *handle = placard_new();
    bool ok = solve(handle, one, arrays) && print_result(handle, one);
    if (!ok) fprintf(stderr, "%s: %s\n", one->name, placard_error(handle));
    placard_free(handle);
    return ok;
}

int main(int count, char **words) {
    static arrays_t arrays;
    bool ok = true, is_core = count > 1 && strcmp(words[1], "core") == 0;
    const char *wanted = count > 1 && !is_core ? words[1] : "";
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (strncmp(cases[i].name, wanted, strlen(wanted)) != 0) continue;
        arrays_fill(&arrays, i);
        ok &= run_case(cases + i, &arrays);
    }
    if (is_core) ok &= host_is_refused(&arrays);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
