#include "geometric/refusals.h"

#include <stdlib.h>
#include <string.h>

#include "geometric/choices.h"

bool refusals_clear(refusals_t *refusals, const window_t *window) {
    if (!array_reserve(&refusals->first, &refusals->member_room, window->own_count, sizeof *refusals->first))
        return false;
    memset(refusals->first, 0, window->own_count * sizeof *refusals->first);
    refusals->count = 1;
    return true;
}

void refusals_free(refusals_t *refusals) {
    free(refusals->first);
    free(refusals->items);
}

bool refusals_list(refusals_t *refusals, const window_t *window, uint32_t member) {
    board_label_t *label = window->members[member].label;
    if (!array_reserve(&refusals->items, &refusals->room, refusals->count + NUMBERED,
                       sizeof *refusals->items))
        return false;
    refusals->first[member] = refusals->count;
    for (uint32_t place = 0; place < label->unrefuted;) {
        label_shape_t shape;
        if (!choices_take(window->board, label, place, &shape)) continue;
        refusals->items[refusals->count++] = (refusal_t){.padded = window_solid_box(window, label, &shape),
                                                         .blocker = {NOT_SHOWN, NOT_SHOWN},
                                                         .cost = (float)choices_least_cost(label, &shape)};
        place++;
    }
    return true;
}

void refusal_note(refusal_t *refusal, const window_t *window, const encounter_t *encounter) {
    refusal->blocker[0] = encounter->in_the_way[encounter->count - 1];
    refusal->blocker[1] = encounter->count > 1 ? encounter->in_the_way[0] : NOT_SHOWN;
    refusal->since = window->clock;
}
