/* What a checkpoint says of the runs before this one. formats/checkpoint.h reads and writes it. */
#pragma once

#include "model/graph.h"

enum { ALGORITHM_NAME = 16 };

typedef struct {
    uint64_t instance, scoring; /* fingerprints */
    char algorithm[ALGORITHM_NAME];
    uint64_t seed, progress;
    uint64_t microseconds; /* that all runs so far have taken */
    uint64_t runs;
    int64_t bound;             /* on the score's value; INT64_MAX if none is known */
    uint64_t labelings;        /* the best, then a population's */
    const position_t *choices; /* after reading: all of them, within the source; they are not yet checked */
    struct component_record *records; /* of a proof */
    uint64_t record_count;
} checkpoint_t;
