/* The labels in the way of a spot's positions.
 *
 * Labels keep their size while their points move apart, so two of them overlap during one interval of scales.
 * They *clash* if that interval ends after both have come, be it between two levels or past the last. */
#pragma once

#include "zoom/nearby.h"

typedef struct {
    nearby_t nearby;
    level_t apart[NAMED_POSITIONS]; /* for each position: the first level from which the two never overlap */
    uint8_t clashes;                /* the positions that clash with it at the survey's level */
} rival_t;

/* Starts as {0}. survey_free follows. `nearby.failed` tells if memory has run out. */
typedef struct {
    nearby_list_t nearby;
    rival_t *rivals;
    size_t count, room;
} survey_t;

/* Lists the labels below `node` that any position of the spot would clash with, if it came at this level. */
void survey_take(survey_t *survey, const zoom_index_t *zoom_index, tree_node_t node, uint32_t spot,
                 level_t level);
/* The same, but it may leave out labels that have no right of way. */
void survey_take_for_rights(survey_t *survey, const zoom_index_t *zoom_index, uint32_t spot, level_t level);
void survey_free(survey_t *survey);

/* Whether the shown `rival` may keep `spot` from coming at this level. A required label comes before all
 * others. With priorities, an earlier label comes first, and of two at one level the higher; without, any
 * label stays. */
static inline bool has_right_of_way(const zoom_index_t *zoom_index, uint32_t rival, uint32_t spot,
                                    level_t level) {
    const spot_t *first = zoom_index->spots + rival, *second = zoom_index->spots + spot;
    if (first->required != second->required) return first->required;
    if (!zoom_index->rules.ranked || zoom_index->level[rival] < level) return true;
    return zoom_index->level[rival] == level && first->priority >= second->priority;
}

/* The spot's usable positions that no rival clashes with; and those that no rival with the right of way does.
 */
mask_t survey_free_positions(const survey_t *survey, const zoom_index_t *zoom_index, uint32_t spot);
mask_t survey_due_positions(const survey_t *survey, const zoom_index_t *zoom_index, uint32_t spot,
                            level_t level);

/* The positions that a ghost clashes with. */
mask_t survey_ghost_positions(const survey_t *survey, const zoom_index_t *zoom_index);

/* The positions of `spot` that clash, from `level` on, with the label of `other` at this position. */
mask_t spot_clashes(const zoom_index_t *zoom_index, uint32_t spot, nearby_t other, position_t position,
                    level_t level);
