/* Changing labels on many threads. A district is a node of the zoom index's tree. A label *fits* in it if no
 * point outside is near enough to matter, so districts of one depth share nothing. Those that do not fit wait
 * for the district above. The result does not depend on the threads. */
#pragma once

#include "base/rng.h"
#include "zoom/survey.h"

typedef struct {
    zoom_index_t *zoom_index;
    tree_node_t node;
    box_t room; /* no point of another district lies within it */
    survey_t survey;
    nearby_list_t others;  /* for the caller */
    zoom_label_t *changes; /* what each label was, for all that the work on this spot has changed */
    size_t change_count, change_room;
    rng_t rng;
    bool failed;
} district_t;

/* Does the work for a spot, or returns false to leave it to the district above. */
typedef bool district_work_fn(district_t *district, uint32_t spot, const void *user);

typedef struct {
    district_work_fn *work;
    const void *user;
    box_t root_room; /* EVERYWHERE, or all that no other tile changes meanwhile */
    uint64_t seed;
    int threads;
} district_task_t;

/* `spots` rise. Each district takes its own in the order of spot_goes_before. Afterwards `spots` are those
 * that even the root has left. */
bool districts_run(zoom_index_t *zoom_index, uint32_t *spots, uint32_t *count, const district_task_t *task);

bool district_fits(const district_t *district, uint32_t spot, level_t level);

static inline void district_survey(district_t *district, uint32_t spot, level_t level) {
    survey_take(&district->survey, district->zoom_index, district->node, spot, level);
}

/* Of these positions, the one with the least weight in its way, by the last survey. */
position_t district_easiest(const district_t *district, mask_t positions);

/* Puts the spot that was surveyed last at this level and position. Each label in its way goes where it can
 * come soonest: to the first such position, or with `at_random` to any. If one of them does not fit, nothing
 * changes and this returns false. A ghost in its way stays. */
bool district_push(district_t *district, uint32_t spot, level_t level, position_t position, bool at_random);

/* Moves a label that fits to the first position at which it can come soonest, from its own level on. */
void district_step_aside(district_t *district, uint32_t spot);

/* Takes back all changes. */
void district_undo(district_t *district);
