#include "base/spelling.h"

#include <stdbool.h>
#include <string.h>

enum { LONGEST_WORD = 40 };

static bool are_alike(char a, char b) {
    return (a | 0x20) == (b | 0x20) || (a == '_' && b == '-');
}

static size_t least_of(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and exchanges of neighbours. */
static size_t count_edits(const char *a, size_t rows, const char *b, size_t columns) {
    size_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t least = i + j;
            if (i && j)
                least = least_of(least_of(edits[i - 1][j], edits[i][j - 1]) + 1,
                                 edits[i - 1][j - 1] + !are_alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = least_of(least, edits[i - 2][j - 2] + 1);
            edits[i][j] = least;
        }
    }
    return edits[rows][columns];
}

void near_miss_consider(near_miss_t *miss, const char *word) {
    size_t typed = strlen(miss->typed), length = strlen(word);
    if (typed > LONGEST_WORD || length > LONGEST_WORD) return;
    size_t edits = count_edits(miss->typed, typed, word, length);
    if (3 * edits > length + 1 || (miss->nearest && edits >= miss->edits)) return;
    miss->nearest = word;
    miss->edits = edits;
}
