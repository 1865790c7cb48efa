#include <stdio.h>
#include <stdlib.h>

#include "geometry/projection.h"
#include "tests/unit/support.h"

TEST(parsing_agrees_with_strtod_and_formatting_comes_back) {
    rng_t rng = {1};
    for (int round = 0; round < 20000; round++) {
        char text[64], formatted[REAL_TEXT];
        double value = (rng_unit(&rng) - 0.5) * pow(10, (double)rng_below(&rng, 40) - 20), parsed = 0;
        snprintf(text, sizeof text, round % 2 ? "%.*g" : "%.*f", (int)rng_below(&rng, 19), value);
        assert_true(real_parse(text, strlen(text), &parsed));
        assert_true(parsed == strtod(text, NULL));
        real_format(parsed, formatted);
        assert_true(strtod(formatted, NULL) == parsed);
    }
}

static void assert_formatted_as_by_printf(double value) {
    char expected[64], formatted[REAL_TEXT];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(expected, sizeof expected, "%.*g", digits, value);
        if (strtod(expected, NULL) == value) break;
    }
    assert_int_equal(real_format(value, formatted), strlen(expected));
    assert_string_equal(formatted, expected);
}

/* Numbers with few bits lie halfway between two roundings, and sums of short numbers just beside a short one.
 */
TEST(formatting_agrees_with_printf) {
    rng_t rng = {3};
    for (int round = 0; round < 50000; round++) {
        double power = pow(10, (double)rng_below(&rng, 20) - 3), sign = round % 2 ? -1 : 1;
        double tenths = (rng_below(&rng, 1000000) + 1) / 10.0;
        assert_formatted_as_by_printf(sign * power * (0.1 + rng_unit(&rng)));
        assert_formatted_as_by_printf(sign * (tenths + rng_below(&rng, 100)));
        assert_formatted_as_by_printf(sign * (rng_below(&rng, 2000000000) + 1000) /
                                      pow(10, rng_below(&rng, 8)));
        assert_formatted_as_by_printf(floor(power) +
                                      ldexp(rng_below(&rng, 1024) + 1024, -(int)rng_below(&rng, 20)));
    }
    for (int exponent = -3; exponent < 60; exponent++)
        for (int base = 2; base <= 10; base += 8) {
            double power = pow(base, exponent);
            assert_formatted_as_by_printf(power);
            assert_formatted_as_by_printf(nextafter(power, 0));
            assert_formatted_as_by_printf(nextafter(power, INFINITY));
        }
}

TEST(whole_numbers_are_formatted_as_by_printf) {
    for (uint64_t round = 0; round < 20000; round++) {
        char expected[WHOLE_TEXT], formatted[WHOLE_TEXT];
        uint64_t number = round < 10000 ? round * 10001 : rng_mix(round) >> round % 64;
        snprintf(expected, sizeof expected, "%llu", (unsigned long long)number);
        assert_int_equal(whole_format(number, formatted), strlen(expected));
        assert_string_equal(formatted, expected);
    }
}

TEST(what_is_not_a_decimal_number_is_refused) {
    const char *texts[] = {"", "-", ".", "1e", "1e+", "0x10", "1.2.3", "1 ", "1,5", "e5", "--1", "nanx"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_false(real_parse(texts[i], strlen(texts[i]), &(double){0}));
}

TEST(an_exponent_is_split_off_as_frexp_does_it) {
    rng_t rng = {2};
    for (int power = -1021; power <= 1024; power++) {
        double x = ldexp(power % 3 ? 0.5 + rng_unit(&rng) / 2 : 0.5, power);
        int exponent = 0, expected = 0;
        assert_true(split_exponent(x, &exponent) == frexp(x, &expected));
        assert_int_equal(exponent, expected);
    }
}

TEST(the_portable_logarithm_is_close) {
    for (int i = 1; i < 5000; i++) assert_true(fabs(portable_log(i / 500.0) - log(i / 500.0)) < 2e-5);
}

/* The expected values are those of PROJ for +proj=laea +R=3 +lon_0=-100 +lat_0=40. */
TEST(the_azimuthal_projection_matches_proj) {
    projection_t projection = {
        .kind = PROJECTION_AZIMUTHAL, .lon = -100, .lat = 40, .scale = 3, .scale_y = 3};
    double x = 100, y = -20;
    projection_to_page(&projection, &x, &y);
    assert_true(fabs(x - -4.2339303) < 1e-6 && fabs(y - 4.0257775) < 1e-6);
}

TEST(both_projections_can_be_undone) {
    rng_t rng = {2};
    for (int round = 0; round < 2000; round++) {
        projection_t projection = {.kind = round % 2 ? PROJECTION_AZIMUTHAL : PROJECTION_EQUAL_EARTH,
                                   .lon = 170,
                                   .lat = -17,
                                   .scale = 900,
                                   .scale_y = 900,
                                   .shift_x = 40};
        double lon = 100 + 140 * rng_unit(&rng), lat = 120 * rng_unit(&rng) - 70, x = remainder(lon, 360),
               y = lat;
        projection_to_page(&projection, &x, &y);
        projection_from_page(&projection, &x, &y);
        assert_true(fabs(x - lon) < 1e-9 && fabs(y - lat) < 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parsing_agrees_with_strtod_and_formatting_comes_back),
        cmocka_unit_test(formatting_agrees_with_printf),
        cmocka_unit_test(whole_numbers_are_formatted_as_by_printf),
        cmocka_unit_test(what_is_not_a_decimal_number_is_refused),
        cmocka_unit_test(an_exponent_is_split_off_as_frexp_does_it),
        cmocka_unit_test(the_portable_logarithm_is_close),
        cmocka_unit_test(the_azimuthal_projection_matches_proj),
        cmocka_unit_test(both_projections_can_be_undone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
