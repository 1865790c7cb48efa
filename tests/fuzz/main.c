/* libFuzzer's entry, built once for each parser. */
#include "tests/fuzz/targets.h"

#ifndef FUZZ_PARSER
#define FUZZ_PARSER "dat"
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    fuzz_parser(FUZZ_PARSER, bytes, size);
    return 0;
}
