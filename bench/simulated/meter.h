/* What a rank's computing costs. Ranks take turns on one thread, and a turn ends only within a call of MPI,
 * so one meter serves all. counted.c and timed.c are the two meters. */
#pragma once

void meter_start(void);
double meter_seconds(void); /* since meter_start */

/* These enclose every call of MPI. The first charges the meter to the rank, in simulated time. The second
 * starts the meter again, and returns `outcome`. */
void turn_end(void);
int turn_begin(int outcome);
