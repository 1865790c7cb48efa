/* Ranks that each read a part of one file decide together whatever depends on its rows, so that the scene,
 * the notices and the first error are those of the whole file.
 *
 * All parts call these functions in the same order, but one that fails just returns, until its caller ends
 * with lockstep_end. The others learn of that in their next call, and from then on calls change nothing. With
 * NULL, the one part is the whole. */
#pragma once

#include "base/context.h"
#include "geometry/box.h"
#include "parallel/cluster.h"

/* Starts with only `cluster` set. */
typedef struct {
    cluster_t *cluster;
    bool has_failure;  /* of any part */
    bool failed_first; /* this part, and no other in an earlier step */
} lockstep_t;

/* Ends a step that can fail: returns whether all parts are `ok`. */
bool lockstep_check(lockstep_t *lockstep, bool ok);

/* Likewise, and gives every part the fault of the first part among those that failed in the earliest step. */
bool lockstep_end(lockstep_t *lockstep, bool ok, fault_t *fault);

/* Raises each number to its greatest in any part. */
void lockstep_widen(lockstep_t *lockstep, double *numbers, size_t count);
box_t lockstep_hull(lockstep_t *lockstep, box_t box);
void lockstep_sum(lockstep_t *lockstep, int64_t *numbers, size_t count);
bool lockstep_any(lockstep_t *lockstep, bool holds_here);
uint64_t lockstep_total(lockstep_t *lockstep, uint64_t count);

/* Sets each bit that any part has set. */
void lockstep_unite(lockstep_t *lockstep, uint8_t *bytes, size_t count);

/* The sum over the parts before this one. */
uint64_t lockstep_before(lockstep_t *lockstep, uint64_t count);

/* Gives every part the bytes of the first that `has` some. Returns whether there is one. */
bool lockstep_take_first(lockstep_t *lockstep, bool has, void *bytes, size_t size);

/* The line of the first part that has one, or 0 if none has. */
size_t lockstep_first_line(lockstep_t *lockstep, size_t line);
