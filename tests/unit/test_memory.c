/* Fails each allocation of a run in turn. The linker sends the library's calls, and Jansson's, through the
 * wrappers below. */
#include <errno.h>
#include <jansson.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/module.h"
#include "tests/unit/support.h"

static atomic_long countdown = -1, live; /* allocations until the one that fails; blocks not yet freed */

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker chooses these names
void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size),
    *__real_realloc(void *block, size_t size);
void __real_free(void *block);

static bool succeeds(void) {
    if (atomic_fetch_sub(&countdown, 1) != 0) return true;
    errno = ENOMEM;
    return false;
}

static void *counted(void *block) {
    live += block != NULL;
    return block;
}

void *__wrap_malloc(size_t size) {
    return succeeds() ? counted(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return succeeds() ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *block, size_t size) {
    return !succeeds() ? NULL : block ? __real_realloc(block, size) : counted(__real_malloc(size));
}

char *__wrap_strdup(const char *text) {
    char *copy = __wrap_malloc(strlen(text) + 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

void __wrap_free(void *block) {
    live -= block != NULL;
    __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

typedef struct {
    const char *input;
    const char *settings[10][2]; /* a value that starts with / is a file in the scratch folder */
    placard_status (*action)(placard *handle);
    const char *outputs[6];
} scenario_t;

static placard_status play(const scenario_t *scenario, placard *handle) {
    placard_status status = placard_set(handle, "threads", "1");
    if (!status) status = placard_set(handle, "effort", "fast");
    for (const char *const(*setting)[2] = scenario->settings; !status && (*setting)[0]; setting++)
        status = placard_set(handle, (*setting)[0],
                             *(*setting)[1] == '/' ? scratch_path((*setting)[1]) : (*setting)[1]);
    if (!status)
        status =
            scenario->input ? placard_read(handle, scratch_path(scenario->input)) : placard_generate(handle);
    if (!status && scenario->action) status = scenario->action(handle);
    for (const char *const *output = scenario->outputs; !status && *output; output++)
        status = placard_write(handle, scratch_path(*output));
    return status;
}

static void fail_each_allocation(scenario_t scenario) {
    for (long failing = 0;; failing++) {
        long before = live;
        countdown = failing;
        placard *handle = placard_new();
        placard_status status = handle ? play(&scenario, handle) : PLACARD_NO_MEMORY;
        bool failed = atomic_exchange(&countdown, -1) < 0;
        /* A few failures are made up for, such as that of a first try at a string. */
        if (status != PLACARD_OK && (!failed || status != PLACARD_NO_MEMORY))
            fail_msg("allocation %ld: status %d, %s", failing, status, placard_error(handle));
        assert_true(status == PLACARD_OK || *placard_error(handle));
        placard_free(handle);
        if (live != before) fail_msg("allocation %ld: %ld blocks leak", failing, live - before);
        if (failed) continue;
        assert_true(failing > 10);
        return;
    }
}

TEST(generating_and_exporting) {
    fail_each_allocation((scenario_t){NULL,
                                      {{"points", "30"}, {"page", "60x40"}, {"objective", "free"}},
                                      NULL,
                                      {"a.dat.gz", "a.dat", "a.csv", "a.lp", "a.mps"}});
}

TEST(solving_with_the_engine_a_start_and_a_checkpoint) {
    fail_each_allocation(
        (scenario_t){"a.dat.gz", {{"preferences", "1"}}, placard_solve, {"a.sol", "a.json"}});
    fail_each_allocation(
        (scenario_t){"a.dat",
                     {{"start", "/a.sol"}, {"checkpoint", "/a.checkpoint"}, {"objective", "overlaps"}},
                     placard_solve,
                     {0}});
}

TEST(solving_with_each_published_method) {
    const char *methods[][2] = {{"popmusic", "r=25"},          {"tabu", "starts=2"},
                                {"falp", "passes=2"},          {"loga", "population=4"},
                                {"copyga", "population=4"},    {"anneal", "stages=2"},
                                {"hillclimb", "iterations=9"}, {"descent", NULL}};
    for (size_t m = 0; m < COUNT_OF(methods); m++)
        fail_each_allocation(
            (scenario_t){"a.dat",
                         {{"algorithm", methods[m][0]}, {methods[m][1] ? "set" : NULL, methods[m][1]}},
                         placard_solve,
                         {0}});
}

TEST(labelling_a_map) {
    scratch_file("towns.csv", "A "
                              "title\nid;name;lon;lat;rank;pin\na;Z\xfcrich;8,5;47,4;3;\nb;Bern;7,4;46,9;2;"
                              "NE\nc;Thun;7,41;46,9;1;NE\nd;;7;46;0;\n");
    scratch_file("lake.csv", "lon,lat\n8,47\n");
    scratch_file("boxes.csv", "id,x0,y0,x1,y1\na,0,0,2,2\nb,1,1,3,3\na,5,5,6,6\n");
    scenario_t scenario = {"towns.csv",
                           {{"label-size", "90x20"},
                            {"priority", "rank"},
                            {"weight", "rank"},
                            {"pin", "pin"},
                            {"obstacles", "/lake.csv"},
                            {"symbol-size", "3"}},
                           placard_solve,
                           {"labels.csv", "map.svg"}};
    fail_each_allocation(scenario);
    fail_each_allocation(
        (scenario_t){"towns.csv",
                     {{"label-size", "90x20"}, {"start", "/labels.csv"}, {"objective", "free"}},
                     placard_solve,
                     {0}});
    fail_each_allocation((scenario_t){"boxes.csv", {{0}}, placard_solve, {"labels.csv"}});
    fail_each_allocation((scenario_t){NULL,
                                      {{"points", "700"}, {"page", "1x1"}, {"algorithm", "greedy"}},
                                      placard_solve,
                                      {0}}); /* crowded */
}

static placard_status check_levels(placard *handle) {
    return placard_check(handle, scratch_path("levels.csv"));
}

TEST(labelling_a_web_map) {
    scratch_file("world.csv", "lon,lat,rank\n8,47,3\n7,46,2\n7,46,1\n7,46,1\n7,46,0\n7,46,0\n");
    scenario_t scenario = {
        "world.csv",
        {{"label-size", "90x20"}, {"zoom", "1-2"}, {"priority", "rank"}, {"effort", "fast"}},
        placard_solve,
        {"levels.csv", "map.svg"}};
    fail_each_allocation(scenario);
    scenario.action = check_levels;
    scenario.outputs[0] = NULL;
    fail_each_allocation(scenario);
}

/* Two tiles, each with a pile of points whose labels reach into the other. */
TEST(labelling_a_web_map_in_tiles) {
    enum { POINTS = 2100, ROW = 16 };
    static char text[ROW * (POINTS + 1)] = "lon,lat,rank\n";
    size_t length = strlen(text);
    for (int p = 0; p < POINTS; p++)
        length += (size_t)snprintf(text + length, ROW, "%d,9,%d\n", 9 + p % 2, p);
    scratch_file("piles.csv", text);
    fail_each_allocation(
        (scenario_t){"piles.csv",
                     {{"label-size", "90x20"}, {"zoom", "1-1"}, {"priority", "rank"}, {"split", "true"}},
                     placard_solve,
                     {"piles-labels.csv"}});
}

/* Two tiles, whose border cuts through a row of labels that meet. */
TEST(labelling_a_map_in_tiles) {
    enum { POINTS = 2100, ROW = 24 };
    static char text[ROW * (POINTS + 1)] = "x,y,rank\n";
    size_t length = strlen(text);
    for (int p = 0; p < POINTS; p++)
        length += (size_t)snprintf(text + length, ROW, "%d,0,%d\n", 25 * p, p % 7);
    scratch_file("row.csv", text);
    fail_each_allocation(
        (scenario_t){"row.csv",
                     {{"label-size", "30x7"}, {"positions", "2"}, {"priority", "rank"}, {"split", "true"}},
                     placard_solve,
                     {"row-labels.csv", "row.sol"}});
}

TEST(writing_tiles) {
    char path[PATH_MAX];
    if (!module_find(path, "tiles.so", "", "", &(fault_t){0})) skip();
    scratch_file("isles.csv", "name,lon,lat\nA,0,0\nB,180,-17\n");
    fail_each_allocation((scenario_t){"isles.csv",
                                      {{"label-size", "90x20"}, {"zoom", "1-2"}, {"effort", "fast"}},
                                      placard_solve,
                                      {"isles.mbtiles"}});
}

TEST(labelling_a_scene_of_areas_lines_and_points) {
    char path[PATH_MAX];
    if (!module_find(path, "gis.so", "", "", &(fault_t){0})) skip();
    scratch_file("shapes.csv", "name,wkt\nField,\"POLYGON((0 0,90 0,90 60,0 60,0 0))\"\n"
                               "Brook,\"LINESTRING(0 80,50 85,100 80)\"\n");
    scratch_file("wells.csv", "name,x,y\nWell,45,30\nPump,46,31\n");
    scratch_file(
        "scene.json",
        "{\"format\": \"placard scene\", \"version\": 1, \"size\": \"200x200\", \"label-size\": \"30x8\","
        "\"degrees\": false,"
        "\"layers\": [{\"input\": \"shapes.csv\", \"obstacle\": \"avoid\"}, {\"input\": \"wells.csv\"}]}");
    fail_each_allocation((scenario_t){"scene.json", {{0}}, placard_solve, {"labels.csv", "labels.geojson"}});
}

TEST(reading_sheets_and_openstreetmap) {
    char path[PATH_MAX];
    if (!module_find(path, "documents.so", "", "", &(fault_t){0})) skip();
    if (!module_find(path, "gis.so", "", "", &(fault_t){0})) skip();
    const char *const inputs[] = {CASES "/sheets/formats.xlsx", CASES "/sheets/formats.ods",
                                  CASES "/osm/town.osm", CASES "/osm/town.osm.pbf"};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        const char *name = strrchr(inputs[i], '/') + 1;
        assert_int_equal(symlink(inputs[i], scratch_path(name)), 0);
        fail_each_allocation((scenario_t){
            .input = name,
            .settings = {{"label-size", "30x8"}, {strstr(name, ".pbf") ? "placement" : NULL, "auto"}}});
    }
}

TEST(proving) {
    char path[PATH_MAX];
    if (!module_find(path, "solver", "", "", &(fault_t){0})) skip();
    scratch_file("ring.dat", "5 1  2 2 5  2 1 3  2 2 4  2 3 5  2 4 1");
    fail_each_allocation(
        (scenario_t){"ring.dat", {{"objective", "select"}, {"algorithm", "greedy"}}, placard_prove, {0}});
    fail_each_allocation((scenario_t){
        "ring.dat",
        {{"objective", "select"}, {"set", "method=lagrangean"}, {"set", "passes=2"}, {"algorithm", "greedy"}},
        placard_prove,
        {0}});
}

int main(void) {
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(generating_and_exporting),
        cmocka_unit_test(solving_with_the_engine_a_start_and_a_checkpoint),
        cmocka_unit_test(solving_with_each_published_method),
        cmocka_unit_test(labelling_a_map),
        cmocka_unit_test(labelling_a_web_map),
        cmocka_unit_test(labelling_a_web_map_in_tiles),
        cmocka_unit_test(labelling_a_map_in_tiles),
        cmocka_unit_test(writing_tiles),
        cmocka_unit_test(labelling_a_scene_of_areas_lines_and_points),
        cmocka_unit_test(reading_sheets_and_openstreetmap),
        cmocka_unit_test(proving),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
