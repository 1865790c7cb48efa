/* placement_match.h for an input and placements that ranks have both read in parts. Points and rows meet on
 * the rank that their key names, so no rank holds more than its share of either. */
#pragma once

#include "readers/placement_rows.h"
#include "scene/scene.h"

/* A point or a row of some rank's part. Addresses rise through the file. */
typedef struct {
    uint32_t rank, index;
} address_t;

/* Collective. Writes each row's point, with the index NO_POINT if it has none. It refuses an input in which
 * two points have one id. */
bool placement_rows_join(placement_rows_t *rows, const scene_t *scene, lockstep_t *lockstep,
                         address_t *point_of, fault_t *fault);
