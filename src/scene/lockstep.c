#include "scene/lockstep.h"

#include <string.h>

bool lockstep_check(lockstep_t *lockstep, bool ok) {
    if (!lockstep) return ok;
    if (lockstep->has_failure) return false;
    lockstep->has_failure = cluster_total(lockstep->cluster, !ok) > 0;
    lockstep->failed_first = !ok;
    return !lockstep->has_failure;
}

/* The first rank that `has` bytes adds them, and all others add zeros. */
static void share_first(cluster_t *cluster, bool has, void *bytes, size_t size) {
    bool is_first = cluster_before(cluster, has) == 0 && has;
    int64_t words[256];
    for (size_t at = 0; at < size; at += sizeof words) {
        size_t length = size - at < sizeof words ? size - at : sizeof words;
        memset(words, 0, sizeof words);
        if (is_first) memcpy(words, (char *)bytes + at, length);
        cluster_sum(cluster, words, (length + sizeof *words - 1) / sizeof *words);
        memcpy((char *)bytes + at, words, length);
    }
}

/* Bad input is no matter of a rank. cluster_agree names the rank of any other fault. */
bool lockstep_end(lockstep_t *lockstep, bool ok, fault_t *fault) {
    if (lockstep_check(lockstep, ok)) return true;
    if (!lockstep) return false;
    fault_t first = *fault;
    share_first(lockstep->cluster, lockstep->failed_first, &first, sizeof first);
    if (first.status == PLACARD_BAD_INPUT) {
        *fault = first;
        return false;
    }
    if (!lockstep->failed_first) *fault = (fault_t){0};
    cluster_agree(lockstep->cluster, !lockstep->failed_first, fault);
    return false;
}

static bool is_in_step(lockstep_t *lockstep) {
    return lockstep && lockstep_check(lockstep, true);
}

void lockstep_widen(lockstep_t *lockstep, double *numbers, size_t count) {
    if (is_in_step(lockstep)) cluster_widen(lockstep->cluster, numbers, count);
}

box_t lockstep_hull(lockstep_t *lockstep, box_t box) {
    double sides[] = {-box.x0, -box.y0, box.x1, box.y1};
    lockstep_widen(lockstep, sides, 4);
    return (box_t){-sides[0], -sides[1], sides[2], sides[3]};
}

void lockstep_sum(lockstep_t *lockstep, int64_t *numbers, size_t count) {
    if (is_in_step(lockstep)) cluster_sum(lockstep->cluster, numbers, count);
}

uint64_t lockstep_total(lockstep_t *lockstep, uint64_t count) {
    int64_t total = (int64_t)count;
    lockstep_sum(lockstep, &total, 1);
    return (uint64_t)total;
}

bool lockstep_any(lockstep_t *lockstep, bool holds_here) {
    return lockstep_total(lockstep, holds_here) > 0;
}

void lockstep_unite(lockstep_t *lockstep, uint8_t *bytes, size_t count) {
    enum { AT_ONCE = 64 };
    int64_t parts_with[8 * AT_ONCE];
    for (size_t first = 0; lockstep && first < count; first += AT_ONCE) {
        size_t bits = 8 * (count - first < AT_ONCE ? count - first : AT_ONCE);
        for (size_t bit = 0; bit < bits; bit++) parts_with[bit] = bytes[first + bit / 8] >> bit % 8 & 1;
        lockstep_sum(lockstep, parts_with, bits);
        for (size_t bit = 0; bit < bits; bit++)
            bytes[first + bit / 8] |= (uint8_t)((parts_with[bit] > 0) << bit % 8);
    }
}

uint64_t lockstep_before(lockstep_t *lockstep, uint64_t count) {
    return is_in_step(lockstep) ? (uint64_t)cluster_before(lockstep->cluster, (int64_t)count) : 0;
}

bool lockstep_take_first(lockstep_t *lockstep, bool has, void *bytes, size_t size) {
    if (!lockstep_any(lockstep, has)) return false;
    if (is_in_step(lockstep)) share_first(lockstep->cluster, has, bytes, size);
    return true;
}

size_t lockstep_first_line(lockstep_t *lockstep, size_t line) {
    lockstep_take_first(lockstep, line > 0, &line, sizeof line);
    return line;
}
