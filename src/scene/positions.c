#include "scene/positions.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/string_tools.h"

const char *position_name(position_t standard) {
    static const char *const names[] = {"NE", "NW", "SE", "SW", "E", "W", "N", "S"};
    if (standard == CENTRE) return "C";
    return standard < NAMED_POSITIONS ? names[standard] : NULL;
}

position_t position_named(const char *text) {
    for (position_t i = 0; i < NAMED_POSITIONS; i++)
        if (string_is_alike(text, position_name(i))) return i;
    return string_is_alike(text, position_name(CENTRE)) ? CENTRE : HIDDEN;
}

position_t position_numbered(const char *text, uint32_t count) {
    char *end = NULL;
    long long number = strtoll(text, &end, 10);
    bool whole = !*end || strcmp(end, ".0") == 0;
    return whole && number >= 1 && number <= count ? (position_t)(number - 1) : HIDDEN;
}

position_t positions_find(const positions_t *positions, position_t standard) {
    if (!positions->is_list) return standard;
    for (position_t i = 0; i < positions->count; i++)
        if (positions->listed[i] == standard) return i;
    return HIDDEN;
}

/* The position that is named up to the next comma, with any blanks around it. */
static position_t parse_item(const char *item) {
    char name[4];
    item += strspn(item, " ");
    size_t length = strcspn(item, ", ");
    char next = item[length + strspn(item + length, " ")];
    if (length >= sizeof name || (next && next != ',')) return HIDDEN;
    snprintf(name, sizeof name, "%.*s", (int)length, item);
    return position_named(name);
}

bool positions_parse(positions_t *positions, const char *text, fault_t *fault) {
    *positions = (positions_t){0};
    for (uint32_t count = 2; count <= USUAL_POSITIONS; count *= 2) {
        char digits[4];
        snprintf(digits, sizeof digits, "%u", (unsigned)count);
        if (strcmp(text, digits) == 0) positions->count = count;
    }
    if (positions->count) return true;

    positions->is_list = true;
    for (const char *item = text;; item += strcspn(item, ",") + 1) {
        position_t standard = parse_item(item);
        if (standard == HIDDEN)
            return FAIL(
                fault, PLACARD_BAD_USAGE,
                "--positions is \"%.100s\"; it must be one of 2|4|8|16|32, or some of NE, NW, SE, SW, E, "
                "W, N, S and C with commas between them",
                text);
        if (positions_find(positions, standard) != HIDDEN)
            return FAIL(fault, PLACARD_BAD_USAGE, "--positions names %s twice", position_name(standard));
        positions->listed[positions->count++] = standard;
        if (!strchr(item, ',')) return true;
    }
}
