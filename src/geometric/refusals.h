/* The labels that were last in the way of each candidate in a window. On a crowded page most draws fail for
 * the same reason as before, and this tells so without making the shape or looking for its neighbours. */
#pragma once

#include "geometric/window.h"

typedef struct {
    hull_t padded;       /* from the window's origin */
    uint32_t blocker[2]; /* members, or NOT_SHOWN */
    uint32_t since;      /* the window's clock when they were in the way */
    float cost;          /* of the candidate by itself, or less */
} refusal_t;

/* Starts as {0}. The arrays are malloc'd. */
typedef struct {
    size_t *first; /* per own member: of its candidates, by their places; 0 until they are listed */
    refusal_t *items;
    size_t count, room, member_room;
} refusals_t;

/* For a window that was just loaded. */
bool refusals_clear(refusals_t *refusals, const window_t *window);
void refusals_free(refusals_t *refusals);

/* Tries all of a member's candidates, so that their places stay as they are from now on. */
bool refusals_list(refusals_t *refusals, const window_t *window, uint32_t member);

void refusal_note(refusal_t *refusal, const window_t *window, const encounter_t *encounter);

static inline bool still_blocks(const refusal_t *refusal, const member_t *blocker) {
    hull_t a = refusal->padded, b = blocker->padded;
    return (blocker->moved_at <= refusal->since) |
           ((a.x0 < b.x1) & (b.x0 < a.x1) & (a.y0 < b.y1) & (b.y0 < a.y1));
}

/* Whether window_meet would fail again. */
static inline bool refusal_holds(const refusal_t *refusal, const window_t *window, double most_worth) {
    double worth = 0;
    for (int i = 0; i < 2 && refusal->blocker[i] != NOT_SHOWN; i++) {
        const member_t *blocker = window->members + refusal->blocker[i];
        worth += still_blocks(refusal, blocker) ? blocker->worth : 0;
    }
    return worth > most_worth;
}
