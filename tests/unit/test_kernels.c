#include <stdio.h>
#include <stdlib.h>

#include "candidates/conflicts.h"
#include "scene/random.h"
#include "search/replicas.h"
#include "tests/unit/support.h"

TEST(every_kernel_set_anneals_like_the_scalar_one) {
    static cooling_t cooling;
    cooling_prepare(&cooling, 0.4, 0.1, 7);
    for (uint64_t seed = 0; seed < 36; seed++) {
        sample_t *sample = sample_new(seed, 150, 1 + (uint32_t)seed % 11);
        position_t start[SAMPLE_POINTS], expected[SAMPLE_POINTS];
        static lane_state_t lanes[SAMPLE_POINTS];
        sample_draw_choice(sample, start);
        EACH_KERNEL_SET(kernels) {
            replicas_t replicas = {0};
            position_t choice[SAMPLE_POINTS];
            memcpy(choice, start, sample->points);
            recipe_t recipe = {.kernels = kernels,
                               .cooling = &cooling,
                               .control = &CONTROL_NONE,
                               .sweeps = 12,
                               .generations = (uint32_t)seed / 18,
                               .blocks = 3,
                               .threads = 1};
            assert_true(replicas_improve(&replicas, &recipe, &sample->problem, choice,
                                         (float[SAMPLE_POINTS]){0}, &(rng_t){seed}));
            if (set == 0) memcpy(expected, choice, sample->points);
            if (set == 0) memcpy(lanes, replicas.annealing.lanes.tile.state, sample->points * sizeof *lanes);
            assert_memory_equal(choice, expected, sample->points);
            assert_memory_equal(replicas.annealing.lanes.tile.state, lanes, sample->points * sizeof *lanes);
            assert_false(score_better(plain_tally(sample, start).score, plain_tally(sample, choice).score));
            /* The last lane is as the kernels left it. */
            const position_t *lane = lanes_labeling(&replicas.annealing.lanes, LANES - 1);
            assert_true(plain_obeys_rule(sample, lane));
            for (point_t p = 0; p < sample->points; p++)
                assert_int_equal(lanes_flags(&replicas.annealing.lanes, LANES - 1)[p],
                                 lane[p] != HIDDEN && !plain_hits(sample, lane, p, lane[p]));
            replicas_free(&replicas);
        }
        sample_free(sample);
    }
}

TEST(every_kernel_set_scans_the_numbers_that_were_printed) {
    rng_t rng = {1};
    for (int round = 0; round < 200; round++) {
        char text[4096] = "";
        uint32_t printed[200], count = rng_below(&rng, 200), scanned[2048];
        size_t length = 0, found = 0;
        for (uint32_t i = 0; i < count; i++) {
            printed[i] = (uint32_t)rng_next(&rng) >> rng_below(&rng, 32);
            length += (size_t)snprintf(text + length, 20, "%u%s", printed[i],
                                       (const char *[]){" ", "\r\n", " \t ", "\n"}[rng_below(&rng, 4)]);
        }
        EACH_KERNEL_SET(kernels) {
            assert_true(kernels->scan_numbers(text, length, scanned, &found));
            assert_int_equal(found, count);
            assert_memory_equal(scanned, printed, count * sizeof *printed);
        }
        if (!length) continue;
        text[rng_below(&rng, (uint32_t)length)] = "-.x/:\x80"[round % 6];
        EACH_KERNEL_SET(kernels) assert_false(kernels->scan_numbers(text, length, scanned, &found));
    }
    char large[128] = "4294967295 4294967296";
    size_t found = 0;
    EACH_KERNEL_SET(kernels) {
        assert_true(kernels->scan_numbers(large, 10, (uint32_t[2]){0}, &found));
        assert_false(kernels->scan_numbers(large, 21, (uint32_t[2]){0}, &found));
    }
}

static void assert_links_match_geometry(const candidates_t *candidates) {
    uint32_t points = candidates->points;
    mask_t usable[SAMPLE_POINTS];
    for (point_t p = 0; p < points; p++) usable[p] = mask_below(candidates_count(candidates, p));
    EACH_KERNEL_SET(kernels) {
        graph_t built;
        context_t context = {.kernels = kernels, .threads = 2, .fault = &(fault_t){0}};
        assert_true(conflicts_build(&built, candidates, usable, ANY_LINKS, &context));
        const graph_t *graph = &built;
        uint64_t conflicts = 0;
        for (point_t p = 0; p < points; p++) {
            for (point_t q = 0; q < points; q++) {
                link_t link = graph_find_link(graph, p, q);
                for (position_t i = 0; p != q && i < graph_positions(graph, p); i++) {
                    mask_t row = 0;
                    for (position_t j = 0; j < graph_positions(graph, q); j++)
                        row |= (mask_t)candidates_conflict(candidates, p, i, q, j) << j;
                    assert_int_equal(link == NO_LINK ? 0 : graph_row(graph, link, i), row);
                    conflicts += mask_count(row);
                }
            }
        }
        assert_true(conflicts > points);
        graph_free(&built);
    }
}

TEST(the_spatial_index_finds_what_comparing_all_pairs_does) {
    enum { POINTS = 150, MOST = 64 };
    static site_t sites[POINTS];
    static box_t boxes[POINTS * MOST];
    uint32_t counts[POINTS];
    candidate_t first[POINTS + 1] = {0};
    rng_t rng = {5};
    sites_generate(sites, POINTS, 200, 150, 30, 7, 3); /* on a grid, so that many boxes touch */
    sites[1] = sites[0];
    sites[2].x = 1e12;
    sites[3].width = 500;
    assert_links_match_geometry(&(candidates_t){.points = POINTS, .sites = sites, .positions.count = 4});
    assert_links_match_geometry(&(candidates_t){.points = POINTS,
                                                .sites = sites,
                                                .positions.count = 8,
                                                .offset = 3,
                                                .padding = 2,
                                                .symbol = 4,
                                                .symbols_conflict = true});
    for (uint32_t positions = 16; positions <= 32; positions *= 2)
        assert_links_match_geometry(&(candidates_t){.points = POINTS / 3,
                                                    .sites = sites,
                                                    .positions.count = positions,
                                                    .padding = 1,
                                                    .symbol = 4,
                                                    .symbols_conflict = true});
    for (point_t p = 0; p < POINTS; p++) {
        first[p + 1] = first[p] + (counts[p] = rng_below(&rng, p % 4 ? 12 : MOST + 1));
        for (candidate_t c = first[p]; c < first[p + 1]; c++) {
            double x = 2.6e6 + sites[p].x + rng_below(&rng, 40), y = sites[p].y + rng_below(&rng, 20);
            boxes[c] = (box_t){x, y, x + 1 + rng_below(&rng, 20), y + 5};
        }
    }
    assert_links_match_geometry(&(candidates_t){.points = POINTS, .boxes = boxes, .first_box = first});
}

TEST(boxes_that_touch_do_not_conflict) {
    const box_t boxes[] = {{0, 0, 30, 7}, {30, 0, 60, 7}, {0, 7, 30, 14}, {29.999, 6.999, 40, 9}};
    candidates_t candidates = {.boxes = boxes, .first_box = (candidate_t[]){0, 1, 2, 3, 4}};
    assert_false(candidates_conflict(&candidates, 0, 0, 1, 0) ||
                 candidates_conflict(&candidates, 0, 0, 2, 0));
    assert_true(candidates_conflict(&candidates, 0, 0, 3, 0));
}

int main(void) {
    EACH_KERNEL_SET(kernels) printf("testing %s\n", kernels->name);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_set_anneals_like_the_scalar_one),
        cmocka_unit_test(every_kernel_set_scans_the_numbers_that_were_printed),
        cmocka_unit_test(the_spatial_index_finds_what_comparing_all_pairs_does),
        cmocka_unit_test(boxes_that_touch_do_not_conflict),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
