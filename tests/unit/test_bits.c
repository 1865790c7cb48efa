/* Each trick of base/bits.h against the plain loop that it stands for. */
#include "base/bits.h"
#include "tests/unit/support.h"

enum { ROUNDS = 20000 };

/* With few bits set in some, so that bytes of 0 and of one bit come up often. */
static uint64_t draw_word(rng_t *rng) {
    uint64_t word = rng_next(rng);
    for (uint32_t thinnings = rng_below(rng, 4); thinnings > 0; thinnings--) word &= rng_next(rng);
    return word;
}

static uint64_t bit_at(uint64_t matrix, unsigned row, unsigned column) {
    return matrix >> (8 * row + column) & 1;
}

TEST(byte_tricks_do_to_each_byte_what_a_loop_does) {
    rng_t rng = {1};
    for (int round = 0; round < ROUNDS; round++) {
        uint64_t word = draw_word(&rng), total = 0;
        for (unsigned i = 0; i < 8; i++) {
            uint64_t byte = word >> 8 * i & 0xff, count = 0;
            for (unsigned bit = 0; bit < 8; bit++) count += byte >> bit & 1;
            assert_int_equal(matrix_row(word, i), byte);
            assert_int_equal(matrix_row(repeat_byte(word & 0xff), i), word & 0xff);
            assert_int_equal(matrix_row(nonzero_bytes(word), i), byte != 0);
            assert_int_equal(matrix_row(drop_lowest_bits(word), i), byte & (byte - 1));
            assert_int_equal(matrix_row(byte_counts(word), i), count);
            assert_int_equal(matrix_row(spread_bits(word & 0xff), i), word >> i & 1);
            assert_int_equal(gather_low_bits(word) >> i & 1, byte & 1);
            total += count;
        }
        assert_int_equal(count_bits(word), total);
    }
}

TEST(matrix_tricks_do_to_each_bit_what_a_loop_does) {
    rng_t rng = {2};
    for (int round = 0; round < ROUNDS; round++) {
        uint64_t matrix = draw_word(&rng), rows = rng_below(&rng, 256), columns = rng_below(&rng, 256);
        for (unsigned i = 0; i < 8; i++) {
            for (unsigned j = 0; j < 8; j++) {
                assert_int_equal(bit_at(matrix_transpose(matrix), j, i), bit_at(matrix, i, j));
                assert_int_equal(matrix_column(matrix, j) >> i & 1, bit_at(matrix, i, j));
                assert_int_equal(bit_at(matrix_restrict(matrix, rows, columns), i, j),
                                 bit_at(matrix, i, j) & rows >> i & columns >> j);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(byte_tricks_do_to_each_byte_what_a_loop_does),
        cmocka_unit_test(matrix_tricks_do_to_each_bit_what_a_loop_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
