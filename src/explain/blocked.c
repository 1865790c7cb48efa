#include "explain/blocked.h"

enum { GROUP = 16 }; /* points */

static size_t groups_for(uint32_t points) {
    return (size_t)points / GROUP + 1;
}

bool blocked_open(blocked_t *blocked, uint32_t points) {
    *blocked = (blocked_t){0};
    blocked->first = POOL_ARRAY(&blocked->pool, uint32_t, groups_for(points) + 2);
    return blocked->first != NULL;
}

/* Counts are two places on, so that adding moves each group's start into its own place. */
void blocked_count(blocked_t *blocked, point_t point) {
    blocked->first[point / GROUP + 2]++;
}

bool blocked_make_room(blocked_t *blocked, uint32_t points) {
    size_t groups = groups_for(points);
    for (size_t group = 0; group < groups; group++) blocked->first[group + 2] += blocked->first[group + 1];
    blocked->place = POOL_ROOM(&blocked->pool, uint8_t, blocked->first[groups + 1]);
    blocked->text = POOL_ROOM(&blocked->pool, const char *, blocked->first[groups + 1]);
    return !blocked->pool.failed;
}

void blocked_add(blocked_t *blocked, point_t point, const char *text) {
    uint32_t entry = blocked->first[point / GROUP + 1]++;
    blocked->place[entry] = point % GROUP;
    blocked->text[entry] = text;
}

void blocked_free(blocked_t *blocked) {
    pool_release(&blocked->pool);
    *blocked = (blocked_t){0};
}

const char *blocked_text(const blocked_t *blocked, point_t point) {
    for (uint32_t entry = blocked->first[point / GROUP]; entry < blocked->first[point / GROUP + 1]; entry++)
        if (blocked->place[entry] == point % GROUP) return blocked->text[entry];
    return "";
}
